using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace SpatialAuto.Reporting;

/// <summary>How one spot is marked on a map, in the steps of its grid. The page and the static figure draw the same marks.</summary>
/// <param name="Number">Its number, as in the table of spots.</param>
/// <param name="IsHot">Whether it is hot.</param>
/// <param name="Rank">How many spots of its side are stronger.</param>
/// <param name="Name">The name of its first area.</param>
/// <param name="Anchor">Where that area is.</param>
/// <param name="Extent">The box around its areas.</param>
/// <param name="Lines">Its outline, each line as in <see cref="MapOutline.Rings"/>.</param>
internal sealed record SpotMark(int Number, bool IsHot, int Rank, string Name, Vertex Anchor, Box Extent, int[][] Lines)
{
    public const string HotColor = "#67000d";
    public const string ColdColor = "#08519c";

    /// <summary>So many of each side get a bold line and a number. More would hide the map that they explain.</summary>
    public const int MostLeading = 8;

    private const int HotNamed = 3;
    private const int ColdNamed = 2;

    // A hole, or an outlying part, with less than this share of the frame would only add lace: about 25 and 4 pixels across.
    private const double SmallestHole = 0.002;
    private const double SmallestPart = 0.00004;

    // Among points, gaps narrower than twice this share of the frame's side are closed: about 7 pixels.
    private const double ClosingReach = 0.006;

    public bool IsLeading => Rank < MostLeading;
    public bool IsNamed => Rank < (IsHot ? HotNamed : ColdNamed);

    /// <summary>Whether its outline passes over a hole.</summary>
    public bool HidesHoles { get; private init; }

    public static SpotMark[] Of(HotSpotResults results, Basemap map, MapOutline outline, IReadOnlyList<string>? labels)
    {
        if (results.Spots.Count == 0)
            return [];
        IReadOnlyList<Geometry> shapes = results.Outlines(map.Geometries);
        int hotCount = results.Spots.Count(spot => spot.Direction == ScanDirection.High);
        SpotMark Mark(HotSpot spot, int index)
        {
            bool isHot = spot.Direction == ScanDirection.High;
            Box extent = spot.Areas.Aggregate(Box.Empty, (box, area) => box.Union(outline.BoxOf(area)));
            int[][] lines =
            [
                .. VisibleLines(results.ArePoints ? Closed(shapes[index], outline) : shapes[index], outline, out bool hidesHoles)
                    .Select(outline.Steps),
            ];
            string name = results.NameOf(spot, labels);
            return new(index + 1, isHot, isHot ? index : index - hotCount, name, outline.CenterOf(spot.Areas[0]), extent, lines)
            {
                HidesHoles = hidesHoles,
            };
        }
        return [.. results.Spots.Select(Mark)];
    }

    private static Geometry Closed(Geometry shape, MapOutline outline)
    {
        const int StepsPerQuadrant = 3;
        double reach = ClosingReach * Math.Sqrt(outline.FrameArea);
        Geometry closed = shape.Buffer(reach, StepsPerQuadrant).Buffer(-reach, StepsPerQuadrant);

        // Rounding can swallow a spot that is much smaller than the reach.
        return closed.IsEmpty ? shape : closed;
    }

    private static List<Coordinate[]> VisibleLines(Geometry shape, MapOutline outline, out bool hidesHoles)
    {
        hidesHoles = false;
        Polygon[] parts = [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(part => !part.IsEmpty)];
        if (parts.Length == 0)
            return [.. LinearComponentExtracter.GetLines(shape).Select(line => line.Coordinates)];

        double Share(LineString ring) => Area.OfRing(ring.CoordinateSequence) / outline.FrameArea;
        double smallest = Math.Min(SmallestPart, parts.Max(part => Share(part.Shell)));
        List<Coordinate[]> lines = [];
        foreach (Polygon part in parts.Where(part => Share(part.Shell) >= smallest))
        {
            LinearRing[] holes = Array.FindAll(part.Holes, hole => Share(hole) >= SmallestHole);
            hidesHoles |= holes.Length < part.Holes.Length;
            lines.AddRange(holes.Prepend(part.Shell).Select(ring => ring.Coordinates));
        }
        return lines;
    }
}
