using NetTopologySuite.IO;

namespace SpatialAuto.Tests;

public class DistanceWeightsTests
{
    [Theory]
    [InlineData(Metric.Euclidean, 1), InlineData(Metric.Euclidean, 8), InlineData(Metric.Euclidean, 70), InlineData(Metric.GreatCircle, 5)]
    public void IndexedSearchesMatchAllPairs(Metric metric, int k)
    {
        const int N = 300;
        var random = new Random(k);

        // Whole coordinates give many ties and coincident points.
        double[] Axis(double range) =>
            [.. random.Uniforms(N).Select(u => metric == Metric.Euclidean ? Math.Floor(14 * u) : range * (2 * u - 1))];
        var space = PointSpace.FromCoordinates(Axis(180), Axis(90), metric);
        IEnumerable<int> Others(int i) => Enumerable.Range(0, N).Where(j => j != i);
        IEnumerable<Link> All(Func<int, IEnumerable<int>> neighbors) =>
            Enumerable.Range(0, N).SelectMany(i => neighbors(i).Order().Select(j => new Link(i, j)));
        IEnumerable<int> NearestWithTies(int i)
        {
            double reach = Others(i).Select(j => space.Distance(i, j)).Order().ElementAt(k - 1);
            return Others(i).Where(j => space.Distance(i, j) <= reach);
        }
        double band = DistanceWeights.SmallestBandWithoutIslands(space);
        foreach (Space same in new Space[] { space, DistanceMatrix.Compute(N, space.Distance) })
        {
            Assert.Equal(All(NearestWithTies), DistanceWeights.NearestNeighbors(same, k).Links);
            Assert.Equal(All(i => Others(i).Where(j => space.Distance(i, j) <= band)), DistanceWeights.Band(same, band).Links);
        }
        Assert.Empty(DistanceWeights.Band(space, band).Islands);
        Assert.NotEmpty(DistanceWeights.Band(space, band * 0.999).Islands);
    }

    [Fact]
    public void DecaysFollowTheirFormulas()
    {
        var line = PointSpace.FromCoordinates([0, 2, 5, 9], [0, 0, 0, 0]);
        Assert.Equal([1 / 4.0, 1 / 25.0, 1 / 81.0], DistanceWeights.Inverse(line, 2).WeightsOf(0).ToArray());
        Assert.Equal([Math.Exp(-0.5), Math.Exp(-1.25)], DistanceWeights.Exponential(line, 4, cutoff: 5).WeightsOf(0).ToArray());
        Assert.Equal([Math.Exp(-0.5)], DistanceWeights.Gaussian(line, 2, cutoff: 4).WeightsOf(0).ToArray());
        Assert.Equal(2, DistanceWeights.Band(PointSpace.FromCoordinates([0, 0.1 + 0.2], [0, 0]), 0.3).LinkCount);
    }

    [Fact]
    public void GreatCirclesCrossTheDateLineAndThePole()
    {
        const double Degree = 6371.0088 * Math.PI / 180;
        string[] shapes =
        [
            "POLYGON((179 -1, -179 -1, -179 1, 179 1, 179 -1))",
            "POINT(-178 0)",
            "POLYGON((0 85, 90 85, 180 85, -90 85, 0 85))",
            "POINT(33 80)",
            "MULTIPOLYGON(((179 -1, 180 -1, 180 1, 179 1, 179 -1)), ((-180 -1, -179 -1, -179 1, -180 1, -180 -1)))",
        ];
        var space = PointSpace.FromCentroids([.. shapes.Select(new WKTReader().Read)], Metric.GreatCircle);
        Check.Close(2 * Degree, space.Distance(0, 1), 1e-9);
        Check.Close(10 * Degree, space.Distance(2, 3), 1e-9);
        Check.Close(2 * Degree, space.Distance(4, 1), 1e-9);
    }

    [Fact]
    public void PlanarCentroidsMatchNetTopologySuite()
    {
        var shape = new WKTReader().Read("MULTIPOLYGON(((0 0, 9 1, 8 7, 1 9, 0 0), (2 2, 4 2, 3 5, 2 2)), ((20 0, 20 3, 23 0, 20 0)))");
        Check.Close(0, PointSpace.FromCentroids([shape, shape.Centroid]).Distance(0, 1), 0, 1e-13);
    }

    [Fact]
    public void CoincidentPointsAreAllLinkedOrRefused()
    {
        var space = PointSpace.FromCoordinates([1, 1, 1, 1, 5], [1, 1, 1, 1, 5]);
        List<Notice> notices = [];
        Assert.Equal([0, 1, 2], WeightsSpec.Parse("knn:2").BuildInSpace(space, new() { OnNotice = notices.Add }).NeighborsOf(3).ToArray());
        Assert.True(Assert.Single(notices).IsWarning);
        Assert.Equal([0, 1], Assert.Throws<SpatialDataException>(() => DistanceWeights.Inverse(space, 1)).Areas);
    }

    [Fact]
    public void RefusesWhatCannotWork()
    {
        Check.Refused(() => DistanceWeights.NearestNeighbors(new Random(1).Points(5), 5), "smaller k");
        Check.Refused(() => DistanceWeights.Inverse(new Random(1).Points(30_000), 1), "WeightsSpec.Cutoff");
        Check.Refused(() => PointSpace.FromCoordinates([35, 36], [139, 140], Metric.GreatCircle), "not a longitude and latitude");
        Check.Refused(() => SpatialWeights.FromLinks(3, [new(0, 1), new(0, 1)]), "twice");
        Check.Refused(() => SpatialWeights.FromLinks(3, [new(1, 1)]), "own neighbor");
        Check.Refused(() => SpatialWeights.FromLinks(3, [new(0, 1, -1)]), "negative");
        Check.Refused(() => Contiguity.QueenGrid(100_000, 100_000), "limit");
    }
}
