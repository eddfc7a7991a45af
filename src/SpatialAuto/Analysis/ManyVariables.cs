namespace SpatialAuto;

/// <summary>One variable's result, or why it has none.</summary>
/// <typeparam name="TVariable">What stands for a variable, such as its name.</typeparam>
/// <typeparam name="T">The kind of result.</typeparam>
/// <param name="Variable">The variable.</param>
/// <param name="Result">The result; the default if there is an error.</param>
/// <param name="Error">Why the variable could not be used; null if it could.</param>
public sealed record VariableOutcome<TVariable, T>(TVariable Variable, T? Result, SpatialDataException? Error);

/// <summary>Analyzes many variables, where one that cannot be used must not stop the others.</summary>
public static class ManyVariables
{
    /// <summary>Analyzes each in turn, as it is enumerated. <see cref="GlobalAnalysis.AdjustAcrossVariables"/> adjusts the results.</summary>
    /// <returns>An outcome for every variable, in order.</returns>
    /// <exception cref="InvalidOptionException">The options cannot work, whatever the variable.</exception>
    public static IEnumerable<VariableOutcome<TVariable, T>> Analyze<TVariable, T>(
        IEnumerable<TVariable> variables,
        Func<TVariable, T> analyze
    )
    {
        Require.NotNull(analyze);
        return Require
            .NotNull(variables)
            .Select(variable =>
            {
                try
                {
                    return new VariableOutcome<TVariable, T>(variable, analyze(variable), null);
                }
                catch (SpatialDataException error)
                {
                    return new(variable, default, error);
                }
            });
    }
}
