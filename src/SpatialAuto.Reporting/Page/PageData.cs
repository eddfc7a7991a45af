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
            json.WriteNumber("perStep", outline.Scale.PerStep);
            json.WriteBoolean("isMetric", outline.Scale.IsMetric);
            json.WriteString("scaleHolds", outline.Scale.Where);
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
        SpotMark[] marks,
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
            WriteSpots(json, panel.Report.HotSpots?.Spots ?? [], marks);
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

    /// <summary>Several spots can rest on one finding, so they refer to it by its position.</summary>
    private static void WriteSpots(Utf8JsonWriter json, IReadOnlyList<HotSpot> spots, SpotMark[] marks)
    {
        SpotFinding[] findings = [.. spots.SelectMany(spot => spot.Findings).Distinct()];
        Dictionary<SpotFinding, int> positions = findings.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        void WriteFinding(SpotFinding finding)
        {
            json.WriteStartObject();
            json.WriteString("kind", Labels.Of(finding.Kind));
            json.List("areas", finding.Areas, json.WriteNumberValue);
            json.WriteEndObject();
        }
        void WriteSpot(SpotMark mark)
        {
            HotSpot spot = spots[mark.Number - 1];
            json.WriteStartObject();
            json.WriteNumber("number", mark.Number);
            json.WriteNumber("rank", mark.Rank);
            json.WriteString("name", mark.Name);
            json.WriteBoolean("isHot", mark.IsHot);
            json.WriteBoolean("isLeading", mark.IsLeading);
            json.WriteBoolean("isNamed", mark.IsNamed);
            json.Numbers("anchor", [mark.Anchor.X, mark.Anchor.Y], "0.#");
            json.List("lines", mark.Lines, line => json.List(null, line, json.WriteNumberValue));
            json.List("areas", spot.Areas, json.WriteNumberValue);
            json.List("findings", spot.Findings, finding => json.WriteNumberValue(positions[finding]));
            json.WriteEndObject();
        }
        json.List("findings", findings, WriteFinding);
        json.List("spots", marks, WriteSpot);
    }

    private static void WriteLayer(Utf8JsonWriter json, Classes layer)
    {
        json.WriteStartObject();
        json.List("labels", layer.Entries, entry => json.WriteStringValue(entry.Label));
        json.List("colors", layer.Entries, entry => json.WriteStringValue(entry.Color));
        json.List("paintOrder", layer.PaintOrder, json.WriteNumberValue);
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
