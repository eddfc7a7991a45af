using static System.FormattableString;

namespace SpatialAuto.Cli;

internal enum GateKind
{
    Each,
    Adjusted,
}

/// <summary>What one variable of one group came to.</summary>
/// <param name="Variable">Its name.</param>
/// <param name="Conclusion">What its closing sentence goes by.</param>
internal sealed record GateEntry(string Variable, Conclusion Conclusion)
{
    /// <summary>The p-value that the adjusted gate takes. Where the data reject a model, that is the advised test's.</summary>
    public Func<double> GateP { get; init; } = () => (Conclusion.GetAutoConclusion() ?? Conclusion).P;

    /// <summary>Its closing sentence; null where the command has a summary of its own.</summary>
    public Func<string>? Sentence { get; init; }

    /// <summary>Its group, such as "year 2020".</summary>
    public string? Group { get; init; }
}

/// <summary>Gathers a run's results, and decides from them its exit code and, where they are many, its summary.</summary>
internal sealed class Gate(Invocation call)
{
    // Up to this many variables and groups, each has its own sentence and notes.
    private const int MostToldInFull = 5;
    private const int MostSentences = 3;
    private const int MostNamed = 10;

    private readonly List<GateEntry> results = [];
    private TestOptions options = new();

    /// <summary>What applies without <c>--gate</c>.</summary>
    public GateKind Default { get; set; }

    /// <summary>The number of groups of <c>--by</c>.</summary>
    public int Groups { get; set; } = 1;

    /// <summary>What a significant variable has, in the summary.</summary>
    public string Finding { get; set; } = "a significant result";

    public GateKind Kind => call.Choice<GateKind>(TestFlags.Gate) ?? Default;

    private bool IsArmed => call.Has(TestFlags.FailIfSignificant);

    /// <summary>Says how many variables each group has, so that their notes can be gathered.</summary>
    public void Expect(int variables)
    {
        if ((long)variables * Groups > MostToldInFull)
            call.Messages.HoldRepeats();
    }

    /// <summary>The options, with draws enough for a variable to pass the adjusted gate if that applies.</summary>
    public T Prepare<T>(T given, Func<int> variables)
        where T : TestOptions
    {
        options = given;
        if (Kind == GateKind.Each)
        {
            if (call.Has(TestFlags.Gate) && !IsArmed)
                call.Messages.Note("unused-option", "--gate each has no effect without --fail-if-significant.");
            return given;
        }
        if (given.Adjustment == Adjustment.None && (IsArmed || call.Has(TestFlags.Gate)))
            throw new InvalidOptionException("--gate adjusted does not go with --adjust none. Give --gate each.");
        return given with { Comparisons = (int)Math.Clamp((long)variables() * Groups, 1, int.MaxValue) };
    }

    /// <summary>Call it before the results are written, since it may warn.</summary>
    public void Add(GateEntry result)
    {
        results.Add(result with { Group = call.Messages.Group });
        Conclusion conclusion = result.Conclusion;
        if (!conclusion.IsModelRejected || !IsArmed || Kind == GateKind.Adjusted)
            return;
        string message =
            $"'{result.Variable}': the exit code is set by the {Labels.Of(conclusion.Test)} test, which is {(conclusion.IsSignificant ? "" : "not ")}significant, "
            + "though the data reject its model. With --test auto, the test that the closing sentence advises sets it.";
        call.Messages.Notify(new(IsWarning: true, message) { Code = "gate-by-rejected-model" }, about: result.Variable);
    }

    /// <summary>Whether the run is to exit with 3. It says why, or that the other gate would differ.</summary>
    public bool Fires()
    {
        if (!IsArmed || results.Count == 0)
            return false;
        if (Kind == GateKind.Each)
        {
            bool fires = results.Exists(result => result.Conclusion.IsSignificant);
            double least = fires ? AdjustedP().Min() : 0;
            if (least >= options.Alpha)
            {
                call.Messages.Note(
                    "gate",
                    Invariant(
                        $"The exit code is 3, since each result counts on its own. With these draws, --gate adjusted would not fire: its least p is {least:g2}."
                    )
                );
            }
            return fires;
        }
        string[] passing = Passing(AdjustedP());
        if (passing.Length > 0)
            call.Messages.Note("gate", $"The exit code is 3, for {List(passing)}.");
        return passing.Length > 0;
    }

    /// <summary>For many results, the sentences of the strongest and then one summary. Otherwise null.</summary>
    public IEnumerable<string>? Summary()
    {
        if (results.Count <= MostToldInFull || results.Exists(result => result.Sentence is null))
            return null;
        GateEntry[] significant = [.. results.Where(result => result.Conclusion.IsSignificant).OrderBy(result => result.Conclusion.P)];
        string noun = Groups > 1 ? "variables and groups" : "variables";
        string summary = Invariant(
            $"Of {results.Count:N0} {noun}, {significant.Length:N0} {(significant.Length == 1 ? "has" : "have")} {Finding}"
        );
        summary += significant.Length > 0 ? $": {List([.. significant.Select(NameOf)])}." : ".";
        if (Kind == GateKind.Adjusted && options.Adjustment != Adjustment.None)
        {
            int passing = Passing(AdjustedP()).Length;
            summary += Invariant($" Adjusted across them all, {passing:N0} {(passing == 1 ? "is" : "are")} significant.");
        }
        else
        {
            summary += Invariant($" That is each on its own, and chance alone would give about {options.Alpha * results.Count:0.#}.");
        }
        int rejected = results.Count(result => result.Conclusion.IsModelRejected);
        if (rejected > 0)
        {
            string advice =
                Kind == GateKind.Adjusted ? "so the adjusted count goes by --test auto" : "so do not rely on those: use --test auto";
            summary += Invariant($" The data reject the test's model for {rejected:N0}, {advice}.");
        }
        return [.. significant.Take(MostSentences).Select(SentenceOf), summary];
    }

    private static string NameOf(GateEntry result) => result.Group is null ? result.Variable : $"{result.Variable} ({result.Group})";

    private static string SentenceOf(GateEntry result) => (result.Group is null ? "" : $"{result.Group}: ") + result.Sentence?.Invoke();

    private static string List(string[] names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? Invariant($" and {names.Length - MostNamed:N0} more") : "");

    private double[] AdjustedP()
    {
        double[] own = [.. results.Select(result => result.GateP())];
        return MultipleTesting.Adjust(own, options.Adjustment == Adjustment.None ? Adjustment.Fdr : options.Adjustment);
    }

    private string[] Passing(double[] adjusted) =>
        [
            .. results
                .Zip(adjusted)
                .Where(pair => pair.Second < options.Alpha)
                .OrderBy(pair => pair.Second)
                .Select(pair => NameOf(pair.First)),
        ];
}
