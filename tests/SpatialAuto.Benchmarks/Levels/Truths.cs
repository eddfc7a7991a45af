using MathNet.Numerics.Distributions;

namespace SpatialAuto.Levels;

/// <summary>Draws maps whose values are independent. Areas in the cluster, if there is one, are raised.</summary>
internal static class Truths
{
    private const double MedianEvents = 0.7;

    // Risks with a coefficient of variation of 0.7.
    private const double RiskShape = 2;

    // About North Carolina's: the median county expects 4.4 deaths.
    private const double CommonEvents = 4.4;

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

    /// <summary>Those with a constant mean that are hardest on a rank test, and a strong trend with size whose rows are scattered.</summary>
    public static readonly string[] Hard = ["zeros-84", "zeros-40", "normal-0", "t3", "skewed", "trend-scattered"];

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

        // With a covariate, it moves the mean of the rare counts and the grades too.
        double Effect(int area) => covariates.Length == 0 ? 0 : covariates[0].Values.Span[area];
        StudySample Zeros(double share)
        {
            double risk = RiskForZeros(map.Populations, share);
            double Mean(double people, int area) => risk * people * (1 + Effect(area) / 4) * (cluster?[area] == true ? 3 : 1);
            return map.OfCounts(
                [
                    .. map.Populations.Select(
                        (people, area) => (double)Poisson.Sample(random, Gamma.Sample(random, RiskShape, RiskShape) * Mean(people, area))
                    ),
                ],
                covariates
            );
        }
        double Skewed(double people, double raised)
        {
            double deviation = Math.Min(1.5, 0.6 * Math.Pow(people / median, -0.25));
            return raised + Math.Exp(Normal.Sample(random, -deviation * deviation / 2, deviation));
        }
        return truth.Split('+')[0] switch
        {
            "zeros-84" => Zeros(0.84),
            "zeros-40" => Zeros(0.4),
            "skewed" => map.OfValues(Each(Skewed)),
            "grades" => map.OfValues(
                [
                    .. map.Populations.Select(
                        (people, area) => Math.Round(Normal.Sample(random, Effect(area), Math.Pow(people / median, -0.25)))
                    ),
                ],
                covariates
            ),
            "trend-scattered" => ScatteredTrend(map, random),
            "regional" => map.OfValues(RegionalNoise(map, random, people => 1 / Math.Sqrt(people))),
            "regional-equal" => map.Region.Select(new("x", RegionalNoise(map, random, _ => 1))),
            "regional-mild" => map.Region.Select(new("x", RegionalNoise(map, random, _ => 1, width: 1.5))),
            "regional-skewed" => map.Region.Select(new("x", RegionalNoise(map, random, _ => 1, skewed: true))),
            "regional-trend" => ScatteredTrend(map, random, RegionalNoise(map, random, _ => 1)),
            "near-poisson" => map.OfCounts(
                Each((people, _) => Poisson.Sample(random, LogNormal.Sample(random, 0, 0.2) * 3 * people / median))
            ),
            "overdispersed" => map.OfCounts(
                Each((people, raised) => Poisson.Sample(random, MildRisk(random) * (1 + 1.5 * raised) * CommonEvents * people / median))
            ),
            "strata" => Stratified(map, random),
            "fitted" => Fitted(map, random),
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
            "negative-binomial" => Counts(() => Gamma.Sample(random, RiskShape, RiskShape)),
            "real" => map.OfValues(ShuffledBySize(map, replicate, random)),
            _ => throw new ArgumentException($"No truth is called {truth}."),
        };
    }

    /// <summary>A coefficient of variation of 0.35.</summary>
    private static double MildRisk(Random random) => Gamma.Sample(random, 8, 8);

    /// <summary>The old have ten times the risk, and their share is smooth on the map. The standard is taken from the counts.</summary>
    private static StudySample Stratified(StudyMap map, Random random)
    {
        double[] oldShares = [.. SmoothColumn(map, random).Values.ToArray().Select(value => 0.25 + value / 15)];
        double[] risks = Array.ConvertAll(map.Populations, _ => MildRisk(random) * CommonEvents / 3 / map.MedianPopulation);
        double[] events = new double[map.Count];
        double[] expected = new double[map.Count];
        foreach (bool isOld in new[] { false, true })
        {
            double[] people = [.. map.Populations.Zip(oldShares, (all, share) => all * (isOld ? share : 1 - share))];
            double[] cases = [.. people.Zip(risks, (count, risk) => (double)Poisson.Sample(random, count * risk * (isOld ? 10 : 1)))];
            double rate = cases.Sum() / people.Sum();
            events = [.. events.Zip(cases, (sum, count) => sum + count)];
            expected = [.. expected.Zip(people, (sum, count) => sum + rate * count)];
        }
        return map.Region.Select(new("x", events) { Per = new("expected", expected) });
    }

    /// <summary>A smooth covariate moves the log risk, and a Poisson regression is to take that out.</summary>
    private static StudySample Fitted(StudyMap map, Random random)
    {
        Column covariate = SmoothColumn(map, random);
        double Mean(double people, double effect) => MildRisk(random) * Math.Exp(effect / 3) * CommonEvents * people / map.MedianPopulation;
        double[] events =
        [
            .. map.Populations.Zip(covariate.Values.ToArray(), (people, effect) => (double)Poisson.Sample(random, Mean(people, effect))),
        ];
        return map.Region.Select(
            new("x", events)
            {
                Per = new("people", map.Populations),
                Covariates = [covariate],
                Regression = RegressionKind.Poisson,
            }
        );
    }

    /// <summary>The risk at which negative binomial counts are zero in this share of the areas.</summary>
    private static double RiskForZeros(double[] populations, double share) =>
        Math.Exp(
            MathNet.Numerics.RootFinding.Brent.FindRoot(
                logRisk => populations.Average(people => Math.Pow(1 + Math.Exp(logRisk) * people / RiskShape, -RiskShape)) - share,
                -30,
                5
            )
        );

    private static StudySample ScatteredTrend(StudyMap map, Random random, double[] noise = null)
    {
        double[] people = [.. map.Populations];
        random.Shuffle(people);
        double Value(double size, int area) =>
            Math.Log(size) + (noise?[area] ?? Normal.Sample(random, 0, 1)) * Math.Pow(size / map.MedianPopulation, -0.25);
        double[] values = [.. people.Select(Value)];
        return map.Region.Select(new("x", values) { Populations = new("people", people) });
    }

    /// <summary>Noise with a mean of 0 that is wider in the quarter of the map that is nearest to a random area.</summary>
    private static double[] RegionalNoise(
        StudyMap map,
        Random random,
        Func<double, double> deviation,
        double width = 3,
        bool skewed = false
    )
    {
        int center = random.Next(map.Count);
        HashSet<int> noisy = [.. Enumerable.Range(0, map.Count).OrderBy(area => map.Places.Distance(center, area)).Take(map.Count / 4)];
        double Noise() => skewed ? Gamma.Sample(random, 4, 2) - 2 : Normal.Sample(random, 0, 1);
        return [.. map.Populations.Select((people, area) => Noise() * deviation(people) * (noisy.Contains(area) ? width : 1))];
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

    public static Column SmoothColumn(StudyMap map, Random random)
    {
        double[] values = [.. map.Populations.Select(_ => Normal.Sample(random, 0, 1))];
        for (int pass = 0; pass < 5; pass++)
            values = map.Weights.Lag(values);
        double largest = values.Max(Math.Abs);
        return new("smooth", Array.ConvertAll(values, value => 3 * value / largest));
    }
}
