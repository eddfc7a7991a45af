namespace SpatialAuto;

/// <summary>Moran's I between areas at one order of contiguity or in one band of distance.</summary>
/// <param name="From">The order, or the distance above which the band starts.</param>
/// <param name="To">The order again, or the distance at which the band ends.</param>
/// <param name="Pairs">The number of pairs of areas.</param>
/// <param name="Result">The test; null when the pairs are too few for one.</param>
/// <param name="AdjustedP">Its p-value adjusted for all the steps.</param>
public sealed record CorrelogramStep(double From, double To, int Pairs, TestResult? Result, double? AdjustedP)
{
    internal Deferred<CorrelogramStep>? AutoStep { get; init; }

    /// <summary>For a rank test of values with a real trend in size, the same step by the other rank test.</summary>
    internal Deferred<CorrelogramStep>? OtherRankStep { get; init; }

    /// <summary>If the data failed a check of the test's model, what <see cref="TestMethod.Auto"/> finds instead. It is computed on first use.</summary>
    public CorrelogramStep? GetAutoStep() => AutoStep?.Get();
}

/// <summary>Options of a <see cref="Correlogram"/>.</summary>
public sealed record CorrelogramOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public CorrelogramOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public CorrelogramOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not CorrelogramOptions same)
            return;
        Test = same.Test;
        VarianceModel = same.VarianceModel;
    }

    /// <summary>The test. When null: randomization, or for residuals normal.</summary>
    public TestMethod? Test
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The exact test's model. When null: sampling if reliability is given, otherwise equal.</summary>
    public VarianceModel? VarianceModel
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }
}

/// <summary>How autocorrelation fades with separation. Areas with no partner at a step are kept as islands, as in spdep.</summary>
public static class Correlogram
{
    private const int LargestAutomaticExact = 2_000;

    // On a map of more areas, the default bands reach less far, to keep the links affordable.
    private const double MostAreasAcross = 3_500;

    /// <summary>Moran's I between areas exactly 1, 2, … links apart in the sample's weights.</summary>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static IReadOnlyList<CorrelogramStep> ByOrder(StudySample sample, int orders, CorrelogramOptions? options = null)
    {
        Require.NotNull(sample);
        CheckSteps(orders);

        // In the plane, the k-th ring around an area holds about k times as many as the first.
        Step StepOf(int order) => new(order, order, run => Contiguity.AtOrder(sample.Weights, order, run));
        return Run(sample, [.. Enumerable.Range(1, orders).Select(StepOf)], options ?? new());
    }

    /// <summary>Moran's I in bands of equal width.</summary>
    /// <param name="sample">The variable.</param>
    /// <param name="space">Distances between the region's areas.</param>
    /// <param name="bands">The number of bands.</param>
    /// <param name="width">Their width. By default they reach half across the map, or on a large map about 20 million links.</param>
    /// <param name="options">The test.</param>
    /// <exception cref="SpatialDataException">The sample cannot be tested, or a band holds too many pairs.</exception>
    public static IReadOnlyList<CorrelogramStep> ByDistance(
        StudySample sample,
        NamedSpace space,
        int bands,
        double? width = null,
        CorrelogramOptions? options = null
    )
    {
        Require.NotNull(sample);
        Require.NotNull(space);
        CheckSteps(bands);
        InvalidOptionException.ThrowUnless(width is null or (> 0 and < 1e300), Code.InvalidOption, $"The band width must be positive.");
        int[] covered = [.. space.Areas];
        int[] positions = Array.ConvertAll(sample.Areas.ToArray(), area => Array.BinarySearch(covered, area));
        if (positions.Any(position => position < 0))
            throw new SpatialDataException(Code.InvalidValue, $"The space {space.Label} does not cover every area of the sample.");
        Space kept = space.Space.Subset(positions);
        double size = width ?? kept.Extent / 2 * Math.Min(1, MostAreasAcross / kept.Count) / bands;

        // The first band also holds the areas at distance 0. A ring's area grows with the odd numbers.
        Step StepOf(int band) =>
            new(band * size, (band + 1) * size, run => DistanceWeights.Ring(kept, band == 0 ? -1 : band * size, (band + 1) * size, run));
        return Run(sample, [.. Enumerable.Range(0, bands).Select(StepOf)], options ?? new());
    }

    private static void CheckSteps(int steps) =>
        InvalidOptionException.ThrowUnless(
            steps is >= 1 and <= 1000,
            Code.InvalidOption,
            $"A correlogram has from 1 to 1,000 orders or bands."
        );

    private static CorrelogramStep[] Run(StudySample sample, Step[] series, CorrelogramOptions options) =>
        sample.WithNames(() => Adjusted(sample, series, options, TestSteps(sample, series, options)));

    private static CorrelogramStep[] TestSteps(StudySample sample, Step[] series, CorrelogramOptions options)
    {
        TestMethod test = options.Test ?? (sample.Regression is null ? TestMethod.Randomization : TestMethod.Normal);
        int count = sample.Centered.Count;
        long allLinks = (long)count * (count - 1);

        // The far steps link many pairs, so an automatic exact test needs the dense route to be quick.
        var plan = new TestPlan<GlobalDefinition>(
            sample,
            [MoranDefinition.Instance],
            _ => [test],
            options.VarianceModel,
            () => count <= LargestAutomaticExact
        );
        plan.Announce(options);

        var steps = new CorrelogramStep[series.Length];
        foreach ((int index, Step step) in series.Index())
        {
            SpatialWeights weights = Policies.Styled(step.Build(options), sample.Style);
            bool isTestable = weights.Derived.LinkedCount >= 4 && weights.LinkCount < allLinks;
            TestResult? result = isTestable ? GlobalRunner.Run(sample, weights, plan, options)[0] : null;
            if (result?.Caveat is { } caveat)
                options.Warn(Code.InexactP, $"'{sample.Variable.Name:@variable}' at {step.To:G6}: {caveat}");
            steps[index] = new(step.From, step.To, weights.Derived.Symmetric.Columns.Length / 2, result, null);
        }
        return steps;
    }

    private static CorrelogramStep[] Adjusted(StudySample sample, Step[] series, CorrelogramOptions options, CorrelogramStep[] steps)
    {
        double[] adjusted = MultipleTesting.AdjustPresent([.. steps.Select(step => step.Result?.P ?? double.NaN)], options.Adjustment);
        Deferred<CorrelogramStep[]> By(TestMethod test) =>
            new(token => Run(sample, series, RunOptions.Afterward(options, token) with { Test = test }));
        TestMethod used = steps.FirstOrDefault(step => step.Result is not null)?.Result?.Test ?? default;
        Deferred<CorrelogramStep[]> autoSteps = By(TestMethod.Auto);
        Deferred<CorrelogramStep[]> otherSteps = By(used.OtherRankTest());
        CorrelogramStep Finished(CorrelogramStep step, int index) =>
            step.Result is null
                ? step
                : step with
                {
                    AdjustedP = adjusted[index],
                    AutoStep = step.Result.FailedChecks.Count > 0 ? autoSteps.Then(all => all[index]) : null,
                    OtherRankStep = step.Result.TrendIn is not null ? otherSteps.Then(all => all[index]) : null,
                };
        return [.. steps.Select(Finished)];
    }

    /// <summary>An order or band, and how to make its links.</summary>
    private sealed record Step(double From, double To, Func<RunOptions, SpatialWeights> Build);
}
