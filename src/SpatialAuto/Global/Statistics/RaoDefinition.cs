namespace SpatialAuto;

/// <summary>Rao's score tests of a least-squares fit, against autocorrelated errors and a missing lag (Anselin, Bera, Florax and Yoon).</summary>
internal sealed class RaoDefinition : GlobalDefinition
{
    private readonly Func<Scores, double[]> components;

    private RaoDefinition(GlobalStatistic statistic, string name, Func<Scores, double[]> components)
    {
        Statistic = statistic;
        Name = name;
        this.components = components;
    }

    /// <summary>Each is a sum of squares of independent standard normal scores.</summary>
    public static IReadOnlyList<RaoDefinition> All { get; } =
        [
            new(GlobalStatistic.RaoError, "Rao's error score", scores => [scores.Error]),
            new(GlobalStatistic.RaoLag, "Rao's lag score", scores => [scores.Lag]),
            new(GlobalStatistic.RaoRobustError, "Rao's robust error score", scores => [scores.RobustError]),
            new(GlobalStatistic.RaoRobustLag, "Rao's robust lag score", scores => [scores.RobustLag]),
            new(GlobalStatistic.RaoSarma, "Rao's SARMA score", scores => [scores.Error, scores.RobustLag]),
        ];

    public override GlobalStatistic Statistic { get; }

    public override string Name { get; }

    public override IReadOnlyList<TestMethod> Tests => [];

    public override IReadOnlyList<TestMethod> ResidualTests => [TestMethod.ChiSquare];

    public override TestMethod? OwnTest => TestMethod.ChiSquare;

    public override string Verdict(bool positive) => "is spatially dependent";

    public override GlobalCalculation Bind(StatisticInput input) => new Calculation(components(Scores.Of(input)));

    public override TestResult? Deciding(IReadOnlyList<TestResult> results)
    {
        TestResult[] plain = [.. results.Where(result => result.Statistic is GlobalStatistic.RaoError or GlobalStatistic.RaoLag)];
        return plain.Length == 2 ? plain.MaxBy(result => result.Value) : null;
    }

    /// <summary>Anselin's rule: the plain tests decide, and where both reject, the robust ones.</summary>
    public override string? Summary(IReadOnlyList<TestResult> results, double alpha)
    {
        double? P(GlobalStatistic statistic) => results.FirstOrDefault(result => result.Statistic == statistic)?.P;
        if (
            (P(GlobalStatistic.RaoError), P(GlobalStatistic.RaoLag), P(GlobalStatistic.RaoRobustError), P(GlobalStatistic.RaoRobustLag))
            is not
            ({ } error, { } lag, { } robustError, { } robustLag)
        )
        {
            return null;
        }
        const string Error = "a spatial error model";
        const string Lag = "a spatial lag model";
        string stronger = robustLag < robustError ? Lag : Error;
        return (error < alpha, lag < alpha, robustError < alpha, robustLag < alpha) switch
        {
            (false, false, _, _) => "find no need for a spatial model",
            (true, false, _, _) or (true, true, true, false) => $"point to {Error}",
            (false, true, _, _) or (true, true, false, true) => $"point to {Lag}",
            (true, true, true, true) => $"point to both a lag and autocorrelated errors, and more to {stronger}",
            (true, true, false, false) => $"find dependence, and lean to {stronger}, though neither robust test is significant",
        };
    }

    /// <summary>The signed roots of the statistics. The robust ones are NaN where a lag cannot be told from autocorrelated errors.</summary>
    private sealed record Scores(double Error, double Lag, double RobustError, double RobustLag)
    {
        // Relative to T, a lag of the fitted values this small lies among the covariates.
        private const double NoNewLag = 1e-10;

        public static Scores Of(StatisticInput input)
        {
            // In units of the residuals' standard deviation, s² is 1 and the residuals are z.
            SpatialWeights weights = input.Weights;
            double[] residuals = input.Values.Z;
            double[] fitted =
            [
                .. (input.Response ?? []).Zip(input.Values.Raw, (response, residual) => (response - residual) / input.Values.Deviation),
            ];
            double[] newLag = weights.Lag(fitted);
            for (int pass = 0; pass < 2; pass++)
            {
                foreach (double[] column in input.Values.Basis)
                    Vectors.AddScaled(newLag, -Vectors.Dot(newLag, column), column);
            }

            // T = tr(W'W + WW) is Cliff and Ord's S1, and D = T + |MWXb|². Working with d_l − d_e and D − T avoids their cancellation.
            double trace = weights.Derived.RelativeSums.S1 * weights.TotalWeight * weights.TotalWeight;
            double extra = Vectors.Dot(newLag, newLag);
            double error = Vectors.Dot(residuals, weights.Lag(residuals));
            double lagBeyondError = Vectors.Dot(residuals, newLag);
            double whole = trace + extra;
            double usableExtra = extra > NoNewLag * trace ? extra : double.NaN;
            return new(
                error / Math.Sqrt(trace),
                (error + lagBeyondError) / Math.Sqrt(whole),
                (error * extra - trace * lagBeyondError) / Math.Sqrt(trace * usableExtra * whole),
                lagBeyondError / Math.Sqrt(usableExtra)
            );
        }
    }

    private sealed class Calculation(double[] scores) : GlobalCalculation
    {
        private bool IsDefined => !scores.Any(double.IsNaN);

        public override double Value => IsDefined ? Vectors.PowerSum(scores, 2) : 0;

        public override DirectTest Test(TestOptions options)
        {
            if (!IsDefined)
            {
                const string Caveat =
                    "The lag of the fitted values lies among the covariates, so the robust and SARMA tests are undefined and their p-values are set to 1.";
                return new(Tails.Tied, scores.Length, null, IsUpperOnly: true, Caveat);
            }

            // The chi-square tails of one and of two degrees of freedom, which keep their digits far out.
            double p = scores is [var only] ? 2 * Normal.UpperTail(Math.Abs(only)) : Math.Exp(-Value / 2);
            return new(Tails.FromSmaller(p, isUpper: true), scores.Length, scores is [var z] ? z : null, IsUpperOnly: true);
        }
    }
}
