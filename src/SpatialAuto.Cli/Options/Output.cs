using System.Text;

namespace SpatialAuto.Cli;

internal enum Format
{
    Table,
    Csv,
    Json,
    Parquet,
    Markdown,
}

/// <summary>Sends results where and how the options say. Destinations are checked first, so that no work is wasted.</summary>
internal sealed class Output
{
    private const int MostFindings = 10;

    public static readonly string[] MapFormats = [".geojson", ".gpkg", ".shp", ".tif", ".tiff"];

    private readonly Invocation call;
    private readonly Stream standardOutput;
    private readonly string? plotPath;
    private readonly Format? format;

    // What the groups of --by have produced so far.
    private readonly GroupedResults groups = new();
    private readonly List<Part> waiting = [];
    private Func<string>? firstPlot;

    public Output(Invocation call, Stream standardOutput)
    {
        this.call = call;
        this.standardOutput = standardOutput;
        string? path = call.Text(OutputFlags.Out);
        Path = path == "-" ? null : path;
        plotPath = call.Text(OutputFlags.Plot);
        NoticesPath = call.Text(OutputFlags.Notices);
        foreach (string destination in new[] { Path, plotPath, NoticesPath }.OfType<string>())
            SafeOutput.CheckDestination(destination, call.InputPaths);
        if (plotPath is not null && (!plotPath.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) || IsSameFile(plotPath, Path)))
            throw new InvalidOptionException("--plot takes a file of its own that ends in .svg.");
        if (NoticesPath is not null)
        {
            if (!NoticesPath.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || IsSameFile(NoticesPath, Path))
                throw new InvalidOptionException("--notices takes a file of its own that ends in .json.");
        }
        format =
            call.Choice<Format>(OutputFlags.Format)
            ?? System.IO.Path.GetExtension(Path)?.ToLowerInvariant() switch
            {
                null => call.Has(OutputFlags.Excel) ? Format.Csv : Format.Table,
                ".csv" => Format.Csv,
                ".json" => Format.Json,
                ".parquet" => Format.Parquet,
                ".md" => Format.Markdown,
                ".txt" or "" => Format.Table,
                _ => null,
            };
        if (format == Format.Parquet && Path is null)
            throw new InvalidOptionException("--format parquet needs --out.");
        if (format != Format.Csv)
            call.Refuse("goes with CSV output", OutputFlags.Excel);
    }

    public string? Path { get; }

    public string? NoticesPath { get; }

    /// <summary>Sentences that a command adds to the summary of many variables, on what their own sentences would have said.</summary>
    public Func<IEnumerable<string>> AfterSummary { get; set; } = () => [];

    /// <summary>The file's extension is none of the tables', so the command must write it itself.</summary>
    public bool IsSpecial => format is null;

    public bool IsMarkdown => format == Format.Markdown;

    /// <summary>Whether the results are written for people, with their sentences.</summary>
    public bool IsForReading => format is Format.Table or Format.Markdown;

    public bool WritesRaster => IsSpecial && System.IO.Path.GetExtension(Path)?.ToLowerInvariant() is ".tif" or ".tiff";

    /// <summary>Whether rows that follow this map get its shapes.</summary>
    public bool WritesMap(AreaMap map) => IsSpecial || (format == Format.Parquet && map.HasGeometry && !call.Has(OutputFlags.Format));

    /// <summary>Refuses an extension that is neither a table's nor one of the command's own.</summary>
    public void Accept(params string[] extensions)
    {
        if (IsSpecial && !extensions.Contains(System.IO.Path.GetExtension(Path), StringComparer.OrdinalIgnoreCase))
        {
            throw new InvalidOptionException(
                $"--out {Path}: this command writes {string.Join(", ", [.. extensions, ".csv", ".json", ".parquet", ".md", ".txt"])}; "
                    + "for another extension, give --format."
            );
        }
    }

    /// <summary>Writes the table as CSV or JSON, or the readable form with its conclusion. With a file, the conclusion is a note.</summary>
    /// <param name="table">The results.</param>
    /// <param name="readable">Writes the readable form.</param>
    /// <param name="conclusion">What they mean.</param>
    /// <param name="map">The map that the rows follow, if they do. A file of a map's format then gets its shapes.</param>
    /// <param name="brief">The rows and columns for Markdown, if they are not the first of the table.</param>
    public void Write(
        ResultTable table,
        Action<TextWriter> readable,
        Func<IEnumerable<string>> conclusion,
        AreaMap? map = null,
        Func<ResultTable>? brief = null
    )
    {
        var part = new Part(call.Messages.Context, readable, conclusion, brief ?? (() => table), map is not null && WritesMap(map));
        if (call.Group is var (name, dataset))
        {
            groups.Add(name, table, dataset.Map);
            waiting.Add(part);
        }
        else if (part.IsMap && map is not null && Path is { } path)
        {
            Deliver(() => Closing([part]), () => table.WriteMap(path, map, call.Run));
        }
        else
        {
            Deliver(() => Closing([part]), () => WriteTable(table, [part]));
        }
    }

    /// <summary>Writes what the groups have produced, if there were any.</summary>
    public void WriteGroups()
    {
        if (waiting is [{ IsMap: true }, ..] && Path is { } path)
            Deliver(() => Closing(waiting), () => groups.WriteMap(path, call.Run));
        else if (waiting.Count > 0)
            Deliver(() => Closing(waiting), () => WriteTable(groups.ToTable(), waiting));
        if (firstPlot is not null)
            Plot(firstPlot);
    }

    /// <summary>Lets results out, unless <c>--strict</c> forbids it.</summary>
    public void Deliver(Func<IEnumerable<string>> conclusion, Action write)
    {
        call.Messages.ClearProgress();
        call.Messages.ShowRepeats();
        if (call.Has(OutputFlags.Strict) && (call.Messages.HasErrors || call.Messages.Notices.Any(notice => notice.IsWarning)))
            throw new StrictException();
        write();
        if (Path is null || call.Has(OutputFlags.Quiet))
            return;
        foreach (string sentence in conclusion().Take(MostFindings))
            call.Messages.Note("finding", sentence);
        call.Messages.Note("written", $"Wrote {Path}.");
    }

    public void Plot(Func<string> draw)
    {
        if (call.Group is not null)
            firstPlot ??= draw;
        else if (plotPath is not null)
            WriteText(plotPath, draw());
    }

    public void WriteText(string path, string text) =>
        SafeOutput.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)), call.Run.CancellationToken);

    private static bool IsSameFile(string path, string? other) =>
        other is not null && System.IO.Path.GetFullPath(path) == System.IO.Path.GetFullPath(other);

    private IEnumerable<string> Closing(List<Part> parts) =>
        call.Gate.Summary()?.Concat(AfterSummary())
        ?? parts.SelectMany(part => part.Conclusion().Select(sentence => part.Heading + sentence));

    private void WriteReadable(TextWriter writer, List<Part> parts)
    {
        foreach ((int index, Part part) in parts.Index())
        {
            if (part.Heading.Length > 0)
                writer.WriteLine($"{(index == 0 ? "" : "\n")}{part.Heading.TrimEnd()}");
            part.Readable(writer);
        }
        writer.WriteLine();
        foreach (string sentence in Closing(parts))
            writer.WriteLine(sentence);
    }

    /// <summary>The sentences, and then a short table for each of the first groups. Warnings come too, since the reader will not see the log.</summary>
    private void WriteMarkdown(TextWriter writer, List<Part> parts)
    {
        const int MostTables = 5;
        const int MostWarnings = 5;
        Notice[] warnings = [.. call.Messages.Notices.Where(notice => notice.IsWarning)];
        string[] quoted =
        [
            .. warnings.DistinctBy(notice => notice.Code).Take(MostWarnings).Select(warning => $"Warning: {warning.Message}"),
        ];
        int others = warnings.Length - quoted.Length;
        string[] rest = others == 0 ? [] : [$"The log has {others} more {(others == 1 ? "warning" : "warnings")}."];
        Markdown.WriteParagraphs(writer, [.. Closing(parts), .. quoted, .. rest]);
        Part[] shown = [.. parts.Where(part => part.Brief().RowCount > 0)];
        foreach (Part part in shown.Take(MostTables))
        {
            if (part.Heading.Length > 0)
                Markdown.WriteParagraphs(writer, [part.Heading.TrimEnd()]);
            Markdown.WriteTable(writer, part.Brief());
        }
        if (shown.Length > MostTables)
            Markdown.WriteParagraphs(writer, [$"The first {MostTables} of {shown.Length} groups are shown."]);
    }

    private void WriteTable(ResultTable table, List<Part> parts)
    {
        void WriteTo(Stream stream)
        {
            if (format == Format.Csv)
            {
                table.WriteCsv(stream, call.Has(OutputFlags.Excel), call.Run);
            }
            else if (format == Format.Json)
            {
                table.WriteJson(stream, call.Run);
            }
            else if (format == Format.Parquet)
            {
                table.WriteParquet(stream, call.Run);
            }
            else
            {
                using var writer = new StreamWriter(stream, leaveOpen: true);
                if (IsMarkdown)
                    WriteMarkdown(writer, parts);
                else
                    WriteReadable(writer, parts);
            }
        }
        if (Path is null)
            WriteTo(standardOutput);
        else
            SafeOutput.Write(Path, WriteTo, call.Run.CancellationToken);
    }

    /// <summary>The output of one group, or of a run that has none.</summary>
    private sealed record Part(
        string Heading,
        Action<TextWriter> Readable,
        Func<IEnumerable<string>> Conclusion,
        Func<ResultTable> Brief,
        bool IsMap
    );
}
