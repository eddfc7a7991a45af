using System.Globalization;
using System.Text;
using System.Text.Json;

namespace SpatialAuto.Reporting;

/// <summary>
/// The JSON that the page's scripts read, one array for each column. The writer escapes &lt;, so no name can end the script.
/// </summary>
internal static class PageData
{
    // With all-pairs weights, only the heaviest neighbors are highlighted.
    private const int MostNeighbors = 40;

    public static string Serialize(
        Report report,
        MapOutline outline,
        IReadOnlyList<string>? labels,
        Classes[] classes,
        Scatter? moran,
        Scatter? funnel
    )
    {
        using var buffer = new MemoryStream();
        using var json = new Utf8JsonWriter(buffer);
        void List<T>(string? name, IEnumerable<T> items, Action<T> write)
        {
            if (name is not null)
                json.WritePropertyName(name);
            json.WriteStartArray();
            foreach (T item in items)
                write(item);
            json.WriteEndArray();
        }
        void Numbers(string name, IEnumerable<double?> values, string format) =>
            List(
                name,
                values,
                value => json.WriteRawValue(value?.ToString(format, CultureInfo.InvariantCulture) ?? "null", skipInputValidation: true)
            );

        LocalResult[] rows = [.. report.Local];
        int[] areas = report.Sample.Areas.ToArray();
        int[] position = [.. Enumerable.Repeat(-1, rows.Length)];
        for (int i = 0; i < areas.Length; i++)
            position[areas[i]] = i;

        json.WriteStartObject();
        json.WriteNumber("width", outline.Width);
        json.WriteNumber("height", outline.Height);
        List("id", report.Sample.Ids, json.WriteStringValue);
        if (labels is not null)
            List("label", labels, json.WriteStringValue);
        Numbers("x", rows.Select(row => row.Raw), "g12");
        if (report.Local.Test == TestMethod.Rank)
            Numbers("score", rows.Select(row => row.X), "g4");
        Numbers("lag", rows.Select(row => row.Lag), "g6");
        Numbers("value", rows.Select(row => row.Value), "g4");
        Numbers("z", rows.Select(row => row.Z), "g4");
        Numbers("p", rows.Select(row => row.P), "g4");
        Numbers("adjusted", rows.Select(row => row.AdjustedP), "g4");
        List(
            "neighbors",
            position,
            i => List(null, i < 0 ? [] : HeaviestNeighbors(report.Sample.Weights, i), other => json.WriteNumberValue(areas[other]))
        );
        List(
            "rings",
            Enumerable.Range(0, rows.Length),
            area => List(null, outline.Rings(area), ring => List(null, ring, json.WriteNumberValue))
        );
        List(
            "maps",
            classes,
            map =>
            {
                json.WriteStartObject();
                List("labels", map.Entries, entry => json.WriteStringValue(entry.Label));
                List("colors", map.Entries, entry => json.WriteStringValue(entry.Color));
                List("classes", map.ClassOf, json.WriteNumberValue);
                json.WriteEndObject();
            }
        );
        foreach ((string name, Scatter? chart) in new[] { ("scatter", moran), ("funnel", funnel) })
        {
            if (chart is not null)
            {
                Numbers(
                    name,
                    position.SelectMany(i => i < 0 ? [null, null] : new double?[] { chart.Points[i].X, chart.Points[i].Y }),
                    "0.#"
                );
            }
        }

        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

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
