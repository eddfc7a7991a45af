namespace SpatialAuto;

/// <summary>The engine of the local tests: it draws, counts and adjusts for one statistic on one input.</summary>
internal sealed class LocalTests
{
    private const int AreasPerTask = 1024;

    // Redrawn areas stop when their tails hold this many draws among them. On maps of a few hundred areas none stops early.
    private const int TailDrawsOnMap = 2_000_000;

    private readonly LocalDefinition statistic;
    private readonly StatisticInput input;
    private readonly LocalOptions options;
    private readonly LocalNull moved;
    private readonly LocalCalculation calculation;
    private readonly Quadrants quadrants;

    public LocalTests(LocalDefinition statistic, StatisticInput input, LocalOptions? options)
    {
        this.statistic = statistic;
        this.input = input;
        this.options = options ?? new();
        moved = statistic.NullFor(this.options.Null);
        calculation = statistic.Bind(input, moved);
        quadrants = new(calculation, this.options.Quadrants, input.AtLimit);
    }

    /// <summary>One thread's test of an area that has neighbors.</summary>
    private delegate Tails AreaTest(int area);

    private SpatialWeights Weights => input.Weights;

    private int[] LinkedAreas => Vectors.Where(Weights.Count, IsTested);

    public LocalResults Analytic(TestMethod test)
    {
        var figures = new LocalFigures[Weights.Count];
        AreaTest CreateTest()
        {
            Func<int, LocalFigures> compute = calculation.CreateFigures();
            return area =>
            {
                figures[area] = compute(area);
                return calculation.AnalyticTails(area, figures[area]);
            };
        }
        return Finish(test, CreateTest, area => figures[area]);
    }

    /// <summary>The permutation test, which on scores is the rank test.</summary>
    public LocalResults Permutation()
    {
        AreaTest test =
            statistic.RedrawsNeighborhoods(Weights) ? calculation.DrawNeighborhoods(LinkedAreas, options).Of
            : moved == LocalNull.Total ? OnWholeMaps(RandomMapsOfValues())
            : input.Redraws is { } redraws ? OnRedrawnNeighbors(redraws)
            : OnDrawnNeighbors();
        return Finish(input.RandomTest, () => test, calculation.Figures);
    }

    public LocalResults Counts(EventCounts events, TestMethod model)
    {
        events.RequireSimulable(model);
        AreaTest test = NeighborhoodCounts.Suits(Weights)
            ? OnNeighborhoods(events, model)
            : OnWholeMaps(new CountSource(events.Populations, Vectors.Sum(events.Events), model));
        return Finish(model, () => test, area => LocalFigures.WithoutMoments(calculation.Figures(area).Value));
    }

    public LocalResults Exact(ErrorVariances? variances)
    {
        CenteredValues values = input.Values;
        variances ??= ErrorVariances.Equal(values.Count);
        Vectors.RequireLength(variances.Values.Length, values.Count, "variances");
        var table = new VarianceSums(variances.Values, values.Basis);
        double[] zScores = new double[values.Count];
        AreaTest CreateTest()
        {
            var star = new StarTail(Weights, values.Basis, variances.Values, table);
            return area =>
            {
                ExactTail? tail = star.Compute(area, calculation.StarProduct(area) / values.Count);
                zScores[area] = tail?.Z ?? double.NaN;
                return tail?.Tails ?? Tails.Tied;
            };
        }
        return Finish(
            TestMethod.Exact,
            CreateTest,
            area => LocalFigures.WithoutMoments(calculation.StarProduct(area), zScores[area]),
            variances
        );
    }

    private static double? Present(double value) => double.IsNaN(value) ? null : value;

    private bool IsTested(int area) => Weights.Degree(area) > 0 && calculation.Tests(area);

    private IMapSource RandomMapsOfValues() =>
        input.Redraws is { } redraws ? new RedrawSource(redraws, Vectors.Range(Weights.Count)) : new ShuffleSource(input.Values.Z);

    private AreaTest OnRedrawnNeighbors(ScoreRedraws redraws)
    {
        var stages = new StagedDraws(Weights.Count, options)
        {
            Settled = Math.Max(StagedDraws.FewestInTail, TailDrawsOnMap / Weights.Count),
        };
        Tails TailsOf(int area) => calculation.FromNeighborTails(area, stages.Of(area)).Toward(statistic.Direction);
        RedrawnNeighbors.Count(calculation, redraws, stages, LinkedAreas, TailsOf);
        return TailsOf;
    }

    private AreaTest OnWholeMaps(IMapSource source)
    {
        TailCounts counts = WholeMapTally.Count(calculation, source, options);
        return area => counts.Of(area, options.Permutations).Toward(statistic.Direction);
    }

    private AreaTest OnNeighborhoods(EventCounts events, TestMethod model)
    {
        StagedDraws stages = NeighborhoodCounts.Count(calculation, statistic.Direction, LinkedAreas, events, model, options);
        return area => stages.Of(area).Toward(statistic.Direction);
    }

