namespace SpatialAuto;

/// <summary>The least and greatest Moran's I and Geary's C that any values can have on a set of weights (de Jong's bounds).</summary>
public sealed record AttainableBounds
{
    // Relative to the largest eigenvalue: the rounding that remains where the residuals vanish.
    private const double Rounding = 1e-13;
    private const double ThreeDigits = 1e-3;

    private AttainableBounds() { }

    /// <summary>The least Moran's I.</summary>
    public double MoranLower { get; private init; }

    /// <summary>The greatest Moran's I.</summary>
    public double MoranUpper { get; private init; }

    /// <summary>The least Geary's C.</summary>
    public double GearyLower { get; private init; }

    /// <summary>The greatest Geary's C.</summary>
    public double GearyUpper { get; private init; }

    /// <summary>A bound on the error of all four, from the residuals of the Lanczos iteration.</summary>
    public double Accuracy { get; private init; }

    /// <summary>Finds the bounds.</summary>
    /// <exception cref="SpatialDataException">The weights allow no test.</exception>
    public static AttainableBounds Of(SpatialWeights weights, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(weights);
        weights.Derived.RequireTestable(weights.Count);
        (EigenvalueRange moran, EigenvalueRange geary) = Spectrum.Of(weights, options ?? new());
        double scale = weights.Derived.LinkedCount / weights.TotalWeight;
        double gearyScale = scale - 1 / weights.TotalWeight;
        return new()
        {
            MoranLower = scale * moran.Lowest,
            MoranUpper = scale * moran.Highest,
            GearyLower = Math.Max(0, -gearyScale * geary.Highest),
            GearyUpper = -gearyScale * geary.Lowest,
            Accuracy = Math.Max(scale * Math.Max(moran.Error, geary.Error), Rounding * scale * geary.Magnitude),
        };
    }

    /// <summary>Moran's bounds to about the three digits that a figure shows, which on a large map takes far less time.</summary>
    internal static (double Lower, double Upper) RoughMoran(SpatialWeights weights, CancellationToken cancellation)
    {
        EigenvalueRange range = EigenvalueRange.Find(weights.Derived.Banded, cancellation, ThreeDigits);
        double scale = weights.Derived.LinkedCount / weights.TotalWeight;
        return (scale * range.Lowest, scale * range.Highest);
    }
}
