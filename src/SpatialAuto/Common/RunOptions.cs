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

    /// <summary>Receives warnings and notes as they arise: dropped areas, say, or a doubtful model.</summary>
    public Action<Notice>? OnNotice { get; init; }

    private Postponement? Postponed { get; init; }

    // A cancelled call may have returned while its work still winds down.
    private Action<Notice>? Listener => CancellationToken.IsCancellationRequested ? null : OnNotice;

    internal void Warn(Code code, Message message) => Listener?.Invoke(Notice.Of(isWarning: true, code, message));

    internal void Note(Code code, Message message) => Listener?.Invoke(Notice.Of(isWarning: false, code, message));

    /// <summary>For work that a result does later, when asked. The run is over by then, so it is silent and has a token of its own.</summary>
    internal static T Afterward<T>(T options, CancellationToken token)
        where T : RunOptions => options with { OnNotice = null, Progress = null, CancellationToken = token };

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
