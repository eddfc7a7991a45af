using System.Diagnostics;

namespace SpatialAuto.Cli;

/// <summary>Writes notes, warnings and errors, each once, and on a terminal a progress bar for work that takes a while.</summary>
internal sealed class Messages(StandardStreams streams, bool quiet, long patience = 500) : IProgress<double>
{
    private const int BarWidth = 30;

    private readonly Lock gate = new();
    private readonly WaitForecast forecast = new();
    private readonly HashSet<(string Context, Notice Notice)> seen = [];
    private readonly List<(Level Level, IDiagnostic Diagnostic)> log = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();

    // In milliseconds. Work that ends within the patience never shows a bar.
    private long nextDraw = patience;
    private bool barShown;
    private Pace? stage;

    // What messages call the areas, by id, and the notices that wait until that is known.
    private IReadOnlyDictionary<string, string>? areaNames;
    private List<Said>? waiting;

    // Set in a run of many variables or groups.
    private RepeatedNotices? repeats;

    /// <summary>The warnings and notes so far, worded in flags.</summary>
    public List<Said> Shown { get; } = [];

    public IEnumerable<Notice> Notices => Shown.Select(said => said.Notice);

    /// <summary>All messages as they came, errors included.</summary>
    public List<(Level Level, IDiagnostic Diagnostic)> LogSoFar()
    {
        lock (gate)
            return [.. log];
    }

    /// <summary>The group that is being run, such as "year 2020".</summary>
    public string? Group { get; set; }

    /// <summary>What stands before each message.</summary>
    public string Context => Group is null ? "" : $"{Group}: ";

    /// <summary>Takes the folders out of the file names in a note or a warning.</summary>
    public Func<string, string> WithoutFolders { get; set; } = text => text;

    /// <summary>The library's properties that messages may offer, and that this command has no option for.</summary>
    public IReadOnlySet<string> Lacking { get; set; } = new HashSet<string>();

    public bool HasErrors { get; private set; }

    /// <summary>Until it is disposed, watches for a long wait.</summary>
    public IDisposable WatchTheClock() => new Timer(_ => Forecast(), null, 1000, 500);

    /// <summary>For a loop whose turns report their own progress. It shows no bar, but its pace tells how long the whole will take.</summary>
    public IProgress<double> FollowLoop()
    {
        lock (gate)
            return new LoopProgress(this, forecast.Follow());
    }

    public void Notify(Notice notice) => Notify(notice, notice.Facts.GetValueOrDefault("variable") as string);

    /// <summary>The same for a notice whose facts do not name the variable that it is about.</summary>
    public void Notify(Notice notice, string? about)
    {
        lock (gate)
        {
            if (!seen.Add((Context, notice)))
                return;
            log.Add((notice.IsWarning ? Level.Warning : Level.Note, notice));
            if (waiting is null)
                Show(new(Group, about, notice));
            else
                waiting.Add(new(Group, about, notice));
        }
    }

    /// <summary>Keeps notices back while the files that hold the areas' names are read.</summary>
    public void AwaitNames()
    {
        lock (gate)
            waiting ??= [];
    }

    /// <summary>Shows what was kept back, by these names if there are any.</summary>
    public void UseNames(IReadOnlyDictionary<string, string>? names)
    {
        lock (gate)
        {
            areaNames = names ?? areaNames;
            waiting?.ForEach(Show);
            waiting = null;
        }
    }

    /// <summary>From now on, notices about single variables or groups wait for <see cref="ShowRepeats"/>.</summary>
    public void HoldRepeats()
    {
        lock (gate)
            repeats ??= new();
    }

    /// <summary>Shows one of each sort of the notices that waited, with its count.</summary>
    public void ShowRepeats()
    {
        lock (gate)
        {
            foreach (string line in repeats?.Lines() ?? [])
                Write(line);
            repeats = null;
        }
    }

    /// <summary>Adds a note to the log without showing it.</summary>
    public void Record(IDiagnostic note)
    {
        lock (gate)
            log.Add((Level.Note, note is Notice notice ? notice with { Message = Context + notice.Message } : note));
    }

    public void Note(string code, string message) => Notify(new(IsWarning: false, message) { Code = code });

    public void Error(string code, string message) => Error(new Notice(IsWarning: true, message) { Code = code });

    public void Error(IDiagnostic error, string advice = "")
    {
        UseNames(null);
        HasErrors = true;
        lock (gate)
        {
            log.Add((Level.Error, error));
            Write($"error: {Context}{SettingFlags.Word(error, Lacking)}{advice}");
        }
    }

    public void Report(double value)
    {
        lock (gate)
            (stage ??= forecast.Follow()).Observe(clock.Elapsed.TotalSeconds, value);
        if (quiet || !streams.ErrorsAreTerminal || clock.ElapsedMilliseconds < Volatile.Read(ref nextDraw))
            return;
        lock (gate)
        {
            nextDraw = clock.ElapsedMilliseconds + 100;
            barShown = true;
            streams.Errors.Write($"\r[{new string('#', (int)(BarWidth * value)),-BarWidth}] {(int)(100 * value),3}%");
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (barShown)
                streams.Errors.Write($"\r{new string(' ', BarWidth + 7)}\r");
            barShown = false;
        }
    }

    private void Show(Said said)
    {
        Notice notice = said.Notice;
        string text = SettingFlags.Word(notice, Lacking);

        // The path of a result is what the user needs to find it.
        Notice worded = notice with
        {
            Message = said.Context + (notice.Code == "written" ? text : WithoutFolders(text)),
        };
        worded = areaNames is null ? worded : worded.WithAreaNames(areaNames);
        Shown.Add(said with { Notice = worded });
        if ((notice.IsWarning || !quiet) && repeats?.TryHold(said, worded) != true)
            Write(worded.ToString());
    }

    private void Forecast()
    {
        lock (gate)
        {
            if (forecast.At(clock.Elapsed.TotalSeconds) is not { } sentence)
                return;

            // It depends on the clock, so it stays out of the report.
            log.Add((Level.Note, new WaitNotice(sentence, forecast.PromisedEnd)));
            if (!quiet)
                Write($"note: {sentence}");
        }
    }

    private void Write(string line)
    {
        ClearProgress();

        // Messages quote cells, and a cell must not be able to drive the terminal.
        streams.Errors.WriteLine(string.Concat(line.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)));
    }

    private sealed class LoopProgress(Messages owner, Pace pace) : IProgress<double>
    {
        public void Report(double value)
        {
            lock (owner.gate)
                pace.Observe(owner.clock.Elapsed.TotalSeconds, value);
        }
    }
}