    private AreaTest OnDrawnNeighbors()
    {
        int[] areas = LinkedAreas;
        var stages = new StagedDraws(Weights.Count, options);
        Tails TailsOf(int area) => calculation.FromNeighborTails(area, stages.Of(area)).Toward(statistic.Direction);

        // Sorted sums serve all areas at once, so there stopping would save nothing.
        bool staged =
            calculation is IRowStatistic
            || !Array.TrueForAll(areas, area => ConditionalPermutation.IsBySum(Weights, calculation.Term, area));
        stages.Run(
            areas,
            staged ? TestOptions.DefaultPermutations : options.Permutations,
            TailsOf,
            request =>
            {
                stages.Counts.Add(
                    calculation is IRowStatistic rows
                        ? ConditionalPermutation.Count(rows, Weights, request, options)
                        : ConditionalPermutation.Count(calculation.Lagged, Weights, calculation.Lags, calculation.Term, request, options)
                );
                foreach (int area in request.Areas)
                    stages.Draws[area] += request.Draws;
            }
        );
        return TailsOf;
    }

    /// <summary>Each area's p-value, NaN for an island, and whether it came from the upper tail.</summary>
    private (double[] P, bool[] IsUpper) TestAreas(Func<AreaTest> createTest, RunOptions run)
    {
        int count = Weights.Count;
        double[] p = new double[count];
        bool[] isUpper = new bool[count];
        Array.Fill(p, double.NaN);
        Work.For(
            (count + AreasPerTask - 1) / AreasPerTask,
            run,
            createTest,
            (test, task) =>
            {
                int end = Math.Min(count, (task + 1) * AreasPerTask);
                for (int area = task * AreasPerTask; area < end; area++)
                {
                    if (!IsTested(area))
                        continue;
                    // A zero among zeros can score above the mean, but that is no evidence of anything.
                    Tails tails = quadrants.IsOnWrongSide(area) && statistic.LabelsOwnValue ? Tails.Tied : test(area);
                    p[area] = tails.P(options.Alternative);
                    isUpper[area] = tails.IsUpper(options.Alternative);
                }
            }
        );
        return (p, isUpper);
    }

    private LocalResults Finish(
        TestMethod test,
        Func<AreaTest> createTest,
        Func<int, LocalFigures> figuresOf,
        ErrorVariances? variances = null
    )
    {
        input.WarnIfNotRequested(test, options);

        // Only the exact test does its work here; the others have already shown their progress.
        (double[] p, bool[] isUpper) = TestAreas(createTest, test == TestMethod.Exact ? options : options with { Progress = null });
        double[] adjusted = MultipleTesting.AdjustPresent(p, options.Adjustment);
        double[] tested = input.Values.Raw;
        Cluster ClusterOf(int area) =>
            adjusted[area] < options.Alpha ? statistic.ClusterOf(isUpper[area], quadrants.Of(area)) : Cluster.NotSignificant;
        int[] SignificantAreas() => Vectors.Where(Weights.Count, area => adjusted[area] < options.Alpha);
        var places = new Lazy<int[]>(
            () =>
                ClusterGroups.Of(
                    Weights,
                    SignificantAreas(),
                    (first, second) =>
                        ClusterOf(first) == ClusterOf(second) && calculation.CategoryOf(first) == calculation.CategoryOf(second)
                )
        );
        LocalResult Row(int area)
        {
            var own = new LocalResult
            {
                X = tested[area],
                Raw = tested[area],
                Category = calculation.CategoryOf(area),
                Neighbors = Weights.Degree(area),
            };
            if (!IsTested(area))
                return own with { Cluster = own.Neighbors == 0 ? Cluster.Isolated : Cluster.NotSignificant };
            LocalFigures figures = figuresOf(area);
            Quadrant? quadrant = quadrants.Of(area);
            return own with
            {
                Lag = quadrant is null ? null : quadrants.RawLags[area],
                Value = Present(figures.Value),
                Expected = Present(figures.Expected),
                Variance = Present(figures.Variance),
                Z = Present(figures.Z),
                P = p[area],
                AdjustedP = adjusted[area],
                Quadrant = quadrant,
                Cluster = ClusterOf(area),
                ClusterId = adjusted[area] < options.Alpha ? places.Value[area] : null,
            };
        }
        return new(Weights.Count, Row)
        {
            Statistic = statistic.Statistic,
            Test = test,
            Options = options with { Progress = null, CancellationToken = default, OnNotice = null },
            Variances = variances,
            Tested = p.Length - p.AsSpan().Count(double.NaN),
            Definition = statistic,
            SignificantBeforeAdjustment = CountSignificant(p),
            Significant = CountSignificant(adjusted),
            SignificantClusters = () => Array.ConvertAll(SignificantAreas(), ClusterOf),
            SmallestP = Math.Min(1, Vectors.ExtremesOf(p).Low),
            SmallestAdjustedP = Math.Min(1, Vectors.ExtremesOf(adjusted).Low),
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
