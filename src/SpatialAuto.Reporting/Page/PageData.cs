using System.Globalization;
using System.Text;
using System.Text.Json;

namespace SpatialAuto.Reporting;

/// <summary>The JSON that the page's scripts read, one array for each column. The writer escapes &lt;, so no name can end the script.</summary>
internal static class PageData
{
    // With all-pairs weights, only the heaviest neighbors are highlighted.
    private const int MostNeighbors = 40;

    public static string Serialize(MapOutline outline) =>
        Write(json =>
        {
            json.WriteNumber("width", outline.Width);
            json.WriteNumber("height", outline.Height);
            json.List("lines", outline.Lines, json.WriteNumberValue);
            json.List(
                "rings",
                Enumerable.Range(0, outline.Count),
                area => json.List(null, outline.Rings(area), ring => json.List(null, ring, json.WriteNumberValue))
            );
        });

    public static string Serialize(
        ReportPanel panel,
        LocalResult[] rows,
        ShownValues values,
        int outline,
        Classes[] classes,
        Scatter? moran,
        Scatter? funnel
    ) =>
        Write(json =>
        {
            StudySample sample = panel.Report.Sample;
            int[] areas = sample.Areas.ToArray();
            int[] position = [.. Enumerable.Repeat(-1, rows.Length)];
            for (int i = 0; i < areas.Length; i++)
                position[areas[i]] = i;

            json.WriteNumber("outline", outline);
            json.List("id", sample.Ids, json.WriteStringValue);
            if (panel.Labels is { } labels)
                json.List("label", labels, json.WriteStringValue);
            json.WriteString("heading", values.Heading);
            json.Numbers("x", values.Raw, "g12");
            if (values.Smoothed is { } smoothed)
                json.Numbers("smoothed", smoothed, "g4");
            WritePlaces(json, panel.Report.Places);
            WriteResults(json, rows, panel.Report.Local.Test.IsRanked());
            json.List(
                "neighbors",
                position,
                i => json.List(null, i < 0 ? [] : HeaviestNeighbors(sample.Weights, i), other => json.WriteNumberValue(areas[other]))
            );
            json.List("layers", classes, layer => WriteLayer(json, layer));
            foreach ((string name, Scatter? chart) in new[] { ("scatter", moran), ("funnel", funnel) })
            {
                if (chart is not null)
                {
                    json.Numbers(
                        name,
                        position.SelectMany(i => i < 0 ? [null, null] : new double?[] { chart.Points[i].X, chart.Points[i].Y }),
                        "0.#"
                    );
                }
            }
        });

    private static void WriteResults(Utf8JsonWriter json, LocalResult[] rows, bool ranked)
    {
        if (ranked)
            json.Numbers("score", rows.Select(row => row.X), "g4");
        json.Numbers("lag", rows.Select(row => row.Lag), "g6");
        json.Numbers("value", rows.Select(row => row.Value), "g4");
        json.Numbers("z", rows.Select(row => row.Z), "g4");
        json.Numbers("p", rows.Select(row => row.P), "g4");
        json.Numbers("adjusted", rows.Select(row => row.AdjustedP), "g4");
        json.List("place", rows.Select(row => row.ClusterId ?? 0), json.WriteNumberValue);
    }

    private static void WritePlaces(Utf8JsonWriter json, ReportPlaces places)
    {
        void WriteRegion(ScanRegion region)
        {
            json.WriteStartObject();
            json.WriteString("kind", places.Advised?.Significant > 0 ? Labels.Of(region.Direction) : "chance");
            json.List("areas", region.Areas, json.WriteNumberValue);
            json.WriteEndObject();
        }
        json.List("regions", places.Advised?.Regions ?? [], WriteRegion);
        json.List("outliers", places.Rates?.Outliers ?? [], json.WriteNumberValue);
    }

    private static void WriteLayer(Utf8JsonWriter json, Classes layer)
    {
        json.WriteStartObject();
        json.List("labels", layer.Entries, entry => json.WriteStringValue(entry.Label));
        json.List("colors", layer.Entries, entry => json.WriteStringValue(entry.Color));
        json.List("classes", layer.ClassOf, json.WriteNumberValue);
        json.WriteEndObject();
    }

    private static string Write(Action<Utf8JsonWriter> writeMembers)
    {
        using var buffer = new MemoryStream();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        writeMembers(json);
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    private static void List<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }

    private static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double?> values, string format) =>
        json.List(
            name,
            values,
            value => json.WriteRawValue(value?.ToString(format, CultureInfo.InvariantCulture) ?? "null", skipInputValidation: true)
        );

    private static IEnumerable<int> HeaviestNeighbors(SpatialWeights weights, int area) =>
        weights.Degree(area) <= MostNeighbors
            ? weights.NeighborsOf(area).ToArray()
            : weights
                .NeighborsOf(area)
                .ToArray()
                .Zip(weights.WeightsOf(area).ToArray())
                .OrderByDescending(link => link.Second)
                .Take(MostNeighbors)
                .Select(link => link.First);
}
