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

    // It does not depend on the threads, since a batch's notices follow those of preparing the next.
    private const int LargestBatch = 8 * SampleGroup.BestSize;
    private const int Growth = 4;

    // A sample keeps a few copies of its values, and two batches exist at once.
    private const int MostValuesInBatch = 1_000_000;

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

    /// <summary>Whether so many variables on such a map are analyzed side by side, and share their shuffles.</summary>
    internal static bool GoInBatches(int variables, int areas) => variables >= FewestInBatches && areas <= LargestInBatches;

    private static IEnumerable<VariableOutcome<TVariable, T>> InBatches<TVariable, T>(
        IReadOnlyList<TVariable> variables,
        Func<TVariable, StudySample> select,
        Func<TVariable, StudySample, RunOptions, T> analyze,
        RunOptions options
    )
    {
        VariableOutcome<TVariable, StudySample>[] Prepare(int first, int count) => [.. Analyze(variables.Skip(first).Take(count), select)];
        VariableOutcome<TVariable, T> Run(VariableOutcome<TVariable, StudySample> prepared, RunOptions run) =>
            prepared.Result is { } sample
                ? Attempt(prepared.Variable, () => analyze(prepared.Variable, sample, run))
                : new(prepared.Variable, default, prepared.Error);

        // The first goes alone, to build what all share and to show the size of the map.
        VariableOutcome<TVariable, StudySample>[] next = Prepare(0, 1);
        RunOptions each = variables.Count > 1 ? options with { Progress = null } : options;
        int areas = int.MaxValue;
        int done = 0;
        while (next.Length > 0)
        {
            VariableOutcome<TVariable, StudySample>[] batch = next;
            areas = batch[0].Result?.Weights.Count ?? areas;
            done += batch.Length;
            int nextSize = NextBatchSize(variables.Count, areas, done);
            if (batch.Length == 1)
            {
                yield return Run(batch[0], each);
                next = Prepare(done, nextSize);
            }
            else
            {
                foreach (VariableOutcome<TVariable, T> outcome in RunTogether(batch, Run, () => next = Prepare(done, nextSize), each))
                    yield return outcome;
            }
            options.Progress?.Report((double)done / variables.Count);
        }
    }

    /// <summary>Batches start small, so that the first results and the pace show early.</summary>
    private static int NextBatchSize(int variables, int areas, int done)
    {
        if (!GoInBatches(variables, areas))
            return 1;

        return (int)Math.Min((long)Growth * done, Math.Min(LargestBatch, MostValuesInBatch / Math.Max(1, areas)));
    }

    /// <summary>Whole vectors of variables where there are enough, and fewer toward the end, so that the threads finish together.</summary>
    private static int GroupSize(int batch, int left, int threads)
    {
        const int Width = LaneBuffer.Width;
        if (batch / threads < Width)
            return Math.Clamp(batch / threads, 1, left);
        return Math.Min(left, Math.Clamp(left / threads / Width * Width, Width, SampleGroup.BestSize));
    }

    /// <summary>Gives each thread a group of variables at a time, and holds their notices back to keep them in order.</summary>
    private static IEnumerable<VariableOutcome<TVariable, T>> RunTogether<TVariable, T>(
        VariableOutcome<TVariable, StudySample>[] batch,
        Func<VariableOutcome<TVariable, StudySample>, RunOptions, VariableOutcome<TVariable, T>> run,
        Action prepareNext,
        RunOptions options
    )
    {
        var outcomes = new VariableOutcome<TVariable, T>[batch.Length];
        List<Action>[] notices = Array.ConvertAll(batch, _ => new List<Action>());
        void RunGroup(int[] members)
        {
            using var group = new SampleGroup(members.Select(index => batch[index].Result).OfType<StudySample>());
            foreach (int index in members)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                outcomes[index] = run(batch[index], options.Postponing(notices[index].Add) with { Threads = 1 });
            }
        }

        List<Action> jobs = [prepareNext];
        int start = 0;
        while (start < batch.Length)
        {
            int[] members = [.. Enumerable.Range(start, GroupSize(batch.Length, batch.Length - start, options.Threads))];
            jobs.Add(() => RunGroup(members));
            start += members.Length;
        }
        Work.Beside(options, [.. jobs]);
        for (int index = 0; index < batch.Length; index++)
        {
            notices[index].ForEach(deliver => deliver());
            yield return outcomes[index];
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
