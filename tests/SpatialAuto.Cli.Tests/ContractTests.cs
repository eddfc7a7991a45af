using System.Diagnostics;
using System.Xml.Linq;

namespace SpatialAuto.Cli.Tests;

/// <summary>What scripts rely on: columns, exit codes, streams and repeatability.</summary>
public sealed class ContractTests : IDisposable
{
    private const string Habits = Tool.Towns + " --data samples/towns/habits.csv";
    private const string Grid = "--grid 5x4";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        $"global {Tool.Sids}",
        6,
        "variable statistic test variance_model n value expected variance z p alternative permutations seed floor p_adjusted with df pair accuracy kind"
    )]
    [InlineData(
        $"local {Tool.Sids}",
        100,
        "id variable statistic test x lag neighbors value expected variance z p p_adjusted quadrant cluster variance_model floor raw with category cluster_id kind"
    )]
    [InlineData(
        $"bounds {Tool.Counties}",
        1,
        "variable n lower upper moran modified_1 modified_2 geary_lower geary_upper modified_1_p modified_2_p bounds_accuracy "
            + "modified_1_accuracy"
    )]
    [InlineData($"weights {Tool.Counties}", 490, "from to weight")]
    [InlineData(
        "inspect samples/nc-sids/sids.csv",
        8,
        "column type missing example distinct likely_id other_labels encoding header_row crs"
    )]
    [InlineData($"correlogram {Tool.Sids}", 6, "variable from to pairs value expected z p p_adjusted variance test")]
    [InlineData($"simulate {Grid} --replicates 9", 84, "test scope id rejection_rate standard_error")]
    [InlineData(
        "simulate --preset nishi-yamada --replicates 2",
        3636,
        "test scope id rejection_rate standard_error population_pattern mean_pattern"
    )]
    [InlineData(
        $"critical-values {Grid} --datasets 3",
        4,
        "n distribution tail level mean sd min max normal_theory share_normal log_variance variable moran rejects normal_theory_rejects"
    )]
    [InlineData(
        $"concentration {Tool.Towns} --data samples/towns/jobs-2020.csv",
        11,
        "variable hhi l2 gini theil w_distance w_adjacent w_uniform redistribution w_uniform_change w_distance_change unusual"
    )]
    [InlineData(
        $"variogram {Habits} --all-values",
        4,
        "variable space log_likelihood_ratio q p p_adjusted n correlated_model uncorrelated_model"
    )]
    [InlineData("distances samples/towns/ages.csv --id code", 1128, "from to distance")]
    public void EachCommandHasItsColumnsAndEndsItsTableWithASentence(string command, int rows, string columns)
    {
        string[] lines = Tool.Succeed($"{command} --format csv").Output.TrimEnd().Split('\n');
        Assert.Equal((columns.Replace(' ', ','), rows), (lines[0], lines.Length - 1));
        Assert.Equal(rows, Tool.Rows(command).Length);
        Assert.EndsWith(".", Tool.Succeed(command).Output.TrimEnd());
        Check.Mentions(Tool.Succeed($"{command.Split(' ')[0]} --help").Output, "Examples:", $"spatialauto {command.Split(' ')[0]} ");
    }

    [Theory]
    [
        InlineData(1, "global nowhere.shp --value x", "nowhere.shp: the file was not found"),
        InlineData(1, $"global {Tool.Counties} --value SID47", "nearest names: SID74")
    ]
    [
        InlineData(1, $"global {Tool.Counties} --value NAME", "record 1, column 'NAME': 'Ashe' is not a number"),
        InlineData(1, $"local {Tool.Sids} --data-id BIR74", "give --data-id FIPS")
    ]
    [
        InlineData(1, $"global {Tool.Sids} --weights knn:100", "smaller k"),
        InlineData(1, $"global {Tool.Sids} --log SID74", "must be positive, and one is 0 (at 37005)")
    ]
    [
        InlineData(1, $"global {Tool.Sids} --strict", "--strict"),
        InlineData(1, $"global {Tool.Sids} --out nowhere/out.csv", "folder does not exist")
    ]
    [
        InlineData(2, "globe", "global, local"),
        InlineData(2, $"global {Tool.Counties}", "--value"),
        InlineData(2, "global --value x", "Name a map"),
        InlineData(2, $"global {Tool.Sids} --colour red", "'--colour'")
    ]
    [
        InlineData(2, $"global {Tool.Sids} --test best", "normal, randomization, permutation, exact"),
        InlineData(2, $"global {Tool.Sids} --weights knn:2.5", "knn:K")
    ]
    [
        InlineData(2, $"global {Tool.Sids} --alpha 0,05", "such as 0.5"),
        InlineData(2, $"global {Tool.Sids} --permutations 99999999999", "100,000,000"),
        InlineData(2, $"global {Tool.Sids} --cutoff 5", "--cutoff goes with")
    ]
    [
        InlineData(2, $"global {Tool.Sids} --out samples/nc-sids/sids.csv", "would overwrite"),
        InlineData(2, $"global {Tool.Sids} --out x.gpkg", ".csv, .json"),
        InlineData(2, $"global {Tool.Sids} --alpha", "--alpha")
    ]
    [
        InlineData(2, $"local {Tool.Sids} --stat geary --test exact", "geary has these tests only"),
        InlineData(2, $"local {Habits} --value skiing --test poisson", "--per"),
        InlineData(2, $"local {Habits} --value skiing --variance fitted", "--population")
    ]
    [
        InlineData(2, $"global {Tool.Sids} --covariate BIR79 --test permutation", "normal, exact, rank"),
        InlineData(2, "global samples/nc-sids/sids.csv --value SID74", "--x and --y"),
        InlineData(2, "global @nowhere.rsp", "nowhere.rsp")
    ]
    public void FailuresAreShortAndClear(int exitCode, string command, string part)
    {
        Outcome outcome = Tool.Run(command);
        string error = outcome.Errors[outcome.Errors.IndexOf("error: ", StringComparison.Ordinal)..];
        Assert.Equal((exitCode, ""), (outcome.ExitCode, outcome.Output));
        Check.Mentions(error, part);
        Assert.InRange(error.Count('\n'.Equals), 1, 2);
    }

    [Fact]
    public void TheGateAndQuietServeBatchJobs()
    {
        Assert.Equal(3, Tool.Run($"global {Habits} --value skiing --fail-if-significant").ExitCode);
        Assert.Equal(0, Tool.Run($"global {Habits} --value reading --fail-if-significant --strict").ExitCode);
        Assert.Equal(new(0, "", ""), Tool.Run($"local {Habits} --value skiing --quiet --excel --out {folder.At("out.csv")}"));
        Assert.Equal([0xEF, 0xBB, 0xBF, (byte)'i'], File.ReadAllBytes(folder.At("out.csv"))[..4]);
    }

    [Theory]
    [InlineData("global"), InlineData("local"), InlineData("variogram")]
    public void AConstantColumnIsReportedAndTheOthersStillRun(string command)
    {
        string table = folder.Write(
            "t.csv",
            "x,y,flat,good\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{i * 1000},{i * i % 7},5,{i % 6}\n"))
        );
        Outcome outcome = Tool.Run($"{command} {table} --x x --y y --all-values --format csv");
        Assert.Equal(1, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "'flat': The values are constant");
        Check.Mentions(outcome.Output, "good,");
    }

    [Theory]
    [InlineData($"global {Tool.Sids} --stat moran,geary,getis-ord --test permutation,exact,binomial --permutations 1999")]
    [
        InlineData($"local {Tool.Sids}"),
        InlineData($"local {Tool.Sids} --test permutation"),
        InlineData($"local {Tool.Sids} --test auto"),
        InlineData($"global {Tool.Sids} --test rank --covariate BIR79"),
        InlineData($"simulate {Tool.Sids} --replicates 3 --permutations 99"),
        InlineData("local GRID --value column --per id --test poisson --permutations 99"),
        InlineData("local GRID --value column --per id --test auto --stat geary"),
        InlineData($"local {Tool.Sids} --stat geary --weights inverse:1 --permutations 999")
    ]
    [
        InlineData($"local {Tool.Sids} --stat losh --permutations 999"),
        InlineData($"bounds {Tool.Sids} --permutations 499"),
        InlineData("global GRID --value column --population id --permutations 99")
    ]
    [InlineData($"simulate {Grid} --steepness 9 --replicates 20"), InlineData($"critical-values {Grid} --datasets 5 --permutations 2000")]
    public void OutputDependsOnNeitherThreadsNorVectorHardware(string command)
    {
        // 1,020 points are enough for the sparse route, and for count tests to draw neighborhoods.
        string grid = folder.Write(
            "grid.csv",
            "id,column,row\n" + string.Concat(Enumerable.Range(0, 1020).Select(i => $"{i + 1},{i % 30},{i / 30}\n"))
        );
        command = $"{command.Replace("GRID", $"{grid} --x column --y row --weights band:1")} --format csv";
        string expected = Tool.Succeed($"{command} --threads 1").Output;
        Assert.Equal(expected, Tool.Succeed($"{command} --threads 2").Output);
        Assert.Equal(expected, Tool.Succeed($"{command} --threads 8").Output);
        Assert.Equal(expected, Tool.Start(command, null, ("DOTNET_EnableHWIntrinsic", "0")).Finish().Output);
        Assert.Equal(expected, Tool.Start(command, null, ("DOTNET_EnableAVX512", "0"), ("LC_ALL", "de_DE.UTF-8")).Finish().Output);
    }

    [Fact]
    public void GlobalAdjustsEachTestAcrossTheVariables() =>
        Assert.All(
            Tool.Rows($"global {Habits} --all-values --adjust bonferroni"),
            row => Assert.Equal(Math.Min(1, 4 * row.Number("p").Value), row.Number("p_adjusted"))
        );

    [Fact]
    public void TheSeedChangesTheDraws() =>
        Assert.NotEqual(Tool.Rows($"global {Tool.Sids}")[1]["expected"], Tool.Rows($"global {Tool.Sids} --seed 2")[1]["expected"]);

    [Fact]
    public void GlobalNotesWhenPermutationAndNormalTheoryDisagree()
    {
        Check.Mentions(Tool.Succeed($"global {Tool.Sids} --stat moran --alpha 0.0002").Errors, "different sides of alpha");
        Assert.DoesNotContain("different sides", Tool.Succeed($"global {Tool.Sids}").Errors);
        Check.Mentions(
            Tool.Succeed($"critical-values {Tool.Sids} --levels 0.0002").Output,
            "different conclusions",
            "only normal theory rejects"
        );
    }

    [Fact]
    public void CancellingLeavesNoFile()
    {
        Assert.Equal(130, Tool.Run($"local {Tool.Sids} --out {folder.At("out.csv")}", new(canceled: true)).ExitCode);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Theory]
    [InlineData(true, false, true), InlineData(false, false, false), InlineData(true, true, false)]
    public void ProgressShowsOnlyOnATerminal(bool terminal, bool quiet, bool shown)
    {
        using var errors = new StringWriter();
        var messages = new Messages(new(Stream.Null, errors, terminal), quiet, patience: 0);
        messages.Report(0.5);
        Assert.Equal(shown, errors.ToString().EndsWith("]  50%", StringComparison.Ordinal));
    }

    [UnixFact]
    public void ASignalStopsTheRealProgram()
    {
        Process process = Tool.Start("critical-values --grid 20x20");
        Check.Mentions(process.StandardError.ReadLine(), "may take about");
        using Process kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        Assert.Equal(130, process.Finish().ExitCode);
    }

    [Theory]
    [
        InlineData($"global {Tool.Sids}", "circle", 90),
        InlineData($"local {Tool.Sids}", "path", 100),
        InlineData($"correlogram {Tool.Sids}", "circle", 6),
        InlineData($"simulate {Grid} --replicates 9", "path", 80)
    ]
    [
        InlineData($"critical-values {Grid} --datasets 3", "circle", 4),
        InlineData($"variogram {Habits} --all-values --space samples/towns/ages.csv", "circle", 48)
    ]
    public void PlotsAreWellFormedAndShowTheData(string command, string mark, int atLeast)
    {
        Tool.Succeed($"{command} --plot {folder.At("plot.svg")}");
        XDocument plot = XDocument.Load(folder.At("plot.svg"));
        Assert.InRange(plot.Descendants().Count(element => element.Name.LocalName == mark), atLeast, atLeast + 10);
        Assert.DoesNotContain("NaN", plot.ToString());
    }

    [Fact]
    public void TheWarmUpRuns() =>
        Assert.All(
            ["local", "local --per --out", "global --format", "global --se"],
            line => Assert.Null(Record.Exception(() => WarmUp.Run(line.Split(' '))))
        );

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no signals." : null;
    }
}
