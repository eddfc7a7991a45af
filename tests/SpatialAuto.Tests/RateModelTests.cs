using SpatialAuto.Levels;

namespace SpatialAuto.Tests;

/// <summary>The Poisson regression and the model of outliers, against R and against their formulas.</summary>
public class RateModelTests
{
    [SharedTheory]
    [
        InlineData("scotland", "cases", "AFF", -0.542268157, 7.373219089),
        InlineData("glasgow", "observed", "incomedep", -0.71841950609, 0.02328615512)
    ]
    public void ThePoissonRegressionMatchesR(string map, string cases, string covariate, double intercept, double slope)
    {
        Dataset data = RealColumn.Named(map, cases).Open(Repository.Shared("data"));
        var reader = new VariableReader(
            data,
            new()
            {
                Per = "expected",
                Covariates = [covariate],
                Regression = RegressionKind.Poisson,
            }
        );
        PoissonFit fit = data.RegionWithoutNeighbors().Select(reader.Read(cases).Variable).PoissonRegression;
        Check.Close(intercept, fit.Coefficients[0].Estimate, 1e-8);
        Check.Close(slope, fit.Coefficients[1].Estimate, 1e-8);
        if (map == "scotland")
            Check.Close(2.648303202, fit.Expected[0], 1e-8);
    }

    [Fact]
    public void ARatioOfTwoGroupsHasItsTextbookError()
    {
        double[] events = [10, 30, 5, 40, 22, 90];
        PoissonFit fit = PoissonFit.Fit(new(events, [100, 100, 100, 200, 200, 200]), new Column("town", new double[] { 0, 0, 0, 1, 1, 1 }));
        double dispersion =
            events
                .Select((count, area) => (Count: count, Mean: area < 3 ? 15 : 152 / 3.0))
                .Sum(each => Math.Pow(each.Count - each.Mean, 2) / each.Mean) / 4;
        Check.Close(Math.Log(152.0 / 600 / (45.0 / 300)), fit.Coefficients[1].Estimate, 1e-10);
        Check.Close(Math.Sqrt(dispersion * (1.0 / 45 + 1.0 / 152)), fit.Coefficients[1].StandardError, 1e-10);
    }

    [Fact]
    public void AnOutliersPIsTheTailOfTheFittedNegativeBinomial()
    {
        Dataset data = Dataset.Open(Repository.At("samples/nc-sids/sids.csv"), new() { Id = "FIPS" });
        RateResults results = RateAnalysis.Run(
            data.RegionWithoutNeighbors().Select(new VariableReader(data, new() { Per = "BIR79" }).Read("SID79").Variable)
        );
        Assert.Empty(results.Outliers);
        static double Chance(int count, double mean, double shape) =>
            MathNet.Numerics.Distributions.NegativeBinomial.PMF(shape, shape / (shape + mean), count);
        double Likelihood(double ratio, double shape) =>
            results.Areas.Sum(area => Math.Log(Chance((int)area.Observed, ratio * area.Expected, shape)));
        double fitted = Math.Pow(results.RiskVariation, -2);
        double best = MathNet.Numerics.FindMinimum.OfScalarFunctionConstrained(ratio => -Likelihood(ratio, fitted), 0.5, 2, 1e-9);
        Assert.All([0.98, 1.02], factor => Assert.True(Likelihood(best, factor * fitted) < Likelihood(best, fitted)));
        foreach (AreaRate area in results.Areas)
        {
            double Below(double count) => Enumerable.Range(0, (int)count).Sum(k => Chance(k, best * area.Expected, fitted));
            Check.Close(Math.Min(1, 2 * Math.Min(Below(area.Observed + 1), 1 - Below(area.Observed))), area.P, 1e-4);
        }
    }
}
