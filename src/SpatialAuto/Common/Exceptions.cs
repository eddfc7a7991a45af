namespace SpatialAuto;

/// <summary>The data cannot be used as they are. The message gives the cause and, where there is one, the remedy.</summary>
public sealed class SpatialDataException : Exception
{
    /// <summary>Creates the exception.</summary>
    public SpatialDataException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    internal SpatialDataException(string problem, params int[] areas)
        : base($"{problem} (area index {string.Join(", ", areas.Take(Notice.NamesShown))})")
    {
        Problem = problem;
        Areas = areas;
    }

    /// <summary>The zero-based positions of the areas at fault; empty when the message names them by id or none is.</summary>
    public IReadOnlyList<int> Areas { get; } = [];

    private string? Problem { get; }

    /// <summary>Runs low-level code, which knows areas only by position, and rewords its errors with a subject and ids.</summary>
    internal static T WithIds<T>(Func<int, string> id, string? subject, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SpatialDataException error) when (error.Problem is not null || subject is not null)
        {
            string message = error.Problem is null ? error.Message : $"{error.Problem} (at {Notice.List([.. error.Areas.Select(id)])}).";
            throw new SpatialDataException(subject is null ? message : $"{subject}: {message}", error);
        }
    }
}

/// <summary>An option is out of range or does not go with the others, whatever the data.</summary>
/// <param name="message">What is wrong, and what is valid.</param>
public sealed class InvalidOptionException(string message) : ArgumentException(message)
{
    internal static void ThrowUnless([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool valid, string message)
    {
        if (!valid)
            throw new InvalidOptionException(message);
    }
}
