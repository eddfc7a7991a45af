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

    /// <summary>For <c>block:COL</c>, the column whose equal values make neighbors.</summary>
    public string? BlockColumn { get; private init; }

    private bool IsGraph => kind is "delaunay" or "gabriel" or "relative";

    private bool IsDecay => kind is "inverse" or "exponential" or "gaussian";

    /// <summary>
    /// Reads <c>queen</c>, <c>rook</c>, <c>knn:K</c>, <c>band:D</c>, <c>band:auto</c>, <c>inverse:POWER</c>,
    /// <c>exponential:H</c>, <c>gaussian:H</c>, <c>bisquare:K</c>, <c>delaunay</c>, <c>gabriel</c>, <c>relative</c> or <c>block:COL</c>.
    /// </summary>
    /// <exception cref="InvalidOptionException">The text is none of these.</exception>
    public static WeightsSpec Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Trim().ToLowerInvariant().Split(':');
        if (parts is ["block", not "", ..])
            return new(parts[0], null) { BlockColumn = text.Trim().Split(':', 2)[1] };
        if (parts is ["queen" or "rook" or "delaunay" or "gabriel" or "relative"] or ["band", "auto"])
            return new(parts[0], null);
        if (
            parts is ["knn" or "bisquare" or "band" or "inverse" or "exponential" or "gaussian", _]
            && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is > 0 and < 1e300
            && (parts[0] is not ("knn" or "bisquare") || (double.IsInteger(value) && value <= int.MaxValue))
        )
        {
            return new(parts[0], value);
        }
        throw new InvalidOptionException(
            Code.InvalidOption,
            $"'{text:@value}' is not a kind of weights. Use queen, rook, knn:K, band:D, band:auto, inverse:POWER, "
                + $"exponential:H, gaussian:H or bisquare:K, with a positive number; delaunay, gabriel, relative or block:COL; or a weights file."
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
        InvalidOptionException.ThrowUnless(BlockColumn is null, Code.ConflictingOptions, $"{this} needs a column, not distances.");
        if (IsGraph)
            return Extend(() => Graph(space, options), options);
        double value = parameter ?? DistanceWeights.SmallestBandWithoutIslands(space, options);
        if (parameter is null)
            options.Note(Code.AutomaticBand, $"band:auto is a distance of {RoundUp(value):@distance}.");
        return Extend(
            () =>
                kind switch
                {
                    "knn" => NearestNeighbors(space, (int)value, options),
                    "bisquare" => DistanceWeights.Bisquare(space, (int)value, options),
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
        IsContiguity || IsGraph ? kind
        : BlockColumn is not null ? $"block:{BlockColumn}"
        : parameter is null ? "band:auto"
        : Invariant($"{kind}:{parameter}");

    internal static WeightsSpec DefaultFor(bool arePoints) => Parse(arePoints ? "knn:8" : "queen");

    /// <summary>Builds queen or rook neighbors among some cells of a grid.</summary>
    internal SpatialWeights BuildOnGrid(int columns, int rows, int[] cells, RunOptions options) =>
        WithoutSnap().Extend(() => Contiguity.AmongCells(columns, rows, cells, corners: kind == "queen", options), options);

    internal SpatialWeights BuildFromGroups(IReadOnlyList<string?> groups, RunOptions options) =>
        WithoutSnap().Extend(() => Contiguity.Blocks(groups, options), options);

    private WeightsSpec WithoutSnap() =>
        Snap == 0
            ? this
            : throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"{Setting.Snap} goes with polygons or lines, and queen or rook weights."
            );

    private SpatialWeights Graph(Space space, RunOptions options) =>
        (Require.NotNull(space), kind) switch
        {
            (PointSpace points, "delaunay") => ProximityGraphs.Delaunay(points, options),
            (PointSpace points, "gabriel") => ProximityGraphs.Gabriel(points, options),
            (PointSpace points, _) => ProximityGraphs.Relative(points, options),
            _ => throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"{this} needs coordinates. With {Setting.Space}, use knn:K, a band or a decay."
            ),
        };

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
                $"{Phrase.Count(crowded, "point"):@count} share a place with {k} or more others, so they have only each other as neighbors."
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
            Order == 1 || !(IsDecay || kind == "bisquare"),
            Code.ConflictingOptions,
            $"{Setting.Order} does not go with decay weights."
        );
        return Order == 1 ? build() : Contiguity.UpToOrder(build(), Order, options);
    }
}
