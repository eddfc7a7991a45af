namespace SpatialAuto;

/// <summary>The engine of the global tests on one input. Statistics that can share random maps do.</summary>
internal sealed class GlobalTests(StatisticInput input, TestOptions? options)
{
    private readonly TestOptions options = options ?? new();
    private readonly Dictionary<MapsAndPass, double[][]> drawn = [];
    private readonly Dictionary<TestMethod, CountSource> countSources = [];

    public GlobalTests(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options)
        : this(new(new(values), weights), options) { }

    public GlobalTests(RegressionFit regression, SpatialWeights weights, TestOptions? options)
        : this(new(Require.NotNull(regression).Centered, weights), options) { }

    /// <summary>All the statistics that will be tested, so that one pass can take the sums for all.</summary>
    public IReadOnlyList<GlobalDefinition> Planned { get; init; } = [];

    /// <summary>May supply a pass's sums over a statistic's shuffles, from work that it shares with other inputs.</summary>
    public Func<GlobalDefinition, ShuffleSource, IMapPass, double[][]?>? SharedSums { get; init; }

    public double Value(GlobalDefinition statistic) => statistic.Bind(input).Value;

    /// <summary>Every row of a statistic, by a test that needs nothing but the input.</summary>
    public TestResult[] Rows(GlobalDefinition statistic, TestMethod test)
    {
        TestResult Test(GlobalCalculation row) =>
            statistic.OwnTest is not null ? Direct(statistic, row, test)
            : test.IsRandom() ? Compare(statistic, test, Draw(statistic, row, row.Shuffles))
            : Analytic(statistic, row, test);
        return [.. statistic.BindRows(input).Select(row => Test(row) with { Pair = row.Pair })];
    }

    public TestResult Analytic(GlobalDefinition statistic, TestMethod test) => Analytic(statistic, statistic.Bind(input), test);

    private TestResult Direct(GlobalDefinition statistic, GlobalCalculation calculation, TestMethod test)
    {
        DirectTest direct = calculation.Test(options);
        TestResult result = Result(statistic, test, calculation.Value, direct.Tails) with
        {
            DegreesOfFreedom = direct.DegreesOfFreedom,
            Z = direct.Z,
            Caveat = direct.Caveat,
        };
        return direct.IsUpperOnly
            ? result with
            {
                P = direct.Tails.Greater,
                Alternative = Alternative.Greater,
                IsUpperTail = true,
            }
            : result;
    }

    private TestResult Analytic(GlobalDefinition statistic, GlobalCalculation calculation, TestMethod test)
    {
        double value = calculation.Value;
        (double expected, double variance, double noise) = calculation.Moments(test);
        if (!(variance > noise))
        {
            return Result(statistic, test, value, Tails.Tied) with
            {
                Expected = expected,
                Variance = 0,
                Caveat =
                    $"The {Labels.Of(test)} variance of {calculation.Pair ?? statistic.Label} is not positive here, so its p-value is set to 1.",
            };
        }
        double z = (calculation.Direction ?? statistic.Direction) * (value - expected) / Math.Sqrt(variance);
        return Result(statistic, test, value, Tails.FromZ(z)) with { Expected = expected, Variance = variance, Z = z };
    }

    public TestResult Exact(GlobalDefinition statistic, ErrorVariances? variances, ExactRoute route = ExactRoute.Automatic)
    {
        variances ??= ErrorVariances.Equal(input.Values.Count);
        Vectors.RequireLength(variances.Values.Length, input.Values.Count, "variances");
        GlobalCalculation calculation = statistic.Bind(input);
        ExactTail tail = QuadraticRatio.Tail(
            calculation.RatioForm,
            input.Weights,
            input.Values,
            variances.Values,
            options,
            options.FullPrecision ? QuadraticRatio.RouteFor(input.Weights, fullPrecision: true) : route
        );
        return Result(statistic, TestMethod.Exact, calculation.Value, tail.Tails) with
        {
            Z = tail.Z,
            VarianceModel = variances.Model,
            Floor = variances.Model == VarianceModel.Fitted ? variances.Floor : null,
            Caveat = tail.Caveat,
            Accuracy = tail.Approximation,
        };
    }

    /// <summary>The permutation test, which on scores is the rank test.</summary>
    public TestResult Permutation(GlobalDefinition statistic) => Compare(statistic, input.RandomTest, Shuffle(statistic));

    public double[] PermutationDistribution(GlobalDefinition statistic)
    {
        DrawnSums sums = Shuffle(statistic);
        return Array.ConvertAll(sums.Draws, draw => draw * sums.Scale);
    }

    public TestResult Counts(GlobalDefinition statistic, EventCounts counts, TestMethod model)
    {
        if (!countSources.TryGetValue(model, out CountSource? source))
        {
            counts.RequireSimulable(model);
            double[] populations = Vectors.Pick<double>(counts.Populations, input.Weights.Derived.LocalOrder);
            source = new(populations, Vectors.Sum(counts.Events), model);
            countSources[model] = source;
        }
        return Compare(statistic, model, Draw(statistic, statistic.Bind(input), source));
    }

    private DrawnSums Shuffle(GlobalDefinition statistic)
    {
        GlobalCalculation calculation = statistic.Bind(input);
        return Draw(statistic, calculation, calculation.Shuffles);
    }

    private DrawnSums Draw(GlobalDefinition statistic, GlobalCalculation calculation, IMapSource source)
    {
        IMapPass pass = calculation.Pass;
        bool Needs(GlobalCalculation other, IMapPass fuller) => other.Pass == fuller && other.Shuffles.Equals(calculation.Shuffles);
        if (pass.Fuller is { } fuller && Planned.Any(other => other != statistic && Needs(other.Bind(input), fuller)))
            pass = fuller;
        if (!drawn.TryGetValue(new(source, pass), out double[][]? sums))
        {
            sums = source is ShuffleSource shuffles ? SharedSums?.Invoke(statistic, shuffles, pass) : null;
            sums ??= RandomMaps.Sums(source, pass, options);
            drawn[new(source, pass)] = sums;
        }
        return calculation.Draws(sums);
    }

    private TestResult Compare(GlobalDefinition statistic, TestMethod test, DrawnSums sums)
    {
        (double mean, double variance) = Vectors.Moments(sums.Draws);
        double deviation = Math.Sqrt(variance);
        return Result(statistic, test, sums.Scale * sums.Observed, Tails.Among(sums.Observed, sums.Draws, sums.Tolerance)) with
        {
            Expected = sums.Scale * mean,
            Variance = sums.Scale * sums.Scale * variance,
            Z = deviation > sums.Tolerance ? (sums.Observed - mean) / deviation : null,
            Permutations = options.Permutations,
            Seed = options.Seed,
        };
    }

    private TestResult Result(GlobalDefinition statistic, TestMethod test, double value, Tails tails)
    {
        input.WarnIfNotRequested(test, options);
        return new()
        {
            Statistic = statistic.Statistic,
            Test = test,
            Count = input.Values.Count,
            Value = value,
            P = tails.P(options.Alternative),
            Alternative = options.Alternative,
            IsUpperTail = tails.IsUpper(options.Alternative),
        };
    }

    private sealed record MapsAndPass(IMapSource Source, IMapPass Pass);
}
