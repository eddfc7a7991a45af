using System.Globalization;
using System.Text.Json;

namespace SpatialAuto.IO;

/// <summary>One area of one variable in an earlier result. Its spot and direction are empty if it was in none.</summary>
internal sealed record BaselineRow(string Id, string Variable, string? Group, double Value, string Spot, string Direction);

/// <summary>Reads back the rows of <see cref="ResultTables.HotSpotsByArea"/> from each format that they are written in.</summary>
internal static class BaselineRows
{
    private const string SpotBand = " spot";
    private static readonly string[] Needed = ["id", "variable", "value", "spot", "direction"];

    public static List<BaselineRow> Read(string path, RunOptions options)
    {
        InputFile.RequireExists(path);
        var reading = new TableOptions { CancellationToken = options.CancellationToken };
        return InputFile.FormatOf(path) switch
        {
            ".json" => FromJson(path),
            ".tif" or ".tiff" => FromBands(path, MapFile.Read(path, options: new() { Table = reading })),
            var format => FromTable(path, MapFile.ReadAttributes(path, reading), isCsv: format == ".csv"),
        };
    }

    public static SpatialDataException NotByArea(string path) =>
        new(
            Code.UnusableBaseline,
            $"{path:@file} is no baseline. That is a result of hot spots with a row for each area, and the columns {string.Join(", ", Needed)}."
        );

    private static List<BaselineRow> FromTable(string path, Table table, bool isCsv)
    {
        if (Needed.Any(name => table.Find(name) is null))
            throw NotByArea(path);
        Dictionary<string, TableColumn?> columns = Needed.Append("group").ToDictionary(name => name, table.Find);

        // A CSV guards the texts that a spreadsheet would run with an apostrophe.
        string? Unguarded(string? text) => isCsv && text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;
        return [.. Enumerable.Range(0, table.RowCount).Select(row => RowOf(name => Unguarded(columns[name]?.Text(row))))];
    }

    private static List<BaselineRow> FromJson(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            using JsonDocument document = JsonDocument.Parse(stream);
            BaselineRow Read(JsonElement row) =>
                Needed.All(name => row.TryGetProperty(name, out _))
                    ? RowOf(name => row.TryGetProperty(name, out JsonElement cell) ? cell.ToString() : null)
                    : throw NotByArea(path);
            return [.. document.RootElement.EnumerateArray().Select(Read)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw NotByArea(path);
        }
    }

    private static List<BaselineRow> FromBands(string path, AreaMap map)
    {
        IEnumerable<string> bands = map.Attributes.Columns.SelectMany(column => column.Labels);
        List<BaselineRow> rows = [];
        foreach (string band in bands.Where(name => name.EndsWith(SpotBand, StringComparison.Ordinal)))
        {
            string variable = band[..^SpotBand.Length];
            double[] values = map.Numbers($"{variable} value");
            double[] spots = map.Numbers(band);
            double[] signs = map.Numbers($"{variable} direction");
            foreach ((int cell, string id) in map.Ids.Index())
            {
                string side = Labels.Of(signs[cell] > 0 ? ScanDirection.High : ScanDirection.Low);
                bool isInSpot = !double.IsNaN(spots[cell]);
                rows.Add(new(id, variable, null, values[cell], isInSpot ? Invariant($"{spots[cell]}") : "", isInSpot ? side : ""));
            }
        }
        return rows.Count > 0 ? rows : throw NotByArea(path);
    }

    private static BaselineRow RowOf(Func<string, string?> cell)
    {
        double value = double.TryParse(cell("value"), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
        return new(cell("id") ?? "", cell("variable") ?? "", cell("group"), value, cell("spot") ?? "", cell("direction") ?? "");
    }
}
