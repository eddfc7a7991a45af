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

    /// <summary>How many like runs, as of many variables, a forecast speaks for: all in the first of them, and 0 in the others.</summary>
    internal int Repeats { get; init; } = 1;

    private Postponement? Postponed { get; init; }

    /// <summary>The threads that can really work at once.</summary>
    internal int Cores => Math.Min(Threads, Environment.ProcessorCount);

    internal void Warn(Code code, Message message) => OnNotice?.Invoke(Notice.Of(isWarning: true, code, message));

    internal void Note(Code code, Message message) => OnNotice?.Invoke(Notice.Of(isWarning: false, code, message));

    /// <summary>Says so beforehand when a rough estimate of the work, in seconds on one core, means a real wait.</summary>
    /// <param name="work">The subject of the sentence.</param>
    /// <param name="coreSeconds">The estimate.</param>
    /// <param name="usefulThreads">The most threads that the work keeps busy.</param>
    internal void Forecast(string work, double coreSeconds, int usefulThreads = int.MaxValue)
    {
        double seconds = Repeats * coreSeconds / Math.Min(usefulThreads, Cores);
        if (seconds < LongWait)
            return;
        double rounded = seconds < TwoMinutes ? 10 * Math.Round(seconds / 10) : 60 * Math.Round(seconds / 60);
        var wait = new Phrase(rounded < TwoMinutes ? Invariant($"{rounded} seconds") : Invariant($"{rounded / 60} minutes"), rounded);
        Note(Code.LongWait, $"{work} may take about {wait:@seconds}{(Repeats > 1 ? " in all" : "")}.");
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
    /// <returns>A copy with these threads and this progress. Either token cancels it, and both listeners get its notices.</returns>
    public T ApplyTo<T>(T options)
        where T : RunOptions =>
        Require.NotNull(options) with
        {
            Threads = Threads,
            CancellationToken = Either(CancellationToken, options.CancellationToken),
            Progress = Progress,
            OnNotice = OnNotice + Further(options.OnNotice),
            Repeats = Repeats,
        };

    /// <summary>The same options with all notices put off, as deliveries for the caller to make in its own order.</summary>
    internal RunOptions Postponing(Action<Action> postpone) =>
        this with
        {
            OnNotice = notice => postpone(() => OnNotice?.Invoke(notice)),
            Postponed = new(OnNotice, postpone),
        };

    private static CancellationToken Either(CancellationToken first, CancellationToken second) =>
        !second.CanBeCanceled || first == second ? first
        : !first.CanBeCanceled ? second
        : CancellationTokenSource.CreateLinkedTokenSource(first, second).Token;

    /// <summary>A listener that does not yet get the notices, put off as the others are.</summary>
    private Action<Notice>? Further(Action<Notice>? listener)
    {
        if (listener is null || listener == OnNotice || listener == Postponed?.Listener)
            return null;
        return Postponed is { } postponed ? notice => postponed.Postpone(() => listener(notice)) : listener;
    }

    private sealed record Postponement(Action<Notice>? Listener, Action<Action> Postpone);
}
