using MathNet.Numerics.Distributions;

namespace SpatialAuto.Tests;

/// <summary>Seeded random inputs for the property tests.</summary>
internal static class Cases
{
    public static double[] Normals(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Normal.Sample(random, 0, 1))];

    public static double[] Uniforms(this Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];

    public static double[] Populations(this Random random, int count, double decades) =>
        [.. random.Uniforms(count).Select(u => Math.Pow(10, decades * u))];

    public static double[] Noise(this Random random, double[] populations) =>
        [.. random.Normals(populations.Length).Zip(populations, (z, population) => z / Math.Sqrt(population))];

    public static PointSpace Points(this Random random, int count) =>
        PointSpace.FromCoordinates(random.Uniforms(count), random.Uniforms(count));

    /// <summary>One-way links of unequal weight, in which every area has a neighbor.</summary>
    public static SpatialWeights Irregular(this Random random, int count, int most = 4) =>
        SpatialWeights.FromLinks(
            count,
            Enumerable
                .Range(0, count)
                .SelectMany(area =>
                    Enumerable
                        .Range(0, count)
                        .Where(other => other != area)
                        .OrderBy(_ => random.Next())
                        .Take(random.Next(1, most + 1))
                        .Select(other => new Link(area, other, 0.1 + random.NextDouble()))
                )
        );

    public static StudyRegion Grid(int columns, int rows) =>
        new([.. Enumerable.Range(1, columns * rows).Select(cell => $"{cell}")], Contiguity.QueenGrid(columns, rows));

    public static IEnumerable<Link> Mutual(IEnumerable<Link> links) =>
        links.SelectMany(link => new[] { link, new(link.To, link.From, link.Weight) });

    public static IEnumerable<double[]> Arrangements(double[] values) =>
        values.Length == 1
            ? [values]
            : values.SelectMany(
                (first, index) => Arrangements([.. values[..index], .. values[(index + 1)..]]).Select(rest => (double[])[first, .. rest])
            );
}
