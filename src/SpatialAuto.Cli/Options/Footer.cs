namespace SpatialAuto.Cli;

/// <summary>The line under a readable table that says how its results were made.</summary>
internal static class Footer
{
    public static void Write(TextWriter writer, params string?[] items)
    {
        string[] present = [.. items.OfType<string>()];
        if (present.Length > 0)
            writer.WriteLine($"\n{string.Join("; ", present)}");
    }

    /// <summary>A setting with each value that it took; null if it took none.</summary>
    public static string? Item(string name, IEnumerable<string> values)
    {
        string[] distinct = [.. values.Distinct()];
        return distinct.Length == 0 ? null : $"{name}: {string.Join(", ", distinct)}";
    }

    public static string? Kinds(IEnumerable<VariableKind?> kinds) => Item("kind", kinds.OfType<VariableKind>().Select(Labels.Of));

    public static string? Kinds(IEnumerable<StudySample> samples) => Kinds(samples.Select(sample => (VariableKind?)sample.Kind));

    public static string Draws(int permutations, long seed) => FormattableString.Invariant($"permutations: {permutations}; seed: {seed}");
}
