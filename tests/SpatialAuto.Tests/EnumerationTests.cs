namespace SpatialAuto.Tests;

/// <summary>Permutation p-values and analytic moments against every arrangement of a small map.</summary>
public class EnumerationTests
{
    private const int Draws = 99_999;

    public static TheoryData<double[], string> Maps =>
        new()
        {
            { [3.1, 0.4, 1.5, 9.2, 6.5, 3.5], "rook" },
            { [1, 0, 0, 1, 0, 0, 1, 0], "rook" },
            { [0.1, 0.2, 0.3, 0.3, 0.1, 0.4, 0.7], "unequal" },
            { [0.1, 0.2, 0.3, 0.3, 0.1, 0.2], "star" },
        };

    // Written from the textbook formulas. A statistic that is not here is enumerated with its own observed value.
    private static readonly Dictionary<GlobalStatistic, Func<double[], SpatialWeights, double>> PlainGlobal = new()
    {
        [GlobalStatistic.Moran] = Dense.Moran,
        [GlobalStatistic.Geary] = Dense.Geary,
        [GlobalStatistic.GetisOrd] = Dense.GlobalG,
    };

    private static readonly Dictionary<LocalStatistic, Func<double[], SpatialWeights, int, double>> PlainLocal = new()
    {
        [LocalStatistic.Moran] = Dense.LocalMoran,
        [LocalStatistic.Geary] = Dense.LocalGeary,
        [LocalStatistic.G] = Dense.LocalG,
        [LocalStatistic.Losh] = Dense.Losh,
    };

    [Fact]
    public void TheRegistriesHoldEveryStatistic()
    {
        Assert.Equal(Enum.GetValues<GlobalStatistic>(), GlobalRegistry.All.Select(definition => definition.Statistic).Distinct());
        Assert.Equal(Enum.GetValues<LocalStatistic>(), LocalRegistry.All.Select(definition => definition.Statistic).Distinct());
    }

    [Theory, MemberData(nameof(Maps))]
    public void GlobalTestsMatch(double[] x, string kind)
    {
        SpatialWeights weights = Weights(kind, x.Length);
        double[][] all = [.. Cases.Arrangements(x)];
        foreach (GlobalDefinition statistic in GlobalRegistry.All.Where(each => each.Tests.Contains(TestMethod.Permutation)))
        {
            StatisticInput Input(double[] map) => InputOf(statistic, map, weights);
            TestResult[] Rows(TestMethod test, Alternative alternative) =>
                new GlobalTests(Input(x), new() { Alternative = alternative, Permutations = Draws }).Rows(statistic, test);
            double[] Values(double[] map) =>
                PlainGlobal.TryGetValue(statistic.Statistic, out var plain)
                    ? [plain(map, weights)]
                    : [.. statistic.BindRows(Input(map)).Select(row => row.Value)];
            double[][] outcomes = [.. all.Select(Values)];
            TestResult[] upper = Rows(TestMethod.Permutation, Alternative.Greater);
            TestResult[] lower = Rows(TestMethod.Permutation, Alternative.Less);
            TestResult[] moments = statistic.Tests.Contains(TestMethod.Randomization) ? Rows(TestMethod.Randomization, default) : null;
            foreach ((int row, GlobalCalculation calculation) in statistic.BindRows(Input(x)).Index())
            {
                AssertMatches(
                    [.. outcomes.Select(values => values[row])],
                    Values(x)[row],
                    (calculation.Direction ?? statistic.Direction) < 0,
                    (upper[row].Value, moments?[row].Expected, moments?[row].Variance),
                    upper[row].P,
                    lower[row].P
                );
            }
        }
    }

