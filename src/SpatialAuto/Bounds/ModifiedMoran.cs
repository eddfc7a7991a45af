namespace SpatialAuto;

/// <summary>Maruyama's two versions of Moran's I, which range over exactly [−1, 1] on any weights.</summary>
public sealed record ModifiedMoran
{
    // The rounding of a ratio of two sums over the map, within which shuffles tie.
    private const double RatioRounding = 1e-11;

    // Relative to the largest eigenvalue: one that is zero but for rounding.
    private const double ZeroEigenvalue = 1e-10;

    // The quadrature's relative error: when it has met every eigenvalue, and what it aims for on a small and a large map.
    private const double ExactQuadrature = 1e-13;
    private const double SmallMapError = 1e-6;
    private const double LargeMapError = 1e-5;
    private const int LargeMap = 20_000;

    // About 2,500 steps.
    private const int LastRound = 13;

    private ModifiedMoran() { }

    /// <summary>z'Az / z'|W̃|z, where A is the symmetrized weights and |W̃| has the absolute eigenvalues of A centered.</summary>
    public double First { get; private init; }

    /// <summary>Moran's I divided by the size of its attainable bound on the same side.</summary>
    public double Second { get; private init; }

    /// <summary>An estimate of the relative error of <see cref="First"/>.</summary>
    public double RelativeAccuracy { get; private init; }

    /// <summary>The permutation p-value of <see cref="First"/>, if it was tested.</summary>
    public double? FirstP { get; private init; }

    /// <summary>The permutation p-value of <see cref="Second"/>, if it was tested. It equals that of Moran's I.</summary>
    public double? SecondP { get; private init; }

    /// <summary>Computes both statistics.</summary>
    /// <exception cref="SpatialDataException">The values are unusable, or the weights allow no positive Moran's I.</exception>
    public static ModifiedMoran Of(ReadOnlySpan<double> values, SpatialWeights weights, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return Of(new CenteredValues(values), weights, options ?? new());
    }

    /// <summary>Computes both statistics and ranks them among random shuffles.</summary>
    /// <inheritdoc cref="Of(ReadOnlySpan{double}, SpatialWeights, RunOptions)"/>
    public static ModifiedMoran PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(weights);
        options ??= new();
        var centered = new CenteredValues(values);
        ModifiedMoran result = Of(centered, weights, options);
        var form = new AbsoluteForm(weights.Derived.Banded, Spectrum.Of(weights, options).Moran);
        LinkPass pass = LinkPass.Of(weights);
        Lanes Statistic(Span<Lanes> maps, LaneBuffer scratch) => pass.Cross(maps) / form.Evaluate(maps, scratch.Vectors);
        LaneBuffer CreateScratch() => new(2 * weights.Count);

        // The observed map goes through the same kernel, so the test is valid even where the kernel approximates.
        var observed = new LaneBuffer(weights.Count);
        for (int i = 0; i < weights.Count; i++)
            observed.Vectors[i] = Lanes.One * centered.Z[weights.Derived.LocalOrder[i]];
        double[] draws = new double[options.Permutations];
        RandomMaps.Run(
            new ShuffleSource(centered.Z),
            options,
            CreateScratch,
            (scratch, maps, first, used) => RandomMaps.Store(Statistic(maps, scratch), draws, first, used)
        );
        return result with
        {
            FirstP = Tails
                .Among(Statistic(observed.Vectors, CreateScratch())[0], draws, RatioRounding + centered.Resolution)
                .P(options.Alternative),

            // The second is an increasing function of I, so it ranks every shuffle as I does.
            SecondP = new GlobalTests(new(centered, weights), options).Permutation(MoranDefinition.Instance).P,
        };
    }

    private static ModifiedMoran Of(CenteredValues values, SpatialWeights weights, RunOptions options)
    {
        weights.Derived.RequireTestable(values.Count);
        EigenvalueRange range = Spectrum.Of(weights, options).Moran;
        if (range.Highest <= ZeroEigenvalue * range.Magnitude)
        {
            throw new SpatialDataException(
                Code.UnusableWeights,
                $"No values have a positive Moran's I on these weights, so the modified I statistics are undefined."
            );
        }

        double ratio = weights.Derived.Symmetric.QuadraticForm(values.Z) / values.Count;
        (double absolute, double error) = AbsoluteRatio(values, weights, options.CancellationToken);
        if (absolute <= ZeroEigenvalue * range.Magnitude)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"These values lie in the null space of the weights, so the first modified I is 0/0."
            );
        }
        return new()
        {
            First = Math.Clamp(ratio / absolute, -1, 1),
            Second = Math.Clamp(ratio / (ratio >= 0 ? range.Highest : -range.Lowest), -1, 1),
            RelativeAccuracy = error,
        };
    }

    /// <summary>
    /// z'|W̃|z / z'z by Lanczos quadrature. The kink of |x| makes it converge slowly, so two changes in a row must be small.
    /// </summary>
    private static (double Value, double RelativeError) AbsoluteRatio(
        CenteredValues values,
        SpatialWeights weights,
        CancellationToken cancellation
    )
    {
        var lanczos = new Lanczos(weights.Derived.Banded, Vectors.Pick<double>(values.Z, weights.Derived.LocalOrder));
        double previous = 0;
        double previousChange = 1;
        for (int round = 0; ; round++)
        {
            (double[] nodes, double[] shares, _) = lanczos.Advance(cancellation);
            double value = Vectors.Dot(Array.ConvertAll(nodes, Math.Abs), shares);
            double change = Math.Abs(value - previous) / value;
            if (lanczos.IsExhausted)
                return (value, ExactQuadrature);
            double error = 2 * Math.Max(change, previousChange);
            if (error < (values.Count > LargeMap ? LargeMapError : SmallMapError) || round == LastRound)
                return (value, error);
            previous = value;
            previousChange = change;
        }
    }
}
