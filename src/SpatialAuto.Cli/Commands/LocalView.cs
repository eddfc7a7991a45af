namespace SpatialAuto.Cli;

/// <summary>The results of <c>local</c> as a whole table, and as the short ones that people read.</summary>
internal sealed class LocalView(
    IReadOnlyList<string> ids,
    IReadOnlyList<string>? labels,
    List<(StudySample Sample, LocalResults Result)> results
)
{
    private const int RowsShown = 50;

    // A rejected test's areas are only for comparison.
    private const int RejectedRowsShown = 10;

    public ResultTable Table => TableOf(results);

    private double Alpha => results[0].Result.Options.Alpha;

    private List<(StudySample Sample, LocalResults Result)> Advised =>
        results.ConvertAll(each => (each.Sample, each.Result.GetAutoResults() ?? each.Result));

    /// <summary>The areas that pass the adjustment, by the test to go by.</summary>
    public ResultTable Brief() =>
        Shortened(Advised, area => area.AdjustedP < Alpha, RowsShown)
            .WithoutColumns("x", "lag", "neighbors", "value", "z", "quadrant", "cluster_id");

    public void WriteReadable(TextWriter writer)
    {
        results.ForEach(each => new FitSummary(each.Sample).Write(writer));
        List<(StudySample Sample, LocalResults Result)> rejected = results.FindAll(each => each.Result.FailedChecks.Count > 0);
        if (rejected.Count > 0)
            writer.WriteLine(Rejection.Recommended);
        WriteAreas(writer, Advised, RowsShown);
        if (rejected.Count > 0)
        {
            writer.WriteLine(Rejection.Heading(rejected.Select(each => each.Result.Test), forAll: true));
            WriteAreas(writer, rejected, RejectedRowsShown);
        }
        writer.WriteLine($"--format csv lists every area{(rejected.Count > 0 ? ", by the test that was asked for" : "")}.");
        Footer.Write(writer, Footer.Kinds(results.Select(each => each.Result.Kind)), PlainMoran());
    }

    private static bool IsRanked(LocalResults result) => result.Test is TestMethod.Rank or TestMethod.RankTrend;

    private ResultTable TableOf(List<(StudySample Sample, LocalResults Result)> some) =>
        ResultTables.Local(ids, [.. some.Select(each => (each.Sample.Variable.Name, each.Result))], labels);

    /// <summary>A rank test is of scores, and other tools would print this instead.</summary>
    private string? PlainMoran()
    {
        if (Advised is not [var (sample, result)] || !IsRanked(result) || result.Statistic != LocalStatistic.Moran || result.With.Count > 0)
            return null;
        return FormattableString.Invariant($"Moran's I of the values: {Moran.Statistic(sample.Values, sample.Weights):g4}");
    }

    private void WriteAreas(TextWriter writer, List<(StudySample Sample, LocalResults Result)> some, int most)
    {
        Shortened(some, area => area.P < Alpha, most).WriteText(writer);
        writer.WriteLine(FormattableString.Invariant($"Listed: the areas with p < {Alpha}, smallest first, up to {most}."));
    }

    private ResultTable Shortened(List<(StudySample Sample, LocalResults Result)> some, Func<LocalResult, bool> isListed, int most)
    {
        IEnumerable<int> RowsOf(LocalResults result, int variable) =>
            result
                .Index()
                .Where(area => isListed(area.Item))
                .OrderBy(area => area.Item.P)
                .Take(most)
                .Select(area => variable * result.Count + area.Index);
        List<string> hidden = ["statistic", "expected", "variance", "variance_model", "floor", "kind"];
        if (results.Count == 1)
            hidden.Add("variable");
        if (some.TrueForAll(each => each.Result.Test == some[0].Result.Test))
            hidden.Add("test");
        if (!some.Exists(each => IsRanked(each.Result)))
            hidden.Add("raw");
        return TableOf(some).WithRows([.. some.Select(each => each.Result).SelectMany(RowsOf)]).WithoutColumns(hidden);
    }
}