    [Theory, MemberData(nameof(Maps))]
    public void LocalTestsMatch(double[] x, string kind)
    {
        SpatialWeights given = Weights(kind, x.Length);
        double[][] all = [.. Cases.Arrangements(x)];
        foreach (
            (LocalDefinition statistic, LocalNull moved) in LocalRegistry.All.SelectMany(each => each.Nulls.Select(moved => (each, moved)))
        )
        {
            // The hypergeometric test counts neighbors, whatever their weights.
            bool isExact = statistic.OwnTest is not null;
            SpatialWeights weights = isExact ? given.Binary() : given;
            LocalResults Run(Alternative alternative)
            {
                var tests = new LocalTests(
                    statistic,
                    InputOf(statistic, x, weights),
                    new()
                    {
                        Alternative = alternative,
                        Permutations = Draws,
                        Null = moved,
                    }
                );
                return isExact ? tests.Analytic(statistic.OwnTest.Value) : tests.Permutation();
            }
            LocalResults upper = Run(Alternative.Greater);
            LocalResults lower = Run(Alternative.Less);
            for (int area = 0; area < x.Length; area += x.Length / 3)
            {
                double Value(double[] map) =>
                    statistic.Input == InputKind.OneColumn && PlainLocal.TryGetValue(statistic.Statistic, out var plain)
                        ? plain(map, weights, area)
                        : statistic.Bind(InputOf(statistic, map, weights), moved).Figures(area).Value;
                double[] outcomes = [.. all.Where(map => moved == LocalNull.Total || map[area] == x[area]).Select(Value)];
                LocalResult own = upper[area];
                AssertMatches(
                    outcomes,
                    Value(x),
                    statistic.Direction < 0,
                    statistic.HasPermutationMoments ? (own.Value, own.Expected, own.Variance) : (own.Value, null, null),
                    own.P,
                    lower[area].P
                );
            }
        }
    }

    [Fact]
    public void ShufflesAreUniformAndIndependent()
    {
        const int Maps = 48_000;
        var source = new ShuffleSource([0, 1, 2, 3]);
        var batch = new Numerics.LaneBuffer(4);
        List<int> codes = [];
        for (int first = 0; first < Maps; first += 8)
        {
            source.Draw(7, first, batch.Vectors);
            codes.AddRange(
                Enumerable.Range(0, 8).Select(lane => Enumerable.Range(0, 4).Sum(area => (int)batch.Vectors[area][lane] << (2 * area)))
            );
        }
        Assert.Equal(24, codes.Distinct().Count());
        Assert.All(codes.CountBy(code => code), tally => Check.Share(1.0 / 24, (double)tally.Value / Maps, Maps));
        Check.Share(1.0 / 24, codes.Zip(codes.Skip(1)).Average(pair => pair.First == pair.Second ? 1.0 : 0), Maps);
    }

    [Fact]
    public void IfEveryDrawTiesThenPIsOne()
    {
        var ring = SpatialWeights
            .FromLinks(7, Cases.Mutual(Enumerable.Range(0, 7).Select(area => new Link(area, (area + 1) % 7))))
            .RowStandardized();
        double[] x = [0.3, 0, 0, 0, 0, 0, 0];
        foreach (Alternative alternative in Enum.GetValues<Alternative>())
        {
            Assert.Equal(1, Moran.PermutationTest(x, ring, new() { Alternative = alternative }).P);
            Assert.Equal(1, Geary.RandomizationTest(x, ring, new() { Alternative = alternative }).P);
            Assert.Equal(1, LocalMoran.PermutationTest(x, ring, new() { Alternative = alternative })[0].P);
        }
    }

    /// <summary>Further columns and categories are functions of the value, so that they move with it.</summary>
    private static StatisticInput InputOf(StatisticDefinition statistic, double[] x, SpatialWeights weights) =>
        statistic.Input switch
        {
            InputKind.SeveralColumns => StatisticInput.OfPair(x, [.. x.Select(value => Math.Sin(9 * value))], weights),
            InputKind.Categories => StatisticInput.OfCategories([.. x.Select(value => $"{value}")], weights),
            _ => new(new(x), weights),
        };

    private static SpatialWeights Weights(string kind, int n) =>
        kind switch
        {
            "rook" => Contiguity.RookGrid(n / 2, 2).RowStandardized(),
            "star" => SpatialWeights.FromLinks(
                n,
                Cases.Mutual([.. Enumerable.Range(1, n - 1).Select(area => new Link(0, area)), new(2, 4)])
            ),
            _ => new Random(1).Irregular(n),
        };

    private static void AssertMatches(
        double[] outcomes,
        double observed,
        bool lowIsPositive,
        (double? Value, double? Expected, double? Variance) figures,
        double? greater,
        double? less
    )
    {
        double mean = outcomes.Average();
        double above = outcomes.Average(value => value >= observed - 1e-10 ? 1.0 : 0);
        double below = outcomes.Average(value => value <= observed + 1e-10 ? 1.0 : 0);
        Check.Close(observed, figures.Value, 1e-12, 1e-14);
        Check.Share(lowIsPositive ? below : above, greater, Draws);
        Check.Share(lowIsPositive ? above : below, less, Draws);
        if (figures.Expected is null)
            return;
        Check.Close(mean, figures.Expected, 1e-10, 1e-13);
        Check.Close(outcomes.Average(value => (value - mean) * (value - mean)), figures.Variance, 1e-10, 1e-13);
    }
}
