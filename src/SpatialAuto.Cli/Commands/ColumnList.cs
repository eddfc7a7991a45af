namespace SpatialAuto.Cli;

/// <summary>The answer to files without <c>--value</c>: the columns that could be tested, and a command that tests one.</summary>
internal static class ColumnList
{
    private const int MostListed = 200;

    private static readonly string[] NamesOfX = ["x", "lon", "long", "lng", "longitude", "easting"];
    private static readonly string[] NamesOfY = ["y", "lat", "latitude", "northing"];

    public static void Write(Invocation call, string[] args, Stream output)
    {
        Dataset dataset = Open(call, out bool hasRepeats);
        string[] place = dataset.Map.HasGeometry ? [] : Coordinates(dataset);
        IReadOnlyList<string> names = ValueFlags.Names(call, dataset, place is [_, var x, _, var y] ? [x, y] : []);
        using var writer = new StreamWriter(output, leaveOpen: true);
        writer.WriteLine("These columns hold numbers:");
        foreach (string name in names.Take(MostListed))
        {
            string label = dataset.WithLabels(new(name, default)).Name;
            writer.WriteLine(Printable(label == name ? $"  {name}" : $"  {name}  ({label})"));
        }
        if (names.Count > MostListed)
            writer.WriteLine($"  and {names.Count - MostListed} more, which `spatialauto inspect` lists");

        // A column that is the same everywhere, such as a year, cannot be tested.
        string first = names.FirstOrDefault(name => Varies(dataset, name), names[0]);
        string[] summing = hasRepeats && !call.Has(InputFlags.By) ? ["--aggregate", "sum"] : [];
        if (summing.Length > 0)
            writer.WriteLine("\nAreas have several rows. Sum them, adjust with --strata, or pick some with --where or --by.");
        string command = string.Join(' ', args.Concat(place).Concat(summing).Append("--value").Append(first).Select(SettingFlags.Quote));
        writer.WriteLine($"\nName one with --value, and for a count its population with --per:\n  spatialauto {Printable(command)}");
        if (!dataset.Map.HasGeometry && place.Length == 0)
            writer.WriteLine("This file has no shapes. Name a map before it, or its coordinates with --x and --y.");
    }

    /// <summary>A table with several rows for each area has columns too.</summary>
    private static Dataset Open(Invocation call, out bool hasRepeats)
    {
        hasRepeats = false;
        try
        {
            return InputFlags.Open(call);
        }
        catch (SpatialDataException error) when (error.Code == "repeated-id" && call.Has(InputFlags.Data))
        {
            hasRepeats = true;
            return Dataset.Open(InputFlags.RequireMap(call), InputFlags.Read(call) with { Aggregate = Aggregation.Sum });
        }
    }

    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static bool Varies(Dataset dataset, string name)
    {
        try
        {
            return dataset.Numbers(name).Values.ToArray().Where(double.IsFinite).Distinct().Skip(1).Any();
        }
        catch (SpatialDataException)
        {
            return false;
        }
    }

    private static string[] Coordinates(Dataset dataset)
    {
        string? Named(string[] names) =>
            dataset
                .Map.Attributes.Columns.Select(column => column.Name)
                .FirstOrDefault(name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        return (Named(NamesOfX), Named(NamesOfY)) is ({ } x, { } y) ? ["--x", x, "--y", y] : [];
    }
}
