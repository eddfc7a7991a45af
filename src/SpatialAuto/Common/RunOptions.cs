namespace SpatialAuto;

/// <summary>How long work is run. None of these changes a result.</summary>
public record RunOptions
{
    /// <summary>The most threads to use. Defaults to the number of processors.</summary>
    public int Threads
    {
        get;
        init =>
            field = value >= 1 ? value : throw new InvalidOptionException(Code.InvalidOption, $"The number of threads must be at least 1.");
    } = Environment.ProcessorCount;

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the finished fraction of the current stage, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Receives warnings and notes as they arise: dropped areas, a doubtful model, a long wait ahead.</summary>
    public Action<Notice>? OnNotice { get; init; }

    internal void Warn(Code code, Message message) => OnNotice?.Invoke(Notice.Of(isWarning: true, code, message));

    internal void Note(Code code, Message message) => OnNotice?.Invoke(Notice.Of(isWarning: false, code, message));

    /// <summary>Says so beforehand when a rough estimate of the work, in seconds on one core, means a real wait.</summary>
    internal void Forecast(string work, double coreSeconds)
    {
        double seconds = coreSeconds / Math.Min(Threads, Environment.ProcessorCount);
        if (seconds < 10)
            return;
        string wait = seconds < 120 ? Invariant($"{10 * (int)(seconds / 10)} seconds") : Invariant($"{(long)(seconds / 60)} minutes");
        Note(Code.LongWait, $"{work} may take about {wait}.");
    }

    /// <summary>Other options, such as a test's, to be run in this way.</summary>
    /// <typeparam name="T">Their type.</typeparam>
    /// <param name="options">The options, whose other settings are kept.</param>
    /// <returns>A copy with these threads, cancellation, progress and notices.</returns>
    public T ApplyTo<T>(T options)
        where T : RunOptions =>
        Require.NotNull(options) with
        {
            Threads = Threads,
            CancellationToken = CancellationToken,
            Progress = Progress,
            OnNotice = OnNotice,
        };
}
