using BenchmarkDotNet.Attributes;

namespace SpatialAuto.Benchmarks;

/// <summary>The library's kernels through its public API, on the 100,000-area map unless a name says otherwise.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class LibraryBenchmarks
{
    private AreaMap map;
    private SpatialWeights queen;
    private SpatialWeights decay;
    private StudySample sample;
    private StudySample small;
    private double[] values;
    private double[] supply;
    private double[] demand;
    private PointSpace towns;

    internal static string Folder { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        static StudySample Load(int count)
        {
            Dataset data = Dataset.Open(VoronoiMap.PathOf(Folder, count));
            return data.Region().Select(new("value", data.Numbers("value").Values) { Populations = data.Numbers("pop") });
        }
        sample = Load(100_000);
        small = Load(3_000);
        map = Read();
        values = sample.Values.ToArray();
        queen = sample.Weights;
        var centroids = PointSpace.FromCentroids(map.Geometries);
        decay = SpatialWeights
            .FromLinks(queen.Count, queen.Links.Select(link => link with { Weight = 1 / centroids.Distance(link.From, link.To) }))
            .RowStandardized();

        Dataset table = Dataset.Open(
            Path.Combine(Folder, "variables-1741.csv"),
            new()
            {
                Map = new() { X = "lon", Y = "lat" },
            }
        );
        double[] Shares(string column) =>
            table.Numbers(column).Values.ToArray() is var amounts && amounts.Sum() is var total
                ? [.. amounts.Select(amount => amount / total)]
                : null;
        towns = table.Geography;
        supply = Shares("v1");
        demand = Shares("v2");
    }

    [Benchmark]
    public AreaMap Read() => map = MapFile.Read(VoronoiMap.PathOf(Folder, 100_000));

    [Benchmark]
    public SpatialWeights Queen() => Contiguity.Queen(map.Geometries);

    [Benchmark]
    public SpatialWeights Nearest8() => DistanceWeights.NearestNeighbors(PointSpace.FromCentroids(map.Geometries), 8);

    [Benchmark]
    [Arguments(999), Arguments(999_999)]
    public LocalResults LocalMoranEqualWeights(int permutations) =>
        LocalMoran.PermutationTest(values, queen, new() { Permutations = permutations });

    [Benchmark]
    public LocalResults LocalMoranUnequalWeights9999() => LocalMoran.PermutationTest(values, decay);

    [Benchmark]
    public LocalResults LocalGeary9999() => LocalGeary.PermutationTest(values, queen);

    [Benchmark]
    public LocalResults LocalExact() => LocalMoran.ExactTest(values, queen, sample.SamplingVariances);

    [Benchmark]
    [Arguments(3_000), Arguments(100_000)]
    public IReadOnlyList<TestResult> GlobalMoranAndGeary9999(int areas) =>
        GlobalAnalysis.Run(areas == 3_000 ? small : sample, new() { Tests = [TestMethod.Permutation] });

    [Benchmark]
    public TransportPlan Transport1741() => Transport.Solve(supply, demand, towns.Distance);
}
