using System.CommandLine;
using System.Globalization;

namespace SpatialAuto.Cli;

/// <summary>One run of a command: its arguments, read strictly, and where its results and messages go.</summary>
internal sealed class Invocation
{
    private readonly ParseResult parsed;
    private readonly string[] args;

    public Invocation(ParseResult parsed, string[] args, Stream output, Messages messages, CancellationToken cancellation)
    {
        this.parsed = parsed;
        this.args = args;
        Messages = messages;
        Run = new()
        {
            Threads = Count(OutputFlags.Threads) ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
            Progress = messages,
            OnNotice = messages.Notify,
        };
        if (InputPaths.Contains(""))
            throw new InvalidOptionException("A file name is empty.");
        Gate = new(this);
        Output = new(this, output);
    }

    public static string Version => typeof(Invocation).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>The command as a shell would take it, for a page that is sent to others.</summary>
    public string CommandLineWithoutFolders =>
        string.Join(' ', args.Select(WithoutFolders).Select(SettingFlags.Quote).Prepend("spatialauto"));

    public RunOptions Run { get; }
    public Messages Messages { get; }
    public Output Output { get; }
    public Gate Gate { get; }

    /// <summary>The group of <c>--by</c> that is being run.</summary>
    public (string Name, Dataset Dataset)? Group { get; set; }

    /// <summary>The files, once they are read.</summary>
    public Dataset? Opened { get; set; }

    /// <summary>How the neighbors were defined, once they are.</summary>
    public string? Weights { get; set; }

    public bool HasMethods { get; private set; }

    public string? MapPath => parsed.GetValue(InputFlags.Map);

    /// <summary>Every file that the command may read.</summary>
    public IEnumerable<string> InputPaths =>
        new[]
        {
            MapPath,
            Text(InputFlags.Data),
            Text(InputFlags.PopulationData),
            Text(WeightsFlags.Weights),
            Text(SpaceFlags.Cost),
            Text(InputFlags.Compare),
            Text(TestFlags.Baseline),
        }
            .OfType<string>()
            .Concat(Texts(SpaceFlags.Space).Select(space => Spaces.Split(space).Path));

    /// <summary>The text with the run's files called by their names alone, unless two would then be alike.</summary>
    public string WithoutFolders(string text)
    {
        IEnumerable<string?> others =
        [
            Output.Path,
            Output.NoticesPath,
            Text(OutputFlags.Plot),
            .. args.Where(argument => argument.StartsWith('@')).Select(argument => argument[1..]),
        ];
        IEnumerable<string> paths = InputPaths
            .Concat(others.OfType<string>())
            .Distinct()
            .GroupBy(Path.GetFileName)
            .Where(alike => alike.Count() == 1)
            .Select(alike => alike.First());

        // Without its extension, a path also covers a shapefile's other parts.
        string Shorten(string rest, string path) =>
            Path.GetDirectoryName(path) is null or ""
                ? rest
                : rest.Replace(Path.ChangeExtension(path, null), Path.GetFileNameWithoutExtension(path), StringComparison.Ordinal);
        return paths.OrderByDescending(path => path.Length).Aggregate(text, Shorten);
    }

    /// <summary>Puts the methods paragraph of each result in the file of notices, if there is one.</summary>
    public void RecordMethods<T>(IEnumerable<T> results, Func<T, IDiagnostic> describe)
    {
        HasMethods = true;
        if (Output.NoticesPath is null)
            return;
        foreach (T result in results)
            Messages.Record(describe(result));
    }

    public bool Has(Option option) =>
        parsed.GetResult(option) is { Implicit: false } && (option is not Option<bool> flag || parsed.GetValue(flag));

    public string? Text(Option<string> option) => Has(option) ? parsed.GetValue(option) : null;

    public string[] Texts(Option<string[]> option) => Has(option) ? parsed.GetValue(option) ?? [] : [];

    /// <summary>The items of an option that may be repeated or separated by commas.</summary>
    public string[] Items(Option<string[]> option) =>
        [.. Texts(option).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))];

    public double? Number(Option<string> option) => Text(option) is { } text ? ParseNumber(text, option) : null;

    public long? Integer(Option<string> option) =>
        Text(option) is not { } text ? null
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) ? value
        : throw new InvalidOptionException($"{option.Name} takes a whole number, not '{text}'.");

    public int? Count(Option<string> option) => Integer(option) is { } value ? (int)Math.Clamp(value, int.MinValue, int.MaxValue) : null;

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum => Text(option) is { } text ? ParseChoice<T>(text, option.Name) : null;

    public T[] Choices<T>(Option<string[]> option)
        where T : struct, Enum => Array.ConvertAll(Items(option), text => ParseChoice<T>(text, option.Name));

    public static double ParseNumber(string text, Option option) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InvalidOptionException($"{option.Name} takes a number such as 0.5, not '{text}'.");

    public static T ParseChoice<T>(string text, string option)
        where T : struct, Enum
    {
        foreach (T value in Enum.GetValues<T>())
        {
            if (Labels.Of(value).Equals(text, StringComparison.OrdinalIgnoreCase))
                return value;
        }

        throw new InvalidOptionException(
            $"{option} takes one of {string.Join(", ", Enum.GetValues<T>().Select(Labels.Of))}, not '{text}'."
        );
    }

    /// <summary>Refuses options that would otherwise be silently ignored.</summary>
    public void Refuse(string reason, params Option[] options)
    {
        if (Array.Find(options, Has) is { } given)
            throw new InvalidOptionException($"{given.Name} {reason}.");
    }
}
