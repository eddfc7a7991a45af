namespace SpatialAuto;

/// <summary>How long work is run. None of these changes a result.</summary>
public record RunOptions
{
    private const double LongWait = 10;
    private const double TwoMinutes = 120;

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

    /// <summary>How many variables a forecast speaks for: all for the first of them, and 0 for the others.</summary>
    internal int Repeats { get; init; } = 1;

    internal void Warn(Code code, Message message) => OnNotice?.Invoke(Notice.Of(isWarning: true, code, message));

    internal void Note(Code code, Message message) => OnNotice?.Invoke(Notice.Of(isWarning: false, code, message));

    /// <summary>Says so beforehand when a rough estimate of the work, in seconds on one core, means a real wait.</summary>
    /// <param name="work">The subject of the sentence.</param>
    /// <param name="coreSeconds">The estimate.</param>
    /// <param name="usefulThreads">The most threads that the work keeps busy.</param>
    internal void Forecast(string work, double coreSeconds, int usefulThreads = int.MaxValue)
    {
        double seconds = Repeats * coreSeconds / Math.Min(usefulThreads, Math.Min(Threads, Environment.ProcessorCount));
        if (seconds < LongWait)
            return;
        double rounded = seconds < TwoMinutes ? 10 * Math.Round(seconds / 10) : 60 * Math.Round(seconds / 60);
        var wait = new Phrase(rounded < TwoMinutes ? Invariant($"{rounded} seconds") : Invariant($"{rounded / 60} minutes"), rounded);
        string scope = Repeats > 1 ? Invariant($" of {Repeats:N0} variables") : "";
        Note(Code.LongWait, $"{work}{scope} may take about {wait:@seconds}.");
    }

    /// <summary>For work that a result does later, when asked. The run is over by then, so only a long wait is still announced.</summary>
    internal static T Afterward<T>(T options)
        where T : RunOptions
    {
        Action<Notice>? listener = options.OnNotice;
        void PassOnWaits(Notice notice)
        {
            if (notice.Code == Labels.Of(Code.LongWait))
                listener(notice);
        }
        return options with { OnNotice = listener is null ? null : PassOnWaits, Progress = null, CancellationToken = default, Repeats = 1 };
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
            Repeats = Repeats,
        };
}
