namespace SpatialAuto;

/// <summary>A variable as an outline sees it: values that a few wild ones cannot rule, the map's level, and each area's sampling noise.</summary>
internal sealed class SpotSurface
{
    // Each side of the median loses this share of its values to the limit.
    private const double ClippedShare = 0.04;

    // A mean that clipping moves by more than this many standard deviations was carried off by a few values.
    private const double CarriedOff = 0.25;

    // Where the median area expects fewer events than this, the low areas are just the many zeros.
    private const double FewEvents = 5;

    private readonly double[]? denominators;
    private readonly double[] fixedNoise;
    private readonly bool areProportions;

    public SpotSurface(StudySample sample)
    {
        Sample = sample;
        Figures = new(sample);
        double[] values = Figures.Values;
        double[] clipped = Clipped(values);

        // A name alone can make the kind "expected", but only whole or declared counts have the noise of counts.
        bool areCounts =
            sample.Kind != VariableKind.Amount
            && (sample.Variable.GivenKind is not null || sample.Take(sample.Variable.Values).All(double.IsInteger));
        bool hasOtherNoise = sample.Variable is not { Populations: null, StandardErrors: null };
        denominators = Figures.AreRates && areCounts && !hasOtherNoise ? sample.Measured.Denominators : null;
        areProportions = sample.Kind == VariableKind.Proportion;
        fixedNoise = denominators is null ? NoiseOfAmounts(sample, clipped) : [];

        double clippedMean = Vectors.Dot(clipped, Figures.Weights) / Vectors.Sum(Figures.Weights);
        double deviation = Math.Sqrt(Vectors.Moments(clipped).Variance);
        IsLevelTrimmed = !Figures.AreRates && Math.Abs(Figures.Overall - clippedMean) > CarriedOff * deviation;
        Level = IsLevelTrimmed ? clippedMean : Figures.Overall;

        bool hasNoise = denominators is not null || Array.Exists(fixedNoise, variance => variance > 0);
        Tamed = hasNoise ? clipped : NormalScores(values);
        TamedLevel = hasNoise ? Level : Interpolate(Level, [.. values.Order()], [.. Tamed.Order()]);
        HasFewEvents = denominators is not null && Level * Quantile([.. denominators.Order()], 0.5) < FewEvents;
    }

    public StudySample Sample { get; }
    public RegionFigures Figures { get; }

    /// <summary>The map's level, in the variable's own units.</summary>
    public double Level { get; }

    /// <summary>Whether that is the mean of the clipped values.</summary>
    public bool IsLevelTrimmed { get; }

    /// <summary>The clipped values, or their normal scores if they have no sampling noise.</summary>
    public double[] Tamed { get; }
    public double TamedLevel { get; }
    public bool HasFewEvents { get; }

    /// <summary>Whether the noise is that of counts or standard errors. A fitted model takes real differences between areas for noise too.</summary>
    public bool IsNoiseKnown => denominators is not null || Sample.Variable.StandardErrors is not null;

    /// <summary>Whether the values are rates with Poisson noise.</summary>
    public bool AreEvents => denominators is not null && !areProportions;

    /// <summary>By linear interpolation between the sorted values.</summary>
    public static double Quantile(double[] sorted, double share)
    {
        double position = share * (sorted.Length - 1);
        int below = (int)position;
        return below + 1 < sorted.Length ? double.Lerp(sorted[below], sorted[below + 1], position - below) : sorted[below];
    }

    /// <summary>An area's sampling variance if its true value were this.</summary>
    public double Noise(int area, double value)
    {
        if (denominators is null)
            return fixedNoise[area];
        return Math.Max(0, areProportions ? value * (1 - value) : value) / denominators[area];
    }

    /// <summary>What an area adds to a total beyond the map's level.</summary>
    public double Excess(int area) => Figures.Weights[area] * (Figures.Values[area] - Level);

    /// <summary>Each side of the median is cut off on its own, so that a rare 1 among zeros stays.</summary>
    private static double[] Clipped(double[] values)
    {
        double[] sorted = [.. values.Order()];
        double median = Quantile(sorted, 0.5);
        double[] below = Array.FindAll(sorted, value => value < median);
        double[] above = Array.FindAll(sorted, value => value > median);
        double low = below.Length > 0 ? Quantile(below, ClippedShare) : median;
        double high = above.Length > 0 ? Quantile(above, 1 - ClippedShare) : median;
        return Array.ConvertAll(values, value => Math.Clamp(value, low, high));
    }

    /// <summary>Standard errors as they are given, or the part of the fitted variances that falls with population.</summary>
    private static double[] NoiseOfAmounts(StudySample sample, double[] clipped)
    {
        if (sample.Variable.TestedErrors() is { } errors)
            return Array.ConvertAll(sample.Take(errors.Values), error => error * error);
        if (sample.Sizes is not { AreEqual: false } sizes || Vectors.AllEqual(clipped))
            return new double[clipped.Length];
        var centered = new CenteredValues(clipped);
        ErrorVariances fitted = VarianceFit.Estimate(centered, sizes).Variances;
        double[] variances = ValueNoise.OfValues(centered, fitted).Variances;
        double SamplingShare(int area) => 1 - fitted.Floor / fitted.Values[area];
        return [.. variances.Select((variance, area) => variance * SamplingShare(area) * centered.Deviation * centered.Deviation)];
    }

    private static double[] NormalScores(double[] values)
    {
        double[] ranks = Ranks.Midranks(values);
        double middle = Vectors.Sum(ranks) / ranks.Length;
        return Array.ConvertAll(ranks, rank => Normal.UpperQuantile(0.5 - (rank - middle) / ranks.Length));
    }

    private static double Interpolate(double value, double[] from, double[] to)
    {
        int above = Array.FindIndex(from, known => known >= value);
        if (above <= 0)
            return above == 0 ? to[0] : to[^1];
        return double.Lerp(to[above - 1], to[above], (value - from[above - 1]) / (from[above] - from[above - 1]));
    }
}
