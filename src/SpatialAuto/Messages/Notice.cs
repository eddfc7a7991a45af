using System.Collections.ObjectModel;
using System.ComponentModel;

namespace SpatialAuto;

/// <summary>Something the user should know about a result. Two notices are equal when they say the same.</summary>
/// <param name="IsWarning">True when the conclusion may be affected; false for a note.</param>
/// <param name="Message">The text. Remedies name the library's properties.</param>
public sealed record Notice(bool IsWarning, string Message) : IDiagnostic
{
    private Message? source;

    /// <inheritdoc/>
    public string Code { get; init; } = "";

    /// <inheritdoc/>
    public IReadOnlyDictionary<string, object> Facts => source?.Facts ?? ReadOnlyDictionary<string, object>.Empty;

    /// <inheritdoc/>
    public IReadOnlyList<SettingReference> Settings => source?.Settings ?? [];

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Reword(Func<SettingReference, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);

        // A copy may have been given another text.
        return source?.ToString() == Message ? source.Reword(name) : Message;
    }

    /// <inheritdoc/>
    public bool Equals(Notice? other) => other is not null && IsWarning == other.IsWarning && Message == other.Message;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(IsWarning, Message);

    /// <summary>The message after <c>warning:</c> or <c>note:</c>.</summary>
    public override string ToString() => $"{(IsWarning ? "warning" : "note")}: {Message}";

    internal static Notice Of(bool isWarning, Code code, Message message) =>
        new(isWarning, message.ToString()) { Code = Labels.Of(code), source = message };

    /// <summary>The same notice with the areas that it lists called by their names.</summary>
    /// <param name="names">The name of each id. An id that has none stays.</param>
    /// <returns>A copy whose <see cref="Facts"/> still hold the ids.</returns>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Notice WithAreaNames(IReadOnlyDictionary<string, string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        if (Facts.GetValueOrDefault("areas") is not IReadOnlyCollection<string> ids)
            return this;
        string[] named = [.. ids.Select(id => names.GetValueOrDefault(id) is { Length: > 0 } name ? name : id)];
        return this with { Message = Message.Replace($": {Phrase.List(ids)}", $": {Phrase.List(named)}", StringComparison.Ordinal) };
    }
}
