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
}

/// <summary>Options of a test.</summary>
public record TestOptions : RunOptions
{
    /// <summary>Creates the defaults.</summary>
    public TestOptions() { }

    /// <summary>Starts from the settings that all work shares.</summary>
    public TestOptions(RunOptions common)
        : base(common) { }

    /// <summary>The departure from the null hypothesis to look for.</summary>
    public Alternative Alternative { get; init; }

    /// <summary>The number of random maps of a permutation or count test, up to 100 million.</summary>
    public int Permutations
    {
        get;
        init =>
            field = value is >= 1 and <= Limits.Permutations
                ? value
                : throw new InvalidOptionException(
                    Code.InvalidOption,
                    $"The number of permutations must be from 1 to {Limits.Permutations:@limit:N0}."
                );
    } = 9_999;

    /// <summary>The seed. Random results depend on it alone, not on threads or hardware.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The significance level, used for cluster labels and conclusions.</summary>
    public double Alpha
    {
        get;
        init =>
            field = value is > 0 and < 1 ? value : throw new InvalidOptionException(Code.InvalidOption, $"Alpha must lie between 0 and 1.");
    } = 0.05;

    /// <summary>The correction for testing many areas, bands or variables at once.</summary>
    public Adjustment Adjustment { get; init; }
}
