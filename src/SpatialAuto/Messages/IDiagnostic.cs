namespace SpatialAuto;

/// <summary>A setting that a message names, often as its remedy.</summary>
/// <param name="Property">The property that holds it, such as <c>WeightsSpec.Snap</c>.</param>
/// <param name="Value">The value that the message offers or speaks of, if any. Enums are spelled by <see cref="Labels"/>.</param>
public sealed record SettingReference(string Property, string? Value);

/// <summary>What a program can rely on in a notice or an exception, whose wording may change.</summary>
public interface IDiagnostic
{
    /// <summary>The kind of event, such as <c>islands</c>. Codes are kept in later releases.</summary>
    string Code { get; }

    /// <summary>Its particulars by name: texts, numbers and whole lists of names, which the message may cut short.</summary>
    IReadOnlyDictionary<string, object> Facts { get; }

    /// <summary>The settings that the message names, in order.</summary>
    IReadOnlyList<SettingReference> Settings { get; }

    /// <summary>The message with each setting in the caller's words, such as a command line's flags.</summary>
    string Reword(Func<SettingReference, string> name);
}
