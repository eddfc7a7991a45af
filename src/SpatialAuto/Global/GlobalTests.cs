namespace SpatialAuto;

/// <summary>The global statistics and tests of one set of values on one set of weights.</summary>
internal sealed class GlobalTests
{
    private readonly CenteredValues values;
    private readonly SpatialWeights weights;
    private readonly TestOptions options;

    public GlobalTests(CenteredValues values, SpatialWeights weights, TestOptions? options)
    {
        weights.Derived.RequireTestable(values.Count);
        this.values = values;
        this.weights = weights;
        this.options = options ?? new();
    }

    public SpatialWeights Weights => weights;

    private double LinkedCount => weights.Derived.LinkedCount;

    public double Value(GlobalStatistic statistic)
    {
        double[] x = Inputs(statistic);
        return Scale(statistic) * Form(statistic).QuadraticForm(x);
    }

    public TestResult Analytic(GlobalStatistic statistic, TestMethod test)
    {
        InvalidOptionException.ThrowUnless(
            !values.AreResiduals || test == TestMethod.Normal,
            Code.TestNotApplicable,
            $"{ResidualsAreNotExchangeable}"
        );
        double value = Value(statistic);
        (double expected, double variance) = Moments(statistic, test);

        // The moments of I and C lose digits to cancellation; those of G do not, and its variance can be truly tiny.
        double noise =
            statistic == GlobalStatistic.GetisOrd
                ? 1e-24 * expected * expected
                : 1e-12 * (expected * expected + weights.Derived.RelativeSums.Item1);
        bool varies = variance > noise;
        double z = varies ? Direction(statistic) * (value - expected) / Math.Sqrt(variance) : double.NaN;
        return Result(statistic, test, value, Tails.FromZ(z)) with
        {
            Expected = expected,
            Variance = varies ? variance : 0,
            Z = varies ? z : null,
            Caveat = varies
                ? null
                : $"The {Labels.Of(test)} variance of {Labels.Of(statistic)} is not positive here, so its p-value is set to 1.",
        };
    }

    public TestResult Exact(GlobalStatistic statistic, ErrorVariances? variances, ExactRoute route = ExactRoute.Automatic)
    {
        variances ??= ErrorVariances.Equal(values.Count);
        Vectors.RequireLength(variances.Values.Length, values.Count, "variances");
        ExactTail tail = QuadraticRatio.Tail(Form(statistic), weights, values, variances.Values, options, route);
        return Result(statistic, TestMethod.Exact, Value(statistic), tail.Tails) with
        {
            Z = tail.Z,
            VarianceModel = variances.Model,
            Floor = variances.Model == VarianceModel.Fitted ? variances.Floor : null,
            Caveat = tail.Caveat,
        };
    }

    /// <summary>Permutation tests. Moran and Geary share their shuffles and their pass over the links.</summary>
    public TestResult[] Permutation(params IReadOnlyList<GlobalStatistic> statistics)
    {
        InvalidOptionException.ThrowUnless(!values.AreResiduals, Code.TestNotApplicable, $"{ResidualsAreNotExchangeable}");
        var shared = new Lazy<(double[], double[])>(() => Simulate(new ShuffleSource(values.Z)));
        return
        [
            .. statistics.Select(statistic =>
                Rank(
                    statistic,
                    TestMethod.Permutation,
                    statistic == GlobalStatistic.GetisOrd ? Simulate(new ShuffleSource(Inputs(statistic))) : shared.Value
                )
            ),
        ];
    }

    public TestResult[] Counts(EventCounts counts, TestMethod model, params IReadOnlyList<GlobalStatistic> statistics)
    {
        counts.RequireSimulable(model);
        double[] populations = Vectors.Pick<double>(counts.Populations, weights.Derived.LocalOrder);
        (double[], double[]) sums = Simulate(new CountSource(populations, Vectors.Sum(counts.Events), model));
        return [.. statistics.Select(statistic => Rank(statistic, model, sums))];
    }

    public double[] MoranPermutations()
    {
        double[] draws = Simulate(new ShuffleSource(values.Z)).Cross;
        Vectors.Scale(draws, Scale(GlobalStatistic.Moran));
        return draws;
    }

    /// <summary>Ranks an observed value among random ones; those within the tolerance tie, and count on both sides.</summary>
    public static Tails Rank(double observed, ReadOnlySpan<double> draws, double tolerance)
    {
        int atLeast = 0;
        int atMost = 0;
        foreach (double draw in draws)
        {
            atLeast += draw >= observed - tolerance ? 1 : 0;
            atMost += draw <= observed + tolerance ? 1 : 0;
        }
        return Tails.FromCounts(atLeast, atMost, draws.Length);
    }

