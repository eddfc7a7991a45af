using MathNet.Numerics.Distributions;

namespace SpatialAuto.Levels;

/// <summary>Draws maps whose values are independent. Areas in the cluster, if there is one, are raised.</summary>
internal static class Truths
{
    private const double MedianEvents = 0.7;

    public static readonly string[] Plain =
    [
        "normal-0",
        "normal-0.5",
        "normal-1",
        "t3",
        "lognormal",
        "poisson",
        "negative-binomial",
        "real",
    ];

    /// <summary>The same with a smooth covariate, whose residuals are tested.</summary>
    public static readonly string[] WithCovariate = ["normal-0+covariate", "t3+covariate", "negative-binomial+covariate"];

    public static StudySample Draw(string truth, StudyMap map, int replicate, bool[] cluster = null)
    {
        var random = new Random(replicate);
        Column[] covariates = truth.EndsWith("+covariate", StringComparison.Ordinal) ? [SmoothColumn(map, random)] : [];
        double meanInverse = map.Populations.Average(population => 1 / population);
        double median = map.MedianPopulation;
        double[] Each(Func<double, double, double> draw) =>
            [.. map.Populations.Select((people, area) => draw(people, cluster?[area] == true ? 1 : 0))];

        // A cluster lies one standard deviation of the median area higher, or has three times the risk.
        StudySample Gaussian(double floor)
        {
            double Deviation(double people) => Math.Sqrt(floor + (1 - floor) / people / meanInverse);
            return map.OfValues(Each((people, raised) => Normal.Sample(random, raised * Deviation(median), Deviation(people))), covariates);
        }
        StudySample Counts(Func<double> risk) =>
            map.OfCounts(
                Each((people, raised) => Poisson.Sample(random, risk() * (1 + 2 * raised) * MedianEvents * people / median)),
                covariates
            );

        return truth.Split('+')[0] switch
        {
            "normal-0" => Gaussian(0),
            "normal-0.5" => Gaussian(0.5),
            "normal-1" => Gaussian(1),
            "t3" => map.OfValues(
                Each((people, raised) => raised + StudentT.Sample(random, 0, Math.Pow(people / median, -0.25), 3)),
                covariates
            ),
            "lognormal" => map.OfValues(
                Each((people, raised) => Math.Exp(Normal.Sample(random, raised, Math.Pow(people / median, -0.125))))
            ),
            "poisson" => Counts(() => 1),
            "negative-binomial" => Counts(() => Gamma.Sample(random, 2, 2)),
            "real" => map.OfValues(ShuffledBySize(map, replicate, random)),
            _ => throw new ArgumentException($"No truth is called {truth}."),
        };
    }

    private static double[] ShuffledBySize(StudyMap map, int replicate, Random random)
    {
        double[] column = map.Columns.Value[replicate % map.Columns.Value.Length];
        int[] order = [.. Enumerable.Range(0, map.Count).OrderBy(area => map.Populations[area])];
        int runs = (int)Math.Round(map.Count / Math.Ceiling(0.875 * Math.Sqrt(map.Count)));
        double[] values = new double[map.Count];
        for (int run = 0; run < runs; run++)
        {
            int[] areas = order[(run * map.Count / runs)..((run + 1) * map.Count / runs)];
            int[] sources = [.. areas];
            random.Shuffle(sources);
            foreach ((int area, int source) in areas.Zip(sources))
                values[area] = column[source];
        }
        return values;
    }

    private static Column SmoothColumn(StudyMap map, Random random)
    {
        double[] values = [.. map.Populations.Select(_ => Normal.Sample(random, 0, 1))];
        for (int pass = 0; pass < 5; pass++)
            values = map.Weights.Lag(values);
        return new("smooth", values);
    }
}
