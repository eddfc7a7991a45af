namespace SpatialAuto;

/// <summary>Describes a set of a sample's areas in the variable's own terms.</summary>
internal sealed class RegionFigures
{
    private readonly StudySample sample;
    private readonly double[] values;
    private readonly double[] weights;
    private readonly double overall;
    private readonly bool areRates;
    private readonly bool haveRatios;

    public RegionFigures(StudySample sample)
    {
        this.sample = sample;
        Variable variable = sample.Variable;
        double[]? denominators = variable is { HasResiduals: false, IsLogged: false } ? sample.Measured.Denominators : null;
        areRates = denominators is not null;

        // Rates pool by their denominators, even if their scores were tested, and other values by their precision.
        values = denominators is null
            ? sample.Values.ToArray()
            : [.. sample.Take(variable.Values).Zip(denominators, (count, per) => count / per)];
        weights = denominators ?? Array.ConvertAll(sample.Sizes?.Values ?? Vectors.Filled(values.Length, 1), variance => 1 / variance);
        overall = Vectors.Dot(values, weights) / Vectors.Sum(weights);
        haveRatios =
            variable is { HasResiduals: false, IsLogged: false, IsChange: false }
            && overall > 0
            && Array.TrueForAll(values, value => value >= 0);
    }

    /// <summary>The map's own pooled rate or weighted mean.</summary>
    public double Overall => overall;

    /// <summary>The value of each area that remains: a plain rate, even if its score was tested.</summary>
    public double[] Values => values;

    /// <summary>What the values are pooled by: their denominators, or their precisions.</summary>
    public double[] Weights => weights;

    public bool AreRates => areRates;

    /// <summary>What an area adds to a total beyond the map's level.</summary>
    private double Excess(int position) => weights[position] * (values[position] - overall);

    /// <summary>The figures of some areas, given by their positions among those that remain.</summary>
    public PooledFigures Pool(int[] positions)
    {
        double weight = positions.Sum(position => weights[position]);
        double total = areRates
            ? positions.Sum(position => sample.Variable.Values.Span[sample.Areas[position]])
            : positions.Sum(position => weights[position] * values[position]);
        return new(
            areRates ? total : null,
            areRates ? overall * weight : null,
            haveRatios ? total / weight / overall : null,
            total / weight
        );
    }

    /// <summary>The region with its figures.</summary>
    public ScanRegion Describe(ScanRegion region)
    {
        int[] positions = [.. region.Areas.Select(area => sample.Areas.BinarySearch(area))];
        PooledFigures pooled = Pool(positions);
        int sign = region.Direction == ScanDirection.High ? 1 : -1;
        RegionDissent Dissent() =>
            new(
                positions.Count(position => sign * Excess(position) > 0),
                sample.Areas[positions.MinBy(position => sign * Excess(position))]
            );
        return region with
        {
            Ids = Require.Frozen(region.Areas.Select(area => sample.Ids[area])),
            Observed = pooled.Observed,
            Expected = pooled.Expected,
            Ratio = pooled.Ratio,
            Mean = pooled.Mean,
            Dissent = sign * (pooled.Mean - overall) > 0 ? null : Dissent(),
        };
    }
}

/// <summary>Some areas taken together. <see cref="ScanRegion"/> explains each figure.</summary>
internal readonly record struct PooledFigures(double? Observed, double? Expected, double? Ratio, double Mean);
