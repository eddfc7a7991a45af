using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>The tests of one local statistic, on one set of values and weights.</summary>
internal sealed class LocalTests
{
    private const int AreasPerTask = 1024;

    private readonly LocalStatistic statistic;
    private readonly CenteredValues values;
    private readonly SpatialWeights weights;
    private readonly LocalOptions options;
    private readonly LocalFormulas formulas;

    public LocalTests(LocalStatistic statistic, CenteredValues values, SpatialWeights weights, LocalOptions? options)
    {
        weights.Derived.RequireTestable(values.Count);
        this.statistic = statistic;
        this.values = values;
        this.weights = weights;
        this.options = options ?? new();
        InvalidOptionException.ThrowUnless(
            this.options.Null == LocalNull.Conditional || statistic is not (LocalStatistic.G or LocalStatistic.GStar),
            Code.ConflictingOptions,
            $"{Setting.Null.To(LocalNull.Total)} applies to local Moran and local Geary, not to G."
        );
        formulas = new(statistic, values, weights, this.options.Null);
    }

    public LocalResults Analytic(TestMethod test)
    {
        var figures = new LocalFigures[values.Count];
        return Finish(
            test,
            area => figures[area],
            () =>
            {
                StarForm? form = values.AreResiduals ? new(weights, values.Basis) : null;
                return area =>
                {
                    figures[area] = form is null ? formulas.Compute(area) : formulas.ResidualMoran(area, form);
                    return statistic == LocalStatistic.Losh ? ChiSquareTails(figures[area]) : Tails.FromZ(figures[area].Z);
                };
            }
        );
    }

    public LocalResults Permutation()
    {
        bool wholeMap = statistic == LocalStatistic.Losh || options.Null == LocalNull.Total;
        TailCounts counts = wholeMap
            ? CountOnWholeMaps(new ShuffleSource(values.Z))
            : ConditionalPermutation.Count(values, weights, formulas.Lags, statistic == LocalStatistic.Geary, options);
        return Finish(
            TestMethod.Permutation,
            formulas.Compute,
            () =>
                area =>
                {
                    if (statistic != LocalStatistic.Moran || wholeMap)
                        return Oriented(counts, area);

                    // The conditional counts are of the lag, which local Moran multiplies by the area's own value.
                    Tails tails = counts.Of(area, options.Permutations);
                    return Math.Abs(values.Z[area]) <= values.Resolution ? Tails.Tied
                        : values.Z[area] > 0 ? tails
                        : tails.Flipped;
                }
        );
    }

    public LocalResults Counts(EventCounts events, TestMethod model)
    {
        events.RequireSimulable(model);
        TailCounts counts = CountOnWholeMaps(new CountSource(events.Populations, Vectors.Sum(events.Events), model));
        return Finish(
            model,
            area => new(formulas.Compute(area).Value, double.NaN, double.NaN, double.NaN),
            () => area => Oriented(counts, area)
        );
    }

    public LocalResults Exact(ErrorVariances? variances)
    {
        variances ??= ErrorVariances.Equal(values.Count);
        Vectors.RequireLength(variances.Values.Length, values.Count, "variances");
        var table = new VarianceSums(variances.Values, values.Basis);
        double[] scores = new double[values.Count];
        double Value(int area) => values.Z[area] * formulas.Lags[area];
        return Finish(
            TestMethod.Exact,
            area => new(Value(area), double.NaN, double.NaN, scores[area]),
            () =>
            {
                var star = new StarTail(weights, values.Basis, variances.Values, table);
                return area =>
                {
                    ExactTail? tail = star.Compute(area, Value(area) / values.Count);
                    scores[area] = tail?.Z ?? double.NaN;
                    return tail?.Tails ?? Tails.Tied;
                };
            },
            variances
        );
    }

    /// <summary>A low local Geary is positive association.</summary>
    private Tails Oriented(TailCounts counts, int area) =>
        statistic == LocalStatistic.Geary ? counts.Of(area, options.Permutations).Flipped : counts.Of(area, options.Permutations);

    private static Tails ChiSquareTails(LocalFigures figures)
    {
        if (!(figures.Variance > 0))
            return Tails.Tied;

        // 2H / variance is taken as chi-square with 2 / variance degrees of freedom.
        double shape = 1 / figures.Variance;
        double x = figures.Value * shape;
        return new(SpecialFunctions.GammaUpperRegularized(shape, x), SpecialFunctions.GammaLowerRegularized(shape, x));
    }

    private TailCounts CountOnWholeMaps(IMapSource source)
    {
        double[] observed = Array.ConvertAll(
            Vectors.Range(values.Count),
            area => weights.Degree(area) == 0 ? 0 : formulas.Compute(area).Value
        );
        return WholeMapTally.Count(statistic, values, weights, observed, source, options);
    }

    /// <summary>Tests every area that has neighbors, each thread with its own tester, and adjusts the p-values.</summary>
    private LocalResults Finish(
        TestMethod test,
        Func<int, LocalFigures> figuresOf,
        Func<Func<int, Tails>> createTester,
        ErrorVariances? variances = null
    )
    {
        int n = values.Count;
        double[] p = new double[n];
        bool[] upperIsSmaller = new bool[n];
        Work.For(
            (n + AreasPerTask - 1) / AreasPerTask,
            test == TestMethod.Exact ? options : options with { Progress = null },
            createTester,
            (tester, task) =>
            {
                for (int area = task * AreasPerTask; area < Math.Min(n, (task + 1) * AreasPerTask); area++)
                {
                    p[area] = double.NaN;
                    if (weights.Degree(area) == 0)
                        continue;
                    Tails tails = tester(area);
                    p[area] = tails.P(options.Alternative);
                    upperIsSmaller[area] = tails.Greater < tails.Less;
                }
            }
        );

        double[] adjusted = MultipleTesting.AdjustPresent(p, options.Adjustment);
        var labels = new ClusterLabels(statistic, values, weights, formulas.Lags, options.Quadrants);
        static double? Present(double value) => double.IsNaN(value) ? null : value;
        LocalResult Row(int area)
        {
            if (weights.Degree(area) == 0)
                return new() { X = values.Raw[area], Cluster = Cluster.Isolated };
            LocalFigures figures = figuresOf(area);
            bool isPositive = double.IsNaN(figures.Z) ? upperIsSmaller[area] : figures.Z > 0;
            return new()
            {
                X = values.Raw[area],
                Lag = labels.RawLags[area],
                Neighbors = weights.Degree(area),
                Value = Present(figures.Value),
                Expected = Present(figures.Expected),
                Variance = Present(figures.Variance),
                Z = Present(figures.Z),
                P = p[area],
                AdjustedP = adjusted[area],
                Quadrant = labels.QuadrantOf(area),
                Cluster = adjusted[area] < options.Alpha ? labels.ClusterOf(area, isPositive) : Cluster.NotSignificant,
            };
        }
        return new(n, Row)
        {
            Statistic = statistic,
            Test = test,
            Options = options with { Progress = null, CancellationToken = default, OnNotice = null },
            Variances = variances,
            Tested = weights.Derived.LinkedCount,
            SignificantBeforeAdjustment = CountSignificant(p),
            Significant = CountSignificant(adjusted),
        };
    }

    private int CountSignificant(double[] pValues)
    {
        int count = 0;
        foreach (double p in pValues)
            count += p < options.Alpha ? 1 : 0;
        return count;
    }
}
