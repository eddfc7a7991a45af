using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace SpatialAuto;

/// <summary>An option is out of range or does not go with the others, whatever the data.</summary>
public sealed class InvalidOptionException : ArgumentException, IDiagnostic
{
    private readonly Code kind = SpatialAuto.Code.InvalidOption;
    private readonly Message text;

    /// <summary>Creates the exception.</summary>
    /// <param name="message">What is wrong, and what is valid.</param>
    public InvalidOptionException(string message)
        : base(message) => text = $"{message}";

    internal InvalidOptionException(Code code, Message message)
        : base(message.ToString())
    {
        kind = code;
        text = message;
    }

    /// <inheritdoc/>
    public string Code => Labels.Of(kind);

    /// <inheritdoc/>
    public IReadOnlyDictionary<string, object> Facts => text.Facts;

    /// <inheritdoc/>
    public IReadOnlyList<SettingReference> Settings => text.Settings;

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Reword(Func<SettingReference, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return text.Reword(name);
    }

    internal static void ThrowUnless([DoesNotReturnIf(false)] bool valid, Code code, Message message)
    {
        if (!valid)
            throw new InvalidOptionException(code, message);
    }

    /// <summary>Refuses a number that was cast to an enum but is none of its members.</summary>
    internal static T RequireDefined<T>(T value)
        where T : struct, Enum =>
        // Unlike its generic form, this one needs no compiling for each enum when a run starts.
        Enum.IsDefined(value.GetType(), value)
            ? value
            : throw new InvalidOptionException(
                SpatialAuto.Code.InvalidOption,
                $"{value} is not a {typeof(T).Name}. Use one of {string.Join(", ", Enum.GetNames<T>())}."
            );

    internal static T? RequireDefined<T>(T? value)
        where T : struct, Enum => value is { } given ? RequireDefined(given) : null;
}
