using System.Diagnostics;

namespace SpatialAuto.Cli;

/// <summary>Writes notes, warnings and errors, each once, and on a terminal a progress bar for work that takes a while.</summary>
internal sealed class Messages(StandardStreams streams, bool quiet, long patience = 500) : IProgress<double>
{
    private const int BarWidth = 30;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();

    // In milliseconds. Work that ends within the patience never shows a bar.
    private long nextDraw = patience;
    private bool barShown;

    public List<Notice> Notices { get; } = [];
    public bool HasErrors { get; private set; }
    public IProgress<double>? Progress => streams.ErrorsAreTerminal && !quiet ? this : null;

    public void Notify(Notice notice)
    {
        lock (gate)
        {
            if (Notices.Contains(notice))
                return;
            Notices.Add(notice);
            if (notice.IsWarning || !quiet)
                Write(notice.ToString());
        }
    }

    public void Error(string message)
    {
        HasErrors = true;
        Write($"error: {message}");
    }

    public void Report(double value)
    {
        if (clock.ElapsedMilliseconds < Volatile.Read(ref nextDraw))
            return;
        lock (gate)
        {
            (nextDraw, barShown) = (clock.ElapsedMilliseconds + 100, true);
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

    private void Write(string line)
    {
        ClearProgress();

        // Messages quote cells, and a cell must not be able to drive the terminal.
        streams.Errors.WriteLine(string.Concat(line.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)));
    }
}
