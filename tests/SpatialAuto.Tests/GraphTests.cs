using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace SpatialAuto.Tests;

/// <summary>Proximity graphs, kernels, blocks, lines and points in polygons, against their definitions.</summary>
public class GraphTests
{
    private static readonly string[] Graphs = ["delaunay", "gabriel", "relative"];

    [Theory]
    [InlineData(1, 0), InlineData(2, 0), InlineData(3, 0), InlineData(4, 6), InlineData(5, 9), InlineData(6, 4)]
    public void GraphsMatchTheirDefinitions(int seed, int lattice)
    {
        var random = new Random(seed);
        double Coordinate() => lattice > 0 ? random.Next(lattice) : random.NextDouble();
        (double X, double Y)[] points = [.. Enumerable.Range(0, 40).Select(_ => (Coordinate(), Coordinate()))];
        double Square(int a, int b) => Math.Pow(points[a].X - points[b].X, 2) + Math.Pow(points[a].Y - points[b].Y, 2);
        IEnumerable<int> Others(int a, int b) => Enumerable.Range(0, 40).Where(c => Square(a, c) > 0 && Square(b, c) > 0);

        // The circles through a and b have their centers on a line. Each other point rules out one end of it.
        bool HasEmptyCircles(int a, int b)
        {
            double low = double.NegativeInfinity;
            double high = double.PositiveInfinity;
            foreach (int c in Others(a, b))
            {
                double side =
                    (points[b].X - points[a].X) * (points[c].Y - points[a].Y) - (points[b].Y - points[a].Y) * (points[c].X - points[a].X);
                double outside = Square(a, c) + Square(b, c) - Square(a, b);
                if (side == 0 && outside < 0)
                    return false;
                high = side > 0 ? Math.Min(high, outside / side) : high;
                low = side < 0 ? Math.Max(low, outside / side) : low;
            }
            return low < high;
        }
        Func<int, int, bool>[] definitions =
        [
            HasEmptyCircles,
            (a, b) => Others(a, b).All(c => Square(a, c) + Square(b, c) > Square(a, b)),
            (a, b) => Others(a, b).All(c => Math.Max(Square(a, c), Square(b, c)) >= Square(a, b)),
        ];
        foreach ((string graph, Func<int, int, bool> links) in Graphs.Zip(definitions))
        {
            IEnumerable<(int, int)> expected =
                from a in Enumerable.Range(0, 40)
                from b in Enumerable.Range(0, 40)
                where a != b && (Square(a, b) == 0 || links(a, b))
                select (a, b);
            Assert.Equal(expected, Pairs(Build(graph, [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)])));
        }
    }

    [Fact]
    public void GridsLinesAndCirclesHaveOneAnswer()
    {
        double[] Of(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];
        foreach (string graph in Graphs)
        {
            Assert.Equal(Pairs(Contiguity.RookGrid(5, 4)), Pairs(Build(graph, Of(20, i => 7 + 0.1 * (i % 5)), Of(20, i => 0.1 * (i / 5)))));
            Assert.Equal(Pairs(Contiguity.RookGrid(6, 1)), Pairs(Build(graph, Of(6, i => 0.1 * i * i), Of(6, i => 0.3 * i * i))));
            Assert.Equal(18, Build(graph, Of(9, i => Math.Cos(i * Math.Tau / 9)), Of(9, i => Math.Sin(i * Math.Tau / 9))).LinkCount);
            Assert.Equal(6, Build(graph, [1, 1, 1], [2, 2, 2]).LinkCount);
        }
    }

    [Fact]
    public void GraphsReachAcrossTheDateLine() =>
        Assert.Equal(
            Pairs(ProximityGraphs.Delaunay(PointSpace.FromCoordinates([-3, 2, -1, 4, 0], [60, 61, 65, 66, 63], Metric.GreatCircle))),
            Pairs(
                ProximityGraphs.Delaunay(PointSpace.FromCoordinates([177, -178, 179, -176, 180], [60, 61, 65, 66, 63], Metric.GreatCircle))
            )
        );

    [Fact]
    public void TheBisquareReachesToTheNextNeighbor() =>
        Assert.Equal(
            [Math.Pow(15 / 16.0, 2), Math.Pow(3 / 4.0, 2)],
            Build("bisquare:2", [0, 1, 2, 4, 9], [0, 0, 0, 0, 0]).WeightsOf(0).ToArray()
        );

    [Fact]
    public void BlocksLinkEachGroup() => Assert.Equal([(0, 2), (2, 0)], Pairs(Contiguity.Blocks(["a", "b", "a", null, null])));

    [Fact]
    public void LinesThatTouchAreNeighborsAndLieAtTheirMidpoints()
    {
        string[] texts =
        [
            "LINESTRING (0 0, 4 0, 4 2)",
            "LINESTRING (1 0, 1 5)",
            "MULTILINESTRING ((3 -1, 3 1), (9 9, 9 15))",
            "LINESTRING (0 0.5, 0.9 0.5)",
            "LINESTRING (4 2, 6 2)",
        ];
        Geometry[] lines = [.. texts.Select(new WKTReader().Read)];
        Assert.Equal([(0, 1), (0, 2), (0, 4)], Pairs(Contiguity.Queen(lines)).Where(pair => pair.Item1 < pair.Item2));
        Assert.Equal([1], Contiguity.Queen(lines, snap: 0.2).NeighborsOf(3).ToArray());
        Check.Close(double.Hypot(9 - 3, 11 - 0), PointSpace.FromCentroids(lines).Distance(0, 2), 1e-12);
    }

    [Fact]
    public void PointsGoToTheFirstPolygonThatCoversThem()
    {
        Geometry disc = new Point(5, 5).Buffer(4, quadrantSegments: 64);
        Geometry Square(int x, int y) => GeometryFactory.Default.ToGeometry(new(x, x + 2, y, y + 2));
        Geometry[] polygons = [Square(0, 0), Square(2, 0), disc.Difference(Square(4, 4)), Square(4, 4), Square(0, 2)];
        var random = new Random(1);
        Point[] points =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(i =>
                    i % 2 == 0
                        ? new Point(random.Next(20) / 2.0, random.Next(20) / 2.0)
                        : new Point(10 * random.NextDouble(), 10 * random.NextDouble())
                ),
        ];
        Assert.Equal(
            points.Select(point => Array.FindIndex(polygons, polygon => polygon.Covers(point))),
            PolygonLocator.Locate(ShapeList.From(polygons), ShapeList.From(points), new())
        );
    }

    private static SpatialWeights Build(string rule, double[] x, double[] y) =>
        WeightsSpec.Parse(rule).BuildInSpace(PointSpace.FromCoordinates(x, y));

    private static IEnumerable<(int, int)> Pairs(SpatialWeights weights) => weights.Links.Select(link => (link.From, link.To));
}
