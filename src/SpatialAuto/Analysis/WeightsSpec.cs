using System.Globalization;
using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>A rule for building neighbors, in the command line's notation.</summary>
public sealed record WeightsSpec
{
    private readonly string kind;
    private readonly double? parameter;

    private WeightsSpec(string kind, double? parameter)
    {
        this.kind = kind;
        this.parameter = parameter;
    }

    /// <summary>Neighbors up to this many links away count.</summary>
    public int Order { get; init; } = 1;

    /// <summary>The widest gap between polygons that still counts as touching.</summary>
    public double Snap { get; init; }

    /// <summary>The distance at which a decay stops.</summary>
    public double? Cutoff { get; init; }

    /// <summary>Whether polygons are in degrees of longitude and latitude, so that borders can cross or lie on the 180th meridian.</summary>
    public bool IsGeographic { get; init; }

    /// <summary>Whether the rule is queen or rook, and so needs polygons rather than distances.</summary>
    public bool IsContiguity => kind is "queen" or "rook";

    private bool IsDecay => kind is "inverse" or "exponential" or "gaussian";

    /// <summary>
    /// Reads <c>queen</c>, <c>rook</c>, <c>knn:K</c>, <c>band:D</c>, <c>band:auto</c>, <c>inverse:POWER</c>,
    /// <c>exponential:H</c> or <c>gaussian:H</c>.
    /// </summary>
    /// <exception cref="InvalidOptionException">The text is none of these.</exception>
    public static WeightsSpec Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Trim().ToLowerInvariant().Split(':');
        if (parts is ["queen" or "rook"] or ["band", "auto"])
            return new(parts[0], null);
        if (
            parts is ["knn" or "band" or "inverse" or "exponential" or "gaussian", _]
            && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is > 0 and < 1e300
            && (parts[0] != "knn" || (double.IsInteger(value) && value <= int.MaxValue))
        )
        {
            return new(parts[0], value);
        }
        throw new InvalidOptionException(
            Code.InvalidOption,
            $"'{text:@value}' is not a kind of weights. Use queen, rook, knn:K, band:D, band:auto, inverse:POWER, "
                + $"exponential:H or gaussian:H, with a positive number, or a .gal, .gwt or .csv file."
        );
    }

    /// <summary>Builds queen or rook neighbors.</summary>
    /// <exception cref="InvalidOptionException">The rule needs distances, or has a cutoff.</exception>
    public SpatialWeights BuildFromPolygons(IReadOnlyList<Geometry> polygons, RunOptions? options = null)
    {
        InvalidOptionException.ThrowUnless(IsContiguity, Code.ConflictingOptions, $"{this} needs distances, not polygons.");
        if (IsGeographic)
            polygons = DateLine.Unwrap(ShapeList.From(polygons));
        return Extend(
            () => kind == "queen" ? Contiguity.Queen(polygons, Snap, options) : Contiguity.Rook(polygons, Snap, options),
            options
        );
    }

    /// <summary>Builds neighbors from distances.</summary>
    /// <exception cref="InvalidOptionException">The rule needs polygons, or has a setting that does not apply to it.</exception>
    public SpatialWeights BuildInSpace(Space space, RunOptions? options = null)
    {
        InvalidOptionException.ThrowUnless(
            !IsContiguity,
            Code.ConflictingOptions,
            $"{this} needs polygons. With {Setting.Space}, use knn:K, a band or a decay."
        );
        InvalidOptionException.ThrowUnless(Snap == 0, Code.ConflictingOptions, $"{Setting.Snap} goes with queen or rook weights.");
        options ??= new();
        double value = parameter ?? DistanceWeights.SmallestBandWithoutIslands(space, options);
        if (parameter is null)
            options.Note(Code.AutomaticBand, $"band:auto is a distance of {RoundUp(value):@distance}.");
        return Extend(
            () =>
                kind switch
                {
                    "knn" => NearestNeighbors(space, (int)value, options),
                    "band" => DistanceWeights.Band(space, value, options),
                    "inverse" => DistanceWeights.Inverse(space, value, Cutoff, options),
                    "exponential" => DistanceWeights.Exponential(space, value, Cutoff, options),
                    _ => DistanceWeights.Gaussian(space, value, Cutoff, options),
                },
            options
        );
    }

    /// <summary>The rule as <see cref="Parse"/> reads it.</summary>
    public override string ToString() =>
        IsContiguity ? kind
        : parameter is null ? "band:auto"
        : Invariant($"{kind}:{parameter}");

    /// <summary>To six digits, upward, so that the printed distance also leaves no island.</summary>
    private static double RoundUp(double distance)
    {
        static double SixDigits(double value) =>
            double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        double rounded = SixDigits(distance);
        return rounded >= distance ? rounded : SixDigits(rounded + Math.Pow(10, Math.Floor(Math.Log10(rounded)) - 5));
    }

    private static SpatialWeights NearestNeighbors(Space space, int k, RunOptions options)
    {
        SpatialWeights weights = DistanceWeights.NearestNeighbors(space, k, options);
        int crowded = Enumerable
            .Range(0, space.Count)
            .Count(area =>
                space.Distance(area, weights.NeighborsOf(area)[0]) == 0
                && weights.NeighborsOf(area).ToArray().All(other => space.Distance(area, other) == 0)
            );
        if (crowded > 0)
        {
            options.Warn(
                Code.CoincidentPoints,
                $"{Phrase.Count(crowded, "point"):@count} share a place with {k} or more others, so their nearest neighbors follow the row order."
            );
        }

        return weights;
    }

    private SpatialWeights Extend(Func<SpatialWeights> build, RunOptions? options)
    {
        InvalidOptionException.ThrowUnless(
            Cutoff is null || IsDecay,
            Code.ConflictingOptions,
            $"{Setting.Cutoff} goes with inverse, exponential or gaussian weights."
        );
        InvalidOptionException.ThrowUnless(
            Order == 1 || !IsDecay,
            Code.ConflictingOptions,
            $"{Setting.Order} does not go with decay weights."
        );
        return Order == 1 ? build() : Contiguity.UpToOrder(build(), Order, options);
    }
}
