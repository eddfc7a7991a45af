using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Checks the exact test's model: independent normal values of one mean, with the given variances.</summary>
internal static class NormalModelChecks
{
    private const int LargestShapiroWilk = 5_000;

    /// <summary>The checks that apply. Sampling variances, if there are any, give the areas' sizes.</summary>
    public static List<ModelCheck> Run(CenteredValues values, ErrorVariances model, ErrorVariances? sampling, VarianceFit? fit)
    {
        var weighted = new WeightedFit(Array.ConvertAll(model.Values, variance => 1 / Math.Sqrt(variance)), values.Basis);
        double[] residuals = weighted.WeightedResiduals(values.Z);
        int freedom = values.Count - weighted.Rank;
        Vectors.Scale(residuals, Math.Sqrt(freedom) / Vectors.Norm(residuals));

        var shape = new ModelCheck(TestMethod.Exact, Assumption.Shape, ShapeP(residuals), "the values are not normal");
        if (sampling is null || fit is null || sampling.AreEqual)
            return [shape];
        double trendP = weighted.NewDirection(sampling.LogSizes) is { } trend ? TrendP(Vectors.Dot(residuals, trend), freedom) : 1;
        return
        [
            CheckVariances(residuals, model.Model, sampling, fit),
            shape,
            new(TestMethod.Exact, Assumption.ConstantMean, trendP, "the mean changes with size"),
        ];
    }

    private static ModelCheck CheckVariances(double[] residuals, VarianceModel model, ErrorVariances sampling, VarianceFit fit)
    {
        if (model == VarianceModel.Fitted)
        {
            return new(
                TestMethod.Exact,
                Assumption.Variances,
                SpreadP(residuals, sampling),
                "the spread does not follow size as the fitted model has it"
            );
        }
        bool isSampling = model == VarianceModel.Sampling;
        string problem = isSampling
            ? Invariant($"areas differ by more than sampling noise, with a fitted floor of {fit.Floor:0.###}")
            : "small areas are noisier than large ones";
        return new(TestMethod.Exact, Assumption.Variances, isSampling ? fit.SamplingP : fit.EqualP, problem, fit.Rejects(model));
    }

    /// <summary>The whole shape, and the farthest outlier, which is what decides the far tails where adjusted p-values lie.</summary>
    private static double ShapeP(double[] residuals)
    {
        int n = residuals.Length;
        double outlierP = 2 * n * Normal.UpperTail(Vectors.MaxAbs(residuals));
        if (n <= LargestShapiroWilk)
            return ModelCheck.Smallest(ShapiroWilk.Test(residuals).P, outlierP);

        // Jarque and Bera's statistic is chi-square with two degrees of freedom, whose tail is exp(−x / 2).
        double[] z = new CenteredValues(residuals).Z;
        double skewness = Vectors.PowerSum(z, 3) / n;
        double excess = Vectors.PowerSum(z, 4) / n - 3;
        return ModelCheck.Smallest(Math.Exp(-n * (skewness * skewness / 6 + excess * excess / 24) / 2), outlierP);
    }

    /// <summary>The t test of one more covariate, given the standardized residuals' component along it.</summary>
    private static double TrendP(double component, int freedom)
    {
        double explained = Math.Min(1, component * component / freedom);
        return SpecialFunctions.BetaRegularized((freedom - 1) / 2.0, 0.5, 1 - explained);
    }

    /// <summary>Koenker's test: n R² of the squared residuals on a quadratic in the rank of size.</summary>
    private static double SpreadP(double[] residuals, ErrorVariances sampling)
    {
        int n = residuals.Length;
        double[] ranks = Ranks.Midranks(sampling.LogSizes);
        double[] ones = Vectors.Filled(n, 1);
        double[] squares = Array.ConvertAll(residuals, residual => residual * residual);
        var fit = new WeightedFit(ones, [ones, ranks, Array.ConvertAll(ranks, rank => rank * rank)]);
        double total = Vectors.Moments(squares).Variance * (n - 1);
        double unexplained = Vectors.PowerSum(fit.WeightedResiduals(squares), 2);
        return total > unexplained ? SpecialFunctions.GammaUpperRegularized((fit.Rank - 1) / 2.0, n * (1 - unexplained / total) / 2) : 1;
    }
}
