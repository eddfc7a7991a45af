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

    /// <summary>The region with its figures.</summary>
    public ScanRegion Describe(ScanRegion region)
    {
        int[] areas = [.. region.Areas.Select(area => sample.Areas.BinarySearch(area))];
        double weight = areas.Sum(area => weights[area]);
        double total = areRates
            ? areas.Sum(area => sample.Variable.Values.Span[sample.Areas[area]])
            : areas.Sum(area => weights[area] * values[area]);
        return region with
        {
            Observed = areRates ? total : null,
            Expected = areRates ? overall * weight : null,
            Ratio = haveRatios ? total / weight / overall : null,
            Mean = total / weight,
        };
    }
}
