namespace SpatialAuto;

/// <summary>One variable's result, or why it has none.</summary>
/// <typeparam name="T">The kind of result.</typeparam>
/// <param name="Name">The variable's name.</param>
/// <param name="Result">The result; the default if there is an error.</param>
/// <param name="Error">Why the variable could not be used; null if it could.</param>
public sealed record VariableOutcome<T>(string Name, T? Result, SpatialDataException? Error);

/// <summary>Analyzes many variables, where one that cannot be used must not stop the others.</summary>
public static class ManyVariables
{
    /// <summary>Analyzes each in turn, as it is enumerated. <see cref="GlobalAnalysis.AdjustAcrossVariables"/> adjusts the results.</summary>
    /// <returns>An outcome for every name, in order.</returns>
    /// <exception cref="InvalidOptionException">The options cannot work, whatever the variable.</exception>
    public static IEnumerable<VariableOutcome<T>> Analyze<T>(IEnumerable<string> names, Func<string, T> analyze)
    {
        Require.NotNull(analyze);
        return Require
            .NotNull(names)
            .Select(name =>
            {
                try
                {
                    return new VariableOutcome<T>(name, analyze(name), null);
                }
                catch (SpatialDataException error)
                {
                    return new(name, default, error);
                }
            });
    }
}