    internal static Message ResidualsAreNotExchangeable =>
        $"Regression residuals are correlated, so shuffling them gives wrong p-values. Use {Setting.Test.To(TestMethod.Exact)} or {Setting.Test.To(TestMethod.Normal)}.";

    private static int Direction(GlobalStatistic statistic) => statistic == GlobalStatistic.Geary ? -1 : 1;

    /// <summary>Every statistic is <see cref="Scale"/> × x'(form)x, with a form that is high for positive autocorrelation.</summary>
    private SymmetricMatrix Form(GlobalStatistic statistic) =>
        statistic == GlobalStatistic.Geary ? weights.Derived.Symmetric.NegativeLaplacian() : weights.Derived.Symmetric;

    private double Scale(GlobalStatistic statistic) =>
        statistic switch
        {
            GlobalStatistic.Moran => LinkedCount / (weights.TotalWeight * values.Count),
            GlobalStatistic.Geary => (1 - LinkedCount) / (weights.TotalWeight * values.Count),
            _ => 1 / GlobalMoments.PairProducts(LinkedInputs()),
        };

    private double[] Inputs(GlobalStatistic statistic)
    {
        if (statistic != GlobalStatistic.GetisOrd)
            return values.Z;
        values.RequireNonNegative();
        double largest = Vectors.MaxAbs(values.Raw);
        return Array.ConvertAll(values.Raw, value => value / largest);
    }

    private double[] LinkedInputs()
    {
        double[] linked = [.. Inputs(GlobalStatistic.GetisOrd).Where((_, area) => weights.Degree(area) > 0)];
        return linked.Count(value => value > 0) >= 2
            ? linked
            : throw new SpatialDataException(Code.InvalidValue, $"Getis-Ord G needs two or more positive values.");
    }

    private (double Expected, double Variance) Moments(GlobalStatistic statistic, TestMethod test)
    {
        if (values.AreResiduals)
        {
            (double mean, double variance) = QuadraticRatio.Moments(Form(statistic), values.Basis);
            double scale = Scale(statistic) * values.Count;
            return (scale * mean, scale * scale * variance);
        }
        var moments = new GlobalMoments(weights);
        double kurtosis = Vectors.PowerSum(values.Z, 4) / values.Count;
        return statistic switch
        {
            GlobalStatistic.Moran => moments.Moran(test == TestMethod.Normal ? null : kurtosis),
            GlobalStatistic.Geary => moments.Geary(test == TestMethod.Normal ? null : kurtosis),
            _ => moments.GetisOrd(LinkedInputs()),
        };
    }

    private (double[] Cross, double[] Squares) Simulate(IMapSource source)
    {
        double[] cross = new double[options.Permutations];
        double[] squares = new double[options.Permutations];
        LinkPass pass = weights.Derived.LinkPass;
        RandomMaps.Run(
            source,
            options,
            () => pass,
            (links, maps, first, used) =>
            {
                (Lanes crossLanes, Lanes squareLanes) = links.Sum(maps);
                RandomMaps.Store(crossLanes, cross, first, used);
                RandomMaps.Store(squareLanes, squares, first, used);
            }
        );
        return (cross, squares);
    }

    private TestResult Rank(GlobalStatistic statistic, TestMethod test, (double[] Cross, double[] Squares) sums)
    {
        double[] draws = [.. sums.Cross];
        if (statistic == GlobalStatistic.Geary)
            Vectors.AddScaled(draws, -1, sums.Squares);
        double scale = Scale(statistic);
        double observed = Form(statistic).QuadraticForm(Inputs(statistic));
        (double mean, double variance) = Vectors.Moments(draws);

        // The error of the summation, and that of the inputs, which grows like the statistic's standard deviation.
        double tolerance =
            statistic == GlobalStatistic.GetisOrd
                ? 1e-13 * observed
                : 1e-13 * sums.Squares.Max() + 4 * values.Resolution * weights.TotalWeight * Math.Sqrt(weights.Derived.RelativeSums.Item1);
        return Result(statistic, test, scale * observed, Rank(observed, draws, tolerance)) with
        {
            Expected = scale * mean,
            Variance = scale * scale * variance,
            Z = Math.Sqrt(variance) > tolerance ? (observed - mean) / Math.Sqrt(variance) : null,
            Permutations = options.Permutations,
            Seed = options.Seed,
        };
    }

    private TestResult Result(GlobalStatistic statistic, TestMethod test, double value, Tails tails) =>
        new()
        {
            Statistic = statistic,
            Test = test,
            Count = values.Count,
            Value = value,
            P = tails.P(options.Alternative),
            Alternative = options.Alternative,
        };
}
