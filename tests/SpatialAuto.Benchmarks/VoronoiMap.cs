using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;

namespace SpatialAuto.Benchmarks;

/// <summary>Voronoi cells of random sites in a square, with a lognormal population and a noisy per-capita value.</summary>
internal sealed class VoronoiMap
{
    public static readonly int[] Sizes = [3_000, 100_000, 1_000_000];

    private readonly Coordinate[] sites;
    private readonly double side;

    private VoronoiMap(int count, Random random)
    {
        side = 1000 * Math.Sqrt(count);
        sites = [.. Enumerable.Range(0, count).Select(_ => new Coordinate(side * random.NextDouble(), side * random.NextDouble()))];
    }

    public static string PathOf(string folder, int count) => Path.Combine(folder, $"voronoi-{count}.shp");

    public static void Save(int count, string folder)
    {
        var random = new Random(count);
        var map = new VoronoiMap(count, random);
        var space = PointSpace.FromCoordinates([.. map.sites.Select(site => site.X)], [.. map.sites.Select(site => site.Y)]);
        SpatialWeights nearest = DistanceWeights.NearestNeighbors(space, 48);
        Shapefile.WriteAllFeatures(
            map.sites.Select(
                    (site, index) =>
                    {
                        double population = Math.Max(50, Math.Round(Math.Exp(9 + 1.2 * Normal(random))));
                        double value =
                            100 + 0.4 * Math.Sin(site.X / 9000) * Math.Cos(site.Y / 7000) + 100 * Normal(random) / Math.Sqrt(population);
                        var attributes = new AttributesTable
                        {
                            { "id", index + 1 },
                            { "pop", population },
                            { "value", value },
                            { "events", (int)(-Math.Log(random.NextDouble()) * population / 5000) },
                        };
                        return new Feature(map.Cell(index, nearest.NeighborsOf(index).ToArray()), attributes);
                    }
                )
                .ToArray(),
            PathOf(folder, count)
        );
    }

    /// <summary>A hundred variables for the 100,000-area map, and for 1,741 points, as many as Japan has municipalities.</summary>
    public static void SaveTables(string folder)
    {
        var random = new Random(1);
        foreach (int count in new[] { 1_741, 100_000 })
        {
            IEnumerable<string> rows = Enumerable
                .Range(1, count)
                .Select(id =>
                    $"{id},{string.Join(',', Enumerable.Range(0, 102).Select(_ => Math.Round(1000 * Math.Exp(Normal(random)), 4)))}"
                );
            File.WriteAllLines(
                Path.Combine(folder, $"variables-{count}.csv"),
                rows.Prepend($"id,lon,lat,{string.Join(',', Enumerable.Range(1, 100).Select(i => $"v{i}"))}")
            );
        }
    }

    private static double Normal(Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

    /// <summary>A cell is the cycle of sites that bound it; −1 to −4 are the square's sides.</summary>
    private Polygon Cell(int site, int[] candidates)
    {
        List<int> cycle = [-1, -2, -3, -4];
        foreach (int other in candidates.OrderBy(other => sites[other].Distance(sites[site])))
        {
            bool[] cut =
            [
                .. cycle
                    .Select((edge, i) => Corner(site, edge, cycle[(i + 1) % cycle.Count]))
                    .Select(corner => corner.Distance(sites[other]) < corner.Distance(sites[site])),
            ];
            List<int> kept = [];
            for (int i = 0; i < cycle.Count; i++)
            {
                bool startCut = cut[(i + cycle.Count - 1) % cycle.Count];
                if (!startCut || !cut[i])
                    kept.Add(cycle[i]);
                if (!startCut && cut[i])
                    kept.Add(other);
            }
            cycle = kept;
        }
        return new(
            new LinearRing(
                [.. Enumerable.Range(0, cycle.Count + 1).Select(i => Corner(site, cycle[i % cycle.Count], cycle[(i + 1) % cycle.Count]))]
            )
        );
    }

    /// <summary>Sorting the three makes every cell at a corner compute the very same coordinates.</summary>
    private Coordinate Corner(int first, int second, int third)
    {
        int[] three = [first, second, third];
        Array.Sort(three);
        Coordinate origin = sites[three[2]];
        (double A, double B, double C) Line(int other) =>
            other switch
            {
                -1 or -3 => (0, 1, (other == -1 ? 0 : side) - origin.Y),
                -2 or -4 => (1, 0, (other == -4 ? 0 : side) - origin.X),
                _ => (sites[other].X - origin.X, sites[other].Y - origin.Y, Math.Pow(sites[other].Distance(origin), 2) / 2),
            };
        ((double a, double b, double c), (double d, double e, double f)) = (Line(three[0]), Line(three[1]));
        return new(origin.X + (c * e - b * f) / (a * e - b * d), origin.Y + (a * f - c * d) / (a * e - b * d));
    }
}
