using MathNet.Numerics;

namespace SpatialAuto.Tests;

/// <summary>The scan against a plain search of every window on every possible map.</summary>
public class ScanTests
{
    private const int Draws = 40_000;

    private static readonly double[] X = [0, 1, 2.2, 0.1, 1.3, 2.1];
    private static readonly double[] Y = [0, 0.1, 0, 1.2, 1, 1.4];

    public static TheoryData<TestMethod, ScanDirection> Kinds
    {
        get
        {
            TheoryData<TestMethod, ScanDirection> kinds = [];
            foreach (TestMethod test in ScanOptions.Tests.Where(test => test != TestMethod.Auto))
                Array.ForEach(Enum.GetValues<ScanDirection>(), direction => kinds.Add(test, direction));
            return kinds;
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void OnATinyMapEveryTestAgreesWithFullEnumeration(TestMethod test, ScanDirection direction)
    {
        bool isOfCounts = test is TestMethod.Poisson or TestMethod.Binomial;
        double[] people = [4, 6, 3, 7, 5, 8];
        double[] values = isOfCounts ? [3, 2, 0, 1, 1, 0] : [9, 7.5, 1, 4, 5, 0.5];
        Variable variable = isOfCounts
            ? new("v", values) { Per = new("people", people) }
            : new("v", values) { Populations = new("people", people) };
        StudySample sample = Points(X, Y).Select(variable);
        ScanRegion found = ScanAnalysis
            .Run(
                sample,
                new()
                {
                    Test = test,
                    Direction = direction,
                    MaxShare = 0.5,
                    Permutations = Draws,
                }
            )
            .Regions[0];

        double[] observed = test.IsRanked() ? SizeMatchedRanks.Scores(values, ErrorVariances.FromPopulation(people)) : values;
        Assert.False(sample.Scores.HasTrend);
        double[] emphases = test.IsRanked()
            ? [.. sample.Scores.Noise.Variances.Select(variance => 1 / Math.Sqrt(variance))]
            : [1, 1, 1, 1, 1, 1];
        double Best(double[] map) =>
            Windows(X, Y, isOfCounts ? people : [1, 1, 1, 1, 1, 1], 0.5)
                .Max(window => isOfCounts ? Kulldorff(map, people, window, test, direction) : Z(map, emphases, window, direction));
        IEnumerable<(double[] Map, double Chance)> maps = isOfCounts
            ? CountMaps(people, 7, test)
            : Arrangements(observed).Select(map => (map, 1.0 / 720));
        Check.Close(Best(observed), found.Statistic, 1e-6);
        Check.Share(maps.Where(each => Best(each.Map) >= Best(observed) - 1e-9).Sum(each => each.Chance), found.P, Draws);
    }

    [Theory]
    [InlineData(TestMethod.Poisson), InlineData(TestMethod.Binomial)]
    public void TheBoundsSkipNoBestWindowOfARandomMap(TestMethod test)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            double[] Column(Func<double> draw) => [.. Enumerable.Range(0, 120).Select(_ => draw())];

            // Whole coordinates make many distances equal, and put some points at one place.
            double[] x = Column(() => random.Next(25));
            double[] y = Column(() => random.Next(25));
            double[] people = Column(() => random.Next(1, 300));
            double[] events = [.. people.Select(size => Math.Floor(size * random.NextDouble() * (seed % 2 == 0 ? 0.02 : 1)))];
            var options = new ScanOptions { Permutations = 40, MaxShare = 0.4 };
            var direction = (ScanDirection)(seed % 3);
            var ground = new ScanGround(Points(x, y).Select(new("v", events)), byLinks: false);
            double[] BySlot(double[] column) => Array.ConvertAll(ground.AreaOfSlot, area => column[area]);
            (x, y, people, events) = (BySlot(x), BySlot(y), BySlot(people), BySlot(events));
            var statistic = new CountScan(events, people, test, direction);
            var windows = new ScanWindows(ground, statistic, options);
            int[][] all = [.. Windows(x, y, people, 0.4)];
            IEnumerable<int[]> built = windows.Centers.SelectMany(center =>
                center.Slots.Select((_, last) => center.Slots[..(last + 1)]).Where(window => center.Scales[window.Length - 1] > 0)
            );
            Assert.Equal(all.Select(window => window.Order()), built.Select(window => window.Order()));

            double[] maxima = ScanMaxima.Draw(windows, statistic, options);
            for (int draw = 0; draw < maxima.Length; draw += 7)
            {
                var rng = new Numerics.Rng(options.Seed, Numerics.RandomStream.Maps, draw);
                double[] map = new double[120];
                new CountSource(people, events.Sum(), test).DrawCounts(ref rng, map);
                Check.Close(all.Max(window => Kulldorff(map, people, window, test, direction)), maxima[draw], 1e-9);
            }
        }
    }

    [Fact]
    public void ALargeMapUsesFewerCentersAndStillFindsItsRegionOnAnyThreads()
    {
        var random = new Random(1);
        double[] x = [.. Enumerable.Range(0, 6000).Select(_ => random.NextDouble())];
        double[] y = [.. x.Select(_ => random.NextDouble())];
        bool IsRaised(int area) => double.Hypot(x[area] - 0.3, y[area] - 0.6) < 0.12;
        StudySample sample = Points(x, y)
            .Select(new("v", random.Normals(6000).Select((z, area) => z + (IsRaised(area) ? 1 : 0)).ToArray()));
        List<Notice> notices = [];
        ScanRegion found = ScanAnalysis
            .Run(
                sample,
                new()
                {
                    Permutations = 99,
                    Threads = 1,
                    OnNotice = notices.Add,
                }
            )
            .Regions[0];
        Assert.Equal(found, ScanAnalysis.Run(sample, new() { Permutations = 99, Threads = 5 }).Regions[0]);
        Assert.Contains(notices, notice => notice.Code == "windows-limited");
        Assert.InRange(found.Areas.Count(IsRaised), 0.8 * Math.Max(found.Areas.Count, Enumerable.Range(0, 6000).Count(IsRaised)), 6000);
    }

