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
    private const int FewestInBatches = 16;
    private const int LargestInBatches = 10_000;
    private const int LargestBatch = 128;

    /// <summary>Analyzes each in turn, as it is enumerated. <see cref="GlobalAnalysis.AdjustAcrossVariables"/> adjusts the results.</summary>
    /// <returns>An outcome for every variable, in order.</returns>
    /// <exception cref="InvalidOptionException">The options cannot work, whatever the variable.</exception>
    public static IEnumerable<VariableOutcome<TVariable, T>> Analyze<TVariable, T>(
        IEnumerable<TVariable> variables,
        Func<TVariable, T> analyze
    )
    {
        Require.NotNull(analyze);
        return Require.NotNull(variables).Select(variable => Attempt(variable, () => analyze(variable)));
    }

    /// <summary>The same with threads across the variables, where the map is too small to keep them busy within one.</summary>
    /// <param name="variables">The variables.</param>
    /// <param name="select">Prepares one. It is called in order, and never twice at once.</param>
    /// <param name="analyze">Analyzes a sample with the threads, progress and notices that it is handed.</param>
    /// <param name="options">The threads for all together. Notices arrive in the same order for any number.</param>
    /// <returns>An outcome for every variable, in order.</returns>
    /// <exception cref="InvalidOptionException">The options cannot work, whatever the variable.</exception>
    public static IEnumerable<VariableOutcome<TVariable, T>> Analyze<TVariable, T>(
        IReadOnlyList<TVariable> variables,
        Func<TVariable, StudySample> select,
        Func<TVariable, StudySample, RunOptions, T> analyze,
        RunOptions? options = null
    ) => InBatches(Require.NotNull(variables), Require.NotNull(select), Require.NotNull(analyze), options ?? new());

    private static IEnumerable<VariableOutcome<TVariable, T>> InBatches<TVariable, T>(
        IReadOnlyList<TVariable> variables,
        Func<TVariable, StudySample> select,
        Func<TVariable, StudySample, RunOptions, T> analyze,
        RunOptions options
    )
    {
        // The first goes alone, to build what all share and to show the size of the map.
        VariableOutcome<TVariable, StudySample>[] samples = [.. Analyze(variables.Take(1), select)];
        bool isBatched = variables.Count >= FewestInBatches && samples[0].Result?.Weights.Count <= LargestInBatches;
        RunOptions each = variables.Count > 1 ? options with { Progress = null } : options;
        for (int done = 0; samples.Length > 0;)
        {
            VariableOutcome<TVariable, StudySample>[] batch = samples;
            var outcomes = new VariableOutcome<TVariable, T>[batch.Length];
            List<Notice>[] notices = Array.ConvertAll(batch, _ => new List<Notice>());
            done += batch.Length;
            void PrepareNext() =>
                samples = [.. Analyze(variables.Skip(done).Take(isBatched ? Math.Min(2 * done, LargestBatch) : 1), select)];
            void Run(int index, RunOptions run)
            {
                (TVariable variable, StudySample? sample, SpatialDataException? error) = batch[index];
                outcomes[index] = sample is null ? new(variable, default, error) : Attempt(variable, () => analyze(variable, sample, run));
            }
            if (batch.Length == 1)
            {
                Run(0, each);
                yield return outcomes[0];
                PrepareNext();
            }
            else
            {
                Action[] jobs =
                [
                    .. notices.Select<List<Notice>, Action>(
                        (own, index) => () => Run(index, each with { Threads = 1, OnNotice = own.Add })
                    ),
                ];
                Work.Beside(options, [PrepareNext, .. jobs]);
                foreach ((VariableOutcome<TVariable, T> outcome, List<Notice> own) in outcomes.Zip(notices))
                {
                    own.ForEach(notice => options.OnNotice?.Invoke(notice));
                    yield return outcome;
                }
            }
            options.Progress?.Report((double)done / variables.Count);
        }
    }

    private static VariableOutcome<TVariable, T> Attempt<TVariable, T>(TVariable variable, Func<T> work)
    {
        try
        {
            return new(variable, work(), null);
        }
        catch (SpatialDataException error)
        {
            return new(variable, default, error);
        }
    }
}
