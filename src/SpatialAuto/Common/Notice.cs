namespace SpatialAuto;

/// <summary>Something the user should know about a result.</summary>
/// <param name="IsWarning">True when the conclusion may be affected; false for a note.</param>
/// <param name="Message">The text. Remedies name the option as the command line spells it.</param>
public sealed record Notice(bool IsWarning, string Message)
{
    internal const int NamesShown = 10;

    /// <summary>The message after <c>warning:</c> or <c>note:</c>.</summary>
    public override string ToString() => $"{(IsWarning ? "warning" : "note")}: {Message}";

    internal static string List(IReadOnlyCollection<string> names, int shown = NamesShown) =>
        string.Join(", ", names.Take(shown)) + (names.Count > shown ? Invariant($" and {names.Count - shown:N0} more") : "");

    internal static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
