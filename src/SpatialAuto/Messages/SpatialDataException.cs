using System.ComponentModel;

namespace SpatialAuto;

/// <summary>The data cannot be used as they are. The message gives the cause and, where there is one, the remedy.</summary>
public sealed class SpatialDataException : Exception, IDiagnostic
{
    private readonly Code kind = SpatialAuto.Code.UnusableData;

    // What is wrong, without the positions of the areas at fault.
    private readonly Message? problem;

    /// <summary>Creates the exception.</summary>
    public SpatialDataException(string message, Exception? innerException = null)
        : base(message, innerException) => Text = $"{message}";

    internal SpatialDataException(Code code, Message message, Exception? innerException = null)
        : base(message.ToString(), innerException)
    {
        kind = code;
        Text = message;
    }

    internal SpatialDataException(Code code, Message problem, params int[] areas)
        : this(code, $"{problem} (area index {string.Join(", ", areas.Take(Phrase.NamesShown))})", innerException: null)
    {
        this.problem = problem;
        Areas = Array.AsReadOnly(areas);
    }

    /// <summary>The zero-based positions of the areas at fault; empty when the message names them by id or none is.</summary>
    public IReadOnlyList<int> Areas { get; } = [];

    /// <inheritdoc/>
    public string Code => Labels.Of(kind);

    /// <inheritdoc/>
    public IReadOnlyDictionary<string, object> Facts => Text.Facts;

    /// <inheritdoc/>
    public IReadOnlyList<SettingReference> Settings => Text.Settings;

    /// <summary>The message, for quoting in another.</summary>
    internal Message Text { get; }

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Reword(Func<SettingReference, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Text.Reword(name);
    }

    /// <summary>Runs low-level code, which knows areas only by position, and rewords its errors with a subject and ids.</summary>
    internal static T WithIds<T>(Func<int, string> id, Message? subject, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SpatialDataException error) when (error.problem is not null || subject is not null)
        {
            Message message = error.Text;
            if (error.problem is not null)
                message = $"{error.problem} (at {Phrase.List([.. error.Areas.Select(id)]):@areas}).";
            if (subject is not null)
                message = $"{subject}: {message}";
            throw new SpatialDataException(error.kind, message, error);
        }
    }
}
