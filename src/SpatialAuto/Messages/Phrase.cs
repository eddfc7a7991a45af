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

    public static Phrase Count(long count, string noun) => new(Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}"), count);

    public override string ToString() => Text;
}
