namespace SpatialAuto;

/// <summary>A list or a count as a sentence shows it, with the plain fact behind it.</summary>
internal sealed record Phrase(string Text, object Fact)
{
    public const int NamesShown = 10;

    public static Phrase List(IReadOnlyCollection<string> names, int shown = NamesShown)
    {
        string rest = names.Count > shown ? Invariant($" and {names.Count - shown:N0} more") : "";
        return new(string.Join(", ", names.Take(shown)) + rest, Array.AsReadOnly(names.ToArray()));
    }

    /// <summary>All of a few names, as "a, b and c".</summary>
    public static string And(IReadOnlyList<string> names) =>
        names.Count > 1 ? $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}" : string.Concat(names);

    public static Phrase Count(long count, string noun) => new(Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}"), count);

    public override string ToString() => Text;
}
