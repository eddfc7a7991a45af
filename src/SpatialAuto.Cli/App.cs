using System.CommandLine;
using System.CommandLine.Help;

namespace SpatialAuto.Cli;

internal enum ExitCode
{
    Done = 0,
    UnusableData = 1,
    WrongUsage = 2,
    Significant = 3,
    Cancelled = 130,
}

/// <summary>Parses the command line, runs the command, and turns the outcome into an exit code.</summary>
internal static class App
{
    public static readonly Verb[] Verbs =
    [
        ReportCommand.Verb,
        HotSpotsCommand.Verb,
        GlobalCommand.Verb,
        LocalCommand.Verb,
        ScanCommand.Verb,
        RatesCommand.Verb,
        BoundsCommand.Verb,
        WeightsCommand.Verb,
        CorrelogramCommand.Verb,
        InspectCommand.Verb,
        SimulateCommand.Verb,
        CriticalValuesCommand.Verb,
        DistancesCommand.Verb,
        ConcentrationCommand.Verb,
        VariogramCommand.Verb,
    ];

    public static Command Root { get; } = CreateRoot();

    public static ExitCode Run(string[] args, StandardStreams streams, CancellationToken cancellation)
    {
        if (args.FirstOrDefault() == Completion.Request.Name)
        {
            using var writer = new StreamWriter(streams.Output, leaveOpen: true);
            writer.Write(string.Concat(Completion.For(Completion.LineFromShell(), Verbs).Select(word => word + "\n")));
            return ExitCode.Done;
        }
        string[]? asReport = Shorthand.AsReport(args, Verbs);
        ParseResult parsed;
        lock (Root)
            parsed = Root.Parse(args.Length == 0 ? ["--help"] : asReport ?? args);
        Verb? verb = Array.Find(Verbs, candidate => candidate.Name == parsed.CommandResult.Command.Name);
        if (parsed.Action is HelpAction || (verb is null && parsed.Errors.Count == 0 && parsed.Action is not null))
        {
            ShowHelpOrVersion(parsed, verb, streams);
            return args.Length == 0 ? ExitCode.WrongUsage : ExitCode.Done;
        }

        var messages = new Messages(streams, quiet: parsed.Errors.Count == 0 && parsed.GetResult(OutputFlags.Quiet) is { Implicit: false });
        messages.Lacking = Lacking(verb);
        string? logPath = null;
        ExitCode outcome = Attempt(
            verb,
            messages,
            () =>
            {
                if (verb is null || parsed.Errors.Count > 0)
                    throw new InvalidOptionException(UsageProblem(parsed, verb));
                var invocation = new Invocation(parsed, args, streams.Output, messages, cancellation);
                logPath = invocation.Output.NoticesPath;
                messages.WithoutFolders = invocation.WithoutFolders;
                if (invocation.Has(ValueFlags.Label))
                    messages.AwaitNames();
                if (asReport is not null && !ValueFlags.AnyGiven(invocation))
                {
                    ColumnList.Write(invocation, args, streams.Output);
                    return ExitCode.Done;
                }
                using (streams.AnnouncesWaits ? messages.WatchTheClock() : null)
                    return Execute(verb, invocation);
            }
        );
        if (logPath is null)
            return outcome;

        // A failed or cancelled run is when the codes matter most, so they are always written.
        return Attempt(
            verb,
            messages,
            () =>
            {
                SafeOutput.Write(logPath, stream => NoticeLog.Write(stream, messages.LogSoFar(), messages.Lacking), CancellationToken.None);
                return outcome;
            }
        );
    }

    private static ExitCode Execute(Verb verb, Invocation call)
    {
        try
        {
            verb.Run(call);
            call.Opened?.NoteUnusedMarks();
            if (!call.HasMethods)
            {
                call.Messages.Record(
                    new RunNotice(call.CommandLineWithoutFolders, Invocation.Version, call.Opened?.Ids.Count, call.Weights)
                );
            }
        }
        finally
        {
            call.Messages.ShowRepeats();
        }
        if (call.Messages.HasErrors)
            return ExitCode.UnusableData;
        return call.Gate.Fires() ? ExitCode.Significant : ExitCode.Done;
    }

    /// <summary>Of the two ways to test categories, those that a command does not have.</summary>
    private static HashSet<string> Lacking(Verb? verb)
    {
        Option[] options = verb?.Options ?? [];
        HashSet<string> lacking = [];
        if (!Array.Exists(options, option => option.Name == "--stat"))
            lacking.Add("Statistic");
        if (!options.Contains(ValueFlags.Category))
            lacking.Add("Variable.OfCategory");
        return lacking;
    }

    private static ExitCode Attempt(Verb? verb, Messages messages, Func<ExitCode> work)
    {
        try
        {
            return work();
        }
        catch (InvalidOptionException error)
        {
            messages.Error(error, $"\nSee `spatialauto {(verb is null ? "" : verb.Name + " ")}--help`.");
            return ExitCode.WrongUsage;
        }
        catch (StrictException error)
        {
            messages.Error("strict", error.Message);
            return ExitCode.UnusableData;
        }
        catch (SpatialDataException error)
        {
            messages.Error(error);
            return ExitCode.UnusableData;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            messages.Error("not-written", error.Message);
            return ExitCode.UnusableData;
        }
        catch (OutOfMemoryException)
        {
            messages.Error("out-of-memory", "There is not enough memory. Use fewer areas, columns, neighbors, permutations or threads.");
            return ExitCode.UnusableData;
        }
        catch (OperationCanceledException)
        {
            messages.Error("cancelled", "Cancelled.");
            return ExitCode.Cancelled;
        }
        finally
        {
            messages.UseNames(null);
            messages.ClearProgress();
        }
    }

    private static Command CreateRoot()
    {
        var root = new Command(
            "spatialauto",
            "Is this map clustered, and where? Tests of spatial autocorrelation that allow for population."
        )
        {
            new HelpOption(),
            new VersionOption(),
            Completion.Request,
        };
        foreach (Verb verb in Verbs)
        {
            var command = new Command(verb.Name, verb.Summary) { InputFlags.Map };
            foreach (Option option in verb.Options)
                command.Add(option);
            root.Add(command);
        }
        return root;
    }

    private static string UsageProblem(ParseResult parsed, Verb? verb)
    {
        string? stray = parsed
            .UnmatchedTokens.Concat(
                parsed.Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument).Select(token => token.Value)
            )
            .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal));
        if (verb is not null && stray is not null)
            return $"'{stray}' is not an option of {verb.Name}.";
        if (verb is not null || parsed.Tokens.Count == 0)
            return parsed.Errors[0].Message;
        string word = parsed.Tokens[0].Value;
        return Shorthand.Meant(word) is { } meant
            ? $"'{word}' is not a command. For that, run `spatialauto {meant}`."
            : $"'{word}' is not a command. Name a map, or one of: {string.Join(", ", Verbs.Select(known => known.Name))}.";
    }

    private static void ShowHelpOrVersion(ParseResult parsed, Verb? verb, StandardStreams streams)
    {
        using var writer = new StreamWriter(streams.Output, leaveOpen: true);
        if (parsed.Action is not HelpAction)
        {
            writer.WriteLine(Invocation.Version);
            return;
        }
        Help.Write(writer, Root, Verbs, verb);
    }
}
