using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace SpatialAuto.Tests;

public class ContiguityTests
{
    [Fact]
    public void FourSquaresWhereverTheRingsStart()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            Geometry[] squares = [.. Enumerable.Range(0, 4).Select(cell => Restart(Square(cell % 2, cell / 2), random))];
            Assert.Equal((4, 6), Links(squares));
        }
    }

    [Fact]
    public void TouchingAtTwoPointsIsQueenButNotRook() =>
        Assert.Equal((0, 1), Links([Wkt("POLYGON((0 0, 2 0, 1 1, 2 2, 0 2, 0 0))"), Wkt("POLYGON((2 0, 4 0, 4 2, 2 2, 3 1, 2 0))")]));

    [Fact]
    public void ASharpWedgeThatTouchesAtItsTipIsNotRook() =>
        Assert.Equal((0, 1), Links([Square(0, -1), Wkt("POLYGON((0.3 0, 1 0.000001, 1 1, 0.3 0))")]));

    [Theory]
    [InlineData(0, 0), InlineData(0.3, 0), InlineData(1.1, 4e6)]
    public void BricksWithNoSharedVerticesAreNeighbors(double angle, double offset)
    {
        Geometry[] bricks = [.. Enumerable.Range(0, 30).Select(i => Square(i % 6 + i / 6 % 2 * 0.5, i / 6))];
        AffineTransformation move = AffineTransformation.RotationInstance(angle).Translate(offset, offset);
        Assert.Equal((69, 69), Links([.. bricks.Select(move.Transform)]));
    }

    [Fact]
    public void MatchesGeometricPredicatesOnRandomPartitions()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            List<Envelope> parts = [new(0, 64, 0, 64)];
            while (parts.Count < 60)
            {
                Envelope whole = parts[random.Next(parts.Count)];
                if (Math.Min(whole.Width, whole.Height) < 2)
                    continue;
                int x = random.Next((int)whole.MinX + 1, (int)whole.MaxX);
                int y = random.Next((int)whole.MinY + 1, (int)whole.MaxY);
                parts.Remove(whole);
                parts.AddRange(
                    random.Next(2) == 0
                        ? [new(whole.MinX, x, whole.MinY, whole.MaxY), new(x, whole.MaxX, whole.MinY, whole.MaxY)]
                        : new Envelope[] { new(whole.MinX, whole.MaxX, whole.MinY, y), new(whole.MinX, whole.MaxX, y, whole.MaxY) }
                );
            }

            // A duplicate shares all its vertices with its twin, which must not hide their other neighbors.
            Geometry[] shapes = [.. parts.Append(parts[0]).Select(box => Restart(GeometryFactory.Default.ToGeometry(box), random))];
            IEnumerable<Link> Expected(Func<Geometry, bool> enough) =>
                from i in Enumerable.Range(0, shapes.Length)
                from j in Enumerable.Range(0, shapes.Length)
                where i != j && enough(shapes[i].Boundary.Intersection(shapes[j].Boundary))
                select new Link(i, j);
            Assert.Equal(Expected(common => !common.IsEmpty), Contiguity.Queen(shapes).Links);
            Assert.Equal(Expected(common => common.Length > 0), Contiguity.Rook(shapes).Links);
        }
    }

    [Fact]
    public void AnEnclaveNeighborsOnlyItsHost() =>
        Assert.Equal(
            [new Link(0, 1), new(0, 2), new(1, 0), new(2, 0)],
            Contiguity.Rook([Wkt("POLYGON((0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1))"), Square(1, 1), Square(3, 0)]).Links
        );

    [Theory]
    [InlineData(0.9996, 0), InlineData(1.0004, 6)]
    public void SnapBridgesHairlineGapsAndOverlaps(double side, int queenWithoutSnap)
    {
        Geometry[] squares = [.. Enumerable.Range(0, 4).Select(cell => Square(cell % 2, cell / 2, side))];
        Assert.Equal(queenWithoutSnap, Links(squares).Queen);
        Assert.Equal((4, 6), Links(squares, snap: 0.001));
    }

    [Fact]
    public void GridsAndOrdersFollowTheirDistances()
    {
        IEnumerable<Link> Where(Func<int, int, bool> near) =>
            from i in Enumerable.Range(0, 35)
            from j in Enumerable.Range(0, 35)
            where i != j && near(Math.Abs(i % 7 - j % 7), Math.Abs(i / 7 - j / 7))
            select new Link(i, j);
        Assert.Equal(Where((dx, dy) => Math.Max(dx, dy) == 1), Contiguity.QueenGrid(7, 5).Links);
        Assert.Equal(Where((dx, dy) => dx + dy <= 3), Contiguity.UpToOrder(Contiguity.RookGrid(7, 5), 3).Links);
        Assert.Equal(Where((dx, dy) => Math.Max(dx, dy) == 6), Contiguity.AtOrder(Contiguity.QueenGrid(7, 5), 6).Links);
        Assert.Equal(Where((dx, dy) => dx + dy == 3), Contiguity.AtOrder(Contiguity.RookGrid(7, 5), 3).Links);
    }

    [Fact]
    public void RefusesPointsAndMixedShapes()
    {
        Check.Refused(() => Contiguity.Queen([new Point(0, 0)]), "need polygons", "knn");
        Check.Refused(() => Contiguity.Queen([Wkt("LINESTRING(0 0, 1 1)"), Square(1, 1)]), "Lines");
    }

    private static Geometry Wkt(string text) => new WKTReader().Read(text);

    private static Geometry Square(double x, double y, double side = 1) =>
        GeometryFactory.Default.ToGeometry(new(x, x + side, y, y + side));

    private static Polygon Restart(Geometry square, Random random)
    {
        int start = random.Next(4);
        int direction = random.Next(2) == 0 ? 1 : 3;
        return new Polygon(new LinearRing([.. Enumerable.Range(0, 5).Select(i => square.Coordinates[(start + direction * i) % 4])]));
    }

    private static (int Rook, int Queen) Links(Geometry[] shapes, double snap = 0) =>
        (Contiguity.Rook(shapes, snap).LinkCount / 2, Contiguity.Queen(shapes, snap).LinkCount / 2);
}