    [Fact]
    public void ARegionThatAStrongerOneHidesIsFoundOnceThatIsRemoved()
    {
        double[] x = [.. Enumerable.Range(0, 100).Select(cell => cell % 10.0)];
        double[] y = [.. Enumerable.Range(0, 100).Select(cell => Math.Floor(cell / 10.0))];
        double Rise(int cell) =>
            x[cell] + y[cell] < 6 ? 20
            : x[cell] + y[cell] > 15 ? 10
            : 0;
        double[] values = [.. new Random(1).Normals(100).Select((z, cell) => z + Rise(cell))];
        ScanResults results = ScanAnalysis.Run(
            Points(x, y).Select(new("v", values)),
            new() { Direction = ScanDirection.High, Permutations = 999 }
        );
        Assert.Equal([20, 10], results.Regions.Select(region => Rise(region.Center)));
        Assert.Empty(results.Regions[0].Areas.Intersect(results.Regions[1].Areas));
    }

    [Fact]
    public void WithoutDistancesWindowsGrowByWholeRings()
    {
        int[] raised = [33, 34, 35, 43, 44, 45, 53, 54, 55];
        double[] values = [.. new Random(1).Normals(100).Select((z, area) => z + (raised.Contains(area) ? 9 : 0))];
        ScanRegion found = ScanAnalysis.Run(Cases.Grid(10, 10).Select(new("v", values)), new() { Permutations = 99 }).Regions[0];
        Assert.Equal(raised, found.Areas.Order());
        Assert.Equal(44, found.Center);
    }

    private static StudyRegion Points(double[] x, double[] y) =>
        new(
            [.. x.Select((_, area) => $"{area}")],
            SpatialWeights.FromLinks(x.Length, []),
            new() { Islands = IslandPolicy.Keep, Space = () => PointSpace.FromCoordinates(x, y) }
        );

    private static IEnumerable<int[]> Windows(double[] x, double[] y, double[] sizes, double share) =>
        from center in Enumerable.Range(0, x.Length)
        let order = Enumerable
            .Range(0, x.Length)
            .OrderBy(area => (area != center, Math.Pow(x[area] - x[center], 2) + Math.Pow(y[area] - y[center], 2), x[area], y[area]))
            .ToArray()
        from length in Enumerable.Range(1, x.Length).TakeWhile(length => order[..length].Sum(area => sizes[area]) <= share * sizes.Sum())
        let last = order[length - 1]
        where length == x.Length || (x[order[length]], y[order[length]]) != (x[last], y[last])
        select order[..length];

    private static double Kulldorff(double[] events, double[] people, int[] window, TestMethod test, ScanDirection direction)
    {
        static double Term(double count, double size) => count > 0 ? count * Math.Log(count / size) : 0;
        static double Binomial(double count, double size) => Term(count, size) + Term(size - count, size);
        double cases = events.Sum();
        double inside = window.Sum(area => events[area]);
        double size = window.Sum(area => people[area]);
        double expected = cases * size / people.Sum();
        if (inside > expected ? direction == ScanDirection.Low || inside < 2 : direction == ScanDirection.High)
            return 0;
        return test == TestMethod.Poisson
            ? Term(inside, expected) + Term(cases - inside, cases - expected)
            : Binomial(inside, size) + Binomial(cases - inside, people.Sum() - size) - Binomial(cases, people.Sum());
    }

    private static double Z(double[] values, double[] emphases, int[] window, ScanDirection direction)
    {
        double mean = values.Average();
        double variance = values.Average(value => Math.Pow(value - mean, 2));
        double spread = window.Sum(area => Math.Pow(emphases[area], 2)) - Math.Pow(window.Sum(area => emphases[area]), 2) / values.Length;
        double z = window.Length < 2 ? 0 : window.Sum(area => emphases[area] * (values[area] - mean)) / Math.Sqrt(variance * spread);
        return direction == ScanDirection.Both ? Math.Abs(z)
            : direction == ScanDirection.High ? z
            : -z;
    }

    private static IEnumerable<double[]> Arrangements(double[] values) =>
        values.Length == 0
            ?
            [
                [],
            ]
            : values.SelectMany(
                (first, index) => Arrangements([.. values[..index], .. values[(index + 1)..]]).Select(rest => (double[])[first, .. rest])
            );

    /// <summary>Every way to place the cases, with its multinomial or hypergeometric chance.</summary>
    private static IEnumerable<(double[] Map, double Chance)> CountMaps(double[] people, int cases, TestMethod test)
    {
        static IEnumerable<double[]> Splits(int total, int parts) =>
            parts == 1
                ?
                [
                    [total],
                ]
                : Enumerable
                    .Range(0, total + 1)
                    .SelectMany(first => Splits(total - first, parts - 1).Select(rest => (double[])[first, .. rest]));
        double Ways(double size, double count) =>
            test == TestMethod.Poisson
                ? Math.Pow(size, count) / SpecialFunctions.Factorial((int)count)
                : SpecialFunctions.Binomial((int)size, (int)count);
        return Splits(cases, people.Length)
            .Select(map =>
                (Map: map, Chance: people.Zip(map, Ways).Aggregate((product, ways) => product * ways) / Ways(people.Sum(), cases))
            )
            .Where(each => each.Chance > 0);
    }
}
