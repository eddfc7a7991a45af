namespace SpatialAuto;

/// <summary>Weighted least squares on a few columns, by Gram-Schmidt on the rows multiplied by the roots of their weights.</summary>
internal sealed class WeightedFit
{
    // A column that keeps less of its length than this lies in the span of the others.
    private const double Collinear = 1e-7;

    private readonly double[] roots;
    private readonly List<double[]> directions = [];

    public WeightedFit(double[] rootWeights, IEnumerable<double[]> columns)
    {
        roots = rootWeights;
        foreach (double[] column in columns)
        {
            if (NewDirection(column) is { } direction)
                directions.Add(direction);
        }
    }

    public int Rank => directions.Count;

    /// <summary>The residuals, each multiplied by the root of its weight.</summary>
    public double[] WeightedResiduals(double[] values)
    {
        double[] rest = Weigh(values);

        // A second pass removes what rounding left of the first.
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (double[] direction in directions)
                Vectors.AddScaled(rest, -Vectors.Dot(rest, direction), direction);
        }
        return rest;
    }

    /// <summary>The unit vector that one more column would add to the fit; null if it would add none.</summary>
    public double[]? NewDirection(double[] column)
    {
        double[] rest = WeightedResiduals(column);
        double length = Vectors.Norm(rest);
        if (length <= Collinear * Vectors.Norm(Weigh(column)))
            return null;
        Vectors.Scale(rest, 1 / length);
        return rest;
    }

    private double[] Weigh(double[] values)
    {
        double[] weighted = new double[values.Length];
        for (int i = 0; i < weighted.Length; i++)
            weighted[i] = values[i] * roots[i];
        return weighted;
    }
}
