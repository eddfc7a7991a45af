using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SpatialAuto.IO;

/// <summary>What pandas keeps in a Parquet file's footer because the format has no place for it: zones, periods and a counted index.</summary>
internal sealed class PandasMetadata
{
    private readonly JsonArray indexes;
    private readonly ILookup<string?, JsonNode?> columns;

    public PandasMetadata(string? json)
    {
        JsonObject? root = Parse(json ?? "{}");
        indexes = root?["index_columns"] as JsonArray ?? [];
        columns = (root?["columns"] as JsonArray ?? []).ToLookup(column => (column?["field_name"] ?? column?["name"])?.ToString());
    }

    /// <summary>A named index of evenly spaced whole numbers, of which only the ends are saved.</summary>
    public IEnumerable<ColumnSource> CountedIndexes(int rowCount)
    {
        foreach (JsonObject index in indexes.OfType<JsonObject>())
        {
            if (index["kind"]?.ToString() != "range" || index["name"] is not { } name)
                continue;
            long start = (long?)index["start"] ?? 0;
            long stop = (long?)index["stop"] ?? 0;
            long step = (long?)index["step"] ?? 1;

            // Programs that drop rows may pass the footer on as it was.
            if (Math.Ceiling((double)(stop - start) / step) == rowCount)
                yield return new([name.ToString()], row => new(Invariant($"{start + row * step}"), IsNumber: true));
        }
    }

    /// <summary>The unit in which a column counts periods from 1970, such as M for months; null for any other column.</summary>
    public string? PeriodOf(string column)
    {
        const string Start = "period[";
        string type = columns[column].FirstOrDefault()?["numpy_type"]?.ToString() ?? "";
        return type.StartsWith(Start, StringComparison.Ordinal) ? type[Start.Length..].TrimEnd(']') : null;
    }

    /// <summary>The zone of a column's times, if it has one that this machine knows.</summary>
    public TimeZoneInfo? ZoneOf(string column)
    {
        if (columns[column].FirstOrDefault()?["metadata"]?["timezone"]?.ToString() is not { } name)
            return null;
        if (DateTimeOffset.TryParseExact(name, "zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTimeOffset fixedZone))
            return TimeZoneInfo.CreateCustomTimeZone(name, fixedZone.Offset, name, name);
        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;
    }

    private static JsonObject? Parse(string json)
    {
        try
        {
            return JsonNode.Parse(json) as JsonObject;
        }
        catch (JsonException)
        {
            // Python writes NaN into JSON. The columns can be read without the footer's notes.
            return null;
        }
    }
}
