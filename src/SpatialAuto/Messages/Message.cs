using System.Globalization;
using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// The text of a notice or an error, written as an interpolated string in the invariant culture. A hole whose format is
/// <c>@name</c> or <c>@name:format</c> also becomes a fact, and a <see cref="Setting"/> stays open to rewording.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Message
{
    private readonly List<Part> parts;
    private readonly Dictionary<string, object> facts = [];

    public Message(int literalLength, int formattedCount) => parts = new(literalLength > 0 ? 2 * formattedCount + 1 : formattedCount);

    public static Message Empty => new(0, 0);

    public IReadOnlyDictionary<string, object> Facts => facts.AsReadOnly();

    public IReadOnlyList<SettingReference> Settings => [.. parts.Select(part => part.Setting).OfType<SettingReference>()];

    /// <summary>Gives an interpolated string this type where nothing else would, as in the arms of a condition.</summary>
    public static Message Of(Message message) => message;

    /// <summary>Advice that a caller leaves out by giving its setting no name, as a command does that lacks the option.</summary>
    public static Message Offer(Message advice)
    {
        Message offer = Empty;
        offer.parts.AddRange(advice.parts.Select(part => part with { Needs = advice.Settings[0] }));
        return offer;
    }

    public void AppendLiteral(string text) => parts.Add(new(text));

    public void AppendFormatted(Setting setting) => parts.Add(new(setting.Text, setting.Reference));

    public void AppendFormatted(Message inner)
    {
        parts.AddRange(inner.parts);
        foreach ((string name, object value) in inner.facts)
            facts.TryAdd(name, value);
    }

    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (format is ['@', ..])
        {
            string[] nameAndFormat = format[1..].Split(':', 2);
            format = nameAndFormat.ElementAtOrDefault(1);
            if (value is not null)
                facts.TryAdd(nameAndFormat[0], value is Phrase phrase ? phrase.Fact : value);
        }
        AppendLiteral(value is IFormattable figure ? figure.ToString(format, CultureInfo.InvariantCulture) : value?.ToString() ?? "");
    }

    public string Reword(Func<SettingReference, string> name) =>
        string.Concat(
            parts
                .Where(part => part.Needs is null || name(part.Needs).Length > 0)
                .Select(part => part.Setting is null ? part.Text : name(part.Setting))
        );

    public override string ToString() => string.Concat(parts.Select(part => part.Text));

    private readonly record struct Part(string Text, SettingReference? Setting = null, SettingReference? Needs = null);
}
