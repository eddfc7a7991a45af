namespace SpatialAuto.Cli.Tests;

/// <summary>North Carolina against spdep 1.2-7. Expected/spdep.R wrote the values in Expected/spdep.csv.</summary>
public class SpdepTests
{
    private const string Regression = "--covariate NWBIR74 --covariate BIR79 --log NWBIR74";

    private static readonly ILookup<string, Row> Expected = Row.ReadAll(Repository.At("tests/SpatialAuto.Cli.Tests/Expected/spdep.csv"))
        .ToLookup(row => row["case"]);

    [Theory]
    [InlineData("getis-ord-binary", "global --stat getis-ord --style binary"), InlineData("getis-ord-row", "global --stat getis-ord")]
    [InlineData("g", "local --stat g --test randomization"), InlineData("g-star", "local --stat g-star --test randomization")]
    [
        InlineData("g-star-binary", "local --stat g-star --test randomization --style binary"),
        InlineData("losh-greater", "local --stat losh --test chi-square --alternative greater")
    ]
    [InlineData("moran-total", "local --null total --test randomization"), InlineData("rook-order-2", "global --weights rook --order 2")]
    [InlineData("residual-normal", $"global {Regression}"), InlineData("residual-local-normal", $"local {Regression} --test normal")]
    [InlineData("empirical-bayes", "global --rate empirical-bayes"), InlineData("empirical-bayes-local", "local --rate empirical-bayes")]
    [InlineData("correlogram", "correlogram --adjust holm"), InlineData("bands", "correlogram --band-width 0.35 --metric euclidean")]
    [InlineData("islands-kept", "global --weights band:0.3 --metric euclidean --islands keep --test randomization")]
    public void StatisticsMatch(string name, string command) => AssertMatches(name, command, 1e-8, 0);

    // spdep's integration is good to about 1e-4; ExactGlobalTests and ExactLocalTests check residuals to 1e-8.
    [Theory]
    [InlineData("residual-exact", "global"), InlineData("residual-local-exact", "local")]
    public void ExactResidualTestsMatch(string name, string command) =>
        AssertMatches(name, $"{command} {Regression} --test exact --variance equal", 0, 1e-4);

    [Fact]
    public void CoefficientsMatchLmAndAreShown()
    {
        Dataset data = Dataset.Open(Repository.At("samples/nc-sids/sids.csv"));
        RegressionFit fit = RegressionFit.Fit(
            data.Numbers("SID74").DividedBy(data.Numbers("BIR74")).Values.Span,
            new("log", data.Numbers("NWBIR74").Values.ToArray().Select(births => Math.Log(births)).ToArray()),
            data.Numbers("BIR79")
        );
        Assert.All(
            Expected["coefficients"],
            cell =>
                Check.Close(
                    cell.Number("value").Value,
                    fit.Coefficients[(int)cell.Number("row")] is var term && cell["column"] == "estimate"
                        ? term.Estimate
                        : term.StandardError,
                    1e-8
                )
        );
        Check.Mentions(Tool.Succeed($"global {Tool.Sids} {Regression}").Output, "log(NWBIR74)", $"{fit.Coefficients[1].Estimate:g6}");
    }

    private static void AssertMatches(string name, string command, double relative, double absolute)
    {
        Row[] rows = Tool.Rows($"{command} {Tool.Sids}");
        Assert.NotEmpty(Expected[name]);
        Assert.All(
            Expected[name],
            cell =>
                Check.Close(
                    cell.Number("value").Value,
                    rows[(int)cell.Number("row")].Number(cell["column"]),
                    relative,
                    absolute,
                    $"{cell["column"]} of row {cell["row"]}"
                )
        );
    }
}
