using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace SpatialAuto.Tests;

/// <summary>Neighbors on small random maps, against NetTopologySuite's predicates over all pairs.</summary>
public class ContiguityPropertyTests
{
    private const int Maps = 150;
    private static readonly GeometryFactory Factory = GeometryFactory.Default;

    [Fact]
    public void QueenLinksEveryPairWhoseBoundariesMeetAndRookEveryPairThatSharesALine()
    {
        for (int seed = 0; seed < Maps; seed++)
        {
            Geometry[] map = Layers(new(seed));
            Assert.Equal(Pairs(map, (a, b) => a.Boundary.Intersects(b.Boundary)), Pairs(Contiguity.Queen(map)));
            Assert.Equal(Pairs(map, ShareALine), Pairs(Contiguity.Rook(map)));
        }
    }

    [Fact]
    public void RotatingAndMovingAMapChangesNoNeighbor()
    {
        for (int seed = 0; seed < Maps; seed++)
        {
            var random = new Random(seed);
            Geometry[] map = Layers(random);
            AffineTransformation motion = AffineTransformation
                .RotationInstance(random.NextDouble() * Math.Tau)
                .Translate(500_000, 4_000_000);
            Geometry[] moved = Array.ConvertAll(map, motion.Transform);
            Assert.Equal(Pairs(map, (a, b) => a.Boundary.Intersects(b.Boundary)), Pairs(Contiguity.Queen(moved)));
            Assert.Equal(Pairs(map, ShareALine), Pairs(Contiguity.Rook(moved)));
        }
    }

    [Theory]
    [InlineData(0), InlineData(0.013), InlineData(0.71)]
    public void RoundedCoordinatesAreLinkedWithinTheSnap(double snap)
    {
        // What the library puts down to floating point, on coordinates below 50.
        const double Rounding = 1e-12;
        for (int seed = 0; seed < Maps; seed++)
        {
            var random = new Random(seed);
            AffineTransformation turn = AffineTransformation.RotationInstance(random.NextDouble());
            Geometry[] map = Array.ConvertAll(
                Layers(random),
                shape => NetTopologySuite.Precision.GeometryPrecisionReducer.ReducePointwise(turn.Transform(shape), new(100))
            );
            Assert.Equal(Pairs(map, (a, b) => a.Boundary.Distance(b.Boundary) <= snap + Rounding), Pairs(Contiguity.Queen(map, snap)));
        }
    }

    [Theory]
    [InlineData(-180), InlineData(0)]
    public void MovingAMapAcrossTheDateLineChangesNoNeighbor(double west)
    {
        for (int seed = 0; seed < Maps; seed++)
        {
            var random = new Random(seed);
            Geometry[] map = Layers(random);

            // A vertex on the line itself goes to either side, by its area.
            Geometry Wrap(Geometry shape, int index)
            {
                Geometry copy = shape.Copy();
                foreach (Coordinate vertex in copy.Coordinates.Distinct(ReferenceEqualityComparer.Instance).Cast<Coordinate>())
                    vertex.X += vertex.X < 6 || (vertex.X == 6 && index % 2 == 0) ? west + 354 : west - 6;
                return copy;
            }
            foreach (string rule in new[] { "queen", "rook" })
            {
                WeightsSpec planar = WeightsSpec.Parse(rule);
                Assert.Equal(
                    Pairs(planar.BuildFromPolygons(map)),
                    Pairs((planar with { IsGeographic = true }).BuildFromPolygons([.. map.Select(Wrap)]))
                );
            }
        }
    }

    [Fact]
    public void BandsRoundTheWholeGlobeKeepTheirLongEdges()
    {
        Geometry[] map = [Box(-180, -90, 360, 30), Box(-10, -60, 20, 20), Box(30, 0, 10, 10)];
        Assert.Equal([(0, 1)], Pairs((WeightsSpec.Parse("rook") with { IsGeographic = true }).BuildFromPolygons(map)));
    }

    [Fact]
    public void ARingThatCrossesItselfHasItsCentroidAmongItsLobes()
    {
        for (int seed = 0; seed < Maps; seed++)
        {
            var random = new Random(seed);
            Coordinate[] corners =
            [
                .. Enumerable.Range(0, 4 + seed % 4).Select(_ => new Coordinate(10 + random.NextDouble(), 50 + random.NextDouble())),
            ];
            Geometry[] map = [Factory.CreatePolygon([.. corners, corners[0]]), Factory.CreatePoint(new Coordinate(10.5, 50.5))];
            Assert.InRange(PointSpace.FromCentroids(map).Distance(0, 1), 0, Math.Sqrt(0.5));
            Assert.InRange(PointSpace.FromCentroids(map, Metric.GreatCircle).Distance(0, 1), 0, 70);
        }
    }

    [Fact]
    public void GStarDependsOnTheLinksAlone()
    {
        SpatialWeights weights = Contiguity.QueenGrid(4, 4).RowStandardized();
        double[] x = new Random(1).Uniforms(16);
        Assert.Equal(
            LocalGStar.RandomizationTest(x, weights),
            LocalGStar.RandomizationTest(x, SpatialWeights.FromLinks(16, weights.Links))
        );
    }

    private static bool ShareALine(Geometry a, Geometry b) => a.Boundary.Intersection(b.Boundary).Length > 0;

    /// <summary>Up to three tilings laid over each other on whole coordinates, with a hole and its enclave, and a triangle.</summary>
    private static Geometry[] Layers(Random random)
    {
        List<Geometry> shapes = [];
        for (int layer = random.Next(1, 4); layer > 0; layer--)
        {
            int side = random.Next(2, 7);
            int shift = random.Next(3);
            bool bricks = random.Next(3) == 0;
            for (int y = 0; y < 12; y += side)
            {
                shapes.AddRange(
                    Enumerable
                        .Range(0, 12 / side)
                        .Select(column => Box(column * side + shift + (bricks ? y / side % 2 : 0), y + shift, side, side))
                );
            }
        }
        Geometry enclave = Box(random.Next(2, 8), random.Next(2, 8), 1, 2);
        shapes.AddRange([enclave, Box(1, 1, 9, 10).Difference(enclave)]);
        int left = random.Next(10);
        shapes.Add(Factory.CreatePolygon([new Coordinate(left, 3), new(left + 4, 3), new(left, 7), new(left, 3)]));
        return [.. shapes.Where(_ => random.Next(8) > 0).OrderBy(_ => random.Next())];
    }

    private static Geometry Box(double x, double y, double width, double height) => Factory.ToGeometry(new(x, x + width, y, y + height));

    private static (int, int)[] Pairs(SpatialWeights weights) =>
        [.. weights.Links.Where(link => link.From < link.To).Select(link => (link.From, link.To))];

    private static (int, int)[] Pairs(Geometry[] map, Func<Geometry, Geometry, bool> linked) =>
        [
            .. Enumerable
                .Range(0, map.Length)
                .SelectMany(a => Enumerable.Range(a + 1, map.Length - a - 1).Where(b => linked(map[a], map[b])).Select(b => (a, b))),
        ];
}
