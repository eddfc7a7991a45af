namespace SpatialAuto;

/// <summary>Each area's own evidence of belonging to a spot: a log likelihood ratio for lying beyond a cut, rather than being typical.</summary>
internal sealed class SpotGains
{
    // Beyond this an area is as good as certain, and a larger gain would only let one value rank the spots.
    private const double MostGain = 4;

    // Taken from each count's log odds, so that an outline does not spread over areas too small to say anything.
    private const double Doubt = 0.15;

    // With this shape, counts are as good as Poisson.
    private const double MostShape = 1e9;

    // A pair's squared difference counts up to this many variances, so that a spot's edge does not inflate the floor.
    private const double Cap = 4;

    // The mean of min(z², 4) for a standard normal z.
    private const double CappedMean = 0.9205;
    private const int Halvings = 50;

    // No cut lies nearer to the base than this many standard deviations of the true values.
    private const double LeastStep = 0.25;

    // Keeps a variance from vanishing on a map of flat patches. It is a share of the values' own.
    private const double LeastVariance = 1e-12;

    private readonly SpotSurface surface;
    private readonly SpatialWeights links;
    private readonly double[] values;
    private readonly double typical;
    private readonly double[] noise;
    private readonly double floor;
    private readonly double[] precisions;
    private readonly double between;

    public SpotGains(SpotSurface surface, SpatialWeights links)
    {
        this.surface = surface;
        this.links = links;
        values = surface.Tamed;
        double least = LeastVariance * Vectors.Moments(values).Variance;

        // The noise of a count depends on its level, so it is taken at the map's, and then again at the typical value.
        double[] atLevel = NoiseAt(surface.TamedLevel);
        double firstFloor = Math.Max(least, Floor(atLevel));
        typical = Mean(values, Array.ConvertAll(atLevel, variance => 1 / (variance + firstFloor)));
        noise = NoiseAt(typical);
        floor = noise.AsSpan().SequenceEqual(atLevel) ? firstFloor : Math.Max(least, Floor(noise));
        precisions = Array.ConvertAll(noise, variance => 1 / (variance + floor));
        double[] beyondNoise = [.. values.Select((value, area) => Math.Pow(value - typical, 2) - noise[area])];
        double largest = Vectors.MaxAbs(precisions);
        between = Math.Max(least, Mean(beyondNoise, Array.ConvertAll(precisions, precision => Math.Pow(precision / largest, 2))));
    }

    /// <summary>Some areas' weighted mean, times the sign, so that further out is always greater.</summary>
    public double LevelOf(int[] areas, int sign) =>
        sign * Mean(Vectors.Pick<double>(values, areas), Vectors.Pick<double>(precisions, areas));

    /// <summary>The lowest cut: beyond the base, and beyond all but a share of the values once any known noise is shrunk out.</summary>
    public double LeastCut(int sign, double share)
    {
        double Shrinkage(int area) => surface.IsNoiseKnown ? Math.Sqrt(between / (between + noise[area])) : 1;
        double[] denoised = [.. values.Select((value, area) => sign * (typical + (value - typical) * Shrinkage(area)))];
        Array.Sort(denoised);
        return Math.Max(SpotSurface.Quantile(denoised, 1 - share), Base(sign) + LeastStep * Math.Sqrt(between));
    }

    /// <summary>Halfway from the base to a finding's own level.</summary>
    public double CutFor(double level, int sign) => (Base(sign) + level) / 2;

    public double Gain(int area, double cut, int sign)
    {
        double gain = sign > 0 && surface.AreEvents ? GainOfEvents(area, cut) : NormalGain(area, cut, sign);
        return Math.Clamp(gain, -MostGain, MostGain);
    }

    /// <summary>
    /// Raised counts vary more than usual ones, so a normal model would demand too much of them. This compares two negative binomials with
    /// one coefficient of variation: the typical risk, and that as far beyond the cut.
    /// </summary>
    private double GainOfEvents(int area, double cut)
    {
        double size = surface.Figures.Weights[area];
        double shape = Math.Min(MostShape, typical * typical / floor);
        double usual = typical * size;
        double raised = (2 * cut - typical) * size;
        double logSpread = Vectors.LogOnePlus((raised - usual) / (shape + usual));
        return values[area] * size * (Math.Log(raised / usual) - logSpread) - shape * logSpread - Doubt;
    }

    private double NormalGain(int area, double cut, int sign)
    {
        // A count's variance vanishes at a cut near zero, which would make every empty area certain.
        double variance = Math.Max(surface.Noise(area, sign * cut), noise[area]) + floor;
        return 2 * (cut - sign * typical) * (sign * values[area] - cut) / variance;
    }

    private static double Mean(double[] values, double[] weights) => Vectors.Dot(values, weights) / Vectors.Sum(weights);

    private double Base(int sign) => Math.Max(sign * surface.TamedLevel, sign * typical);

    private double[] NoiseAt(double value) => Array.ConvertAll(Vectors.Range(values.Length), area => surface.Noise(area, value));

    /// <summary>The variance between neighbors beyond their sampling noise, by bisection.</summary>
    private double Floor(double[] sampling)
    {
        double[] squares = new double[links.LinkCount / 2];
        double[] noises = new double[squares.Length];
        int pairs = 0;
        for (int area = 0; area < links.Count; area++)
        {
            foreach (int neighbor in links.NeighborsOf(area))
            {
                if (neighbor < area)
                    continue;
                squares[pairs] = Math.Pow(values[area] - values[neighbor], 2);
                noises[pairs++] = sampling[area] + sampling[neighbor];
            }
        }
        double low = 0;
        double high = Vectors.MaxAbs(squares);
        for (int halving = 0; halving < Halvings && high > 0; halving++)
        {
            double middle = (low + high) / 2;
            double sum = 0;
            for (int pair = 0; pair < pairs; pair++)
                sum += double.MinNative(Cap, squares[pair] / (noises[pair] + 2 * middle));
            if (sum > CappedMean * pairs)
                low = middle;
            else
                high = middle;
        }
        return high;
    }
}
