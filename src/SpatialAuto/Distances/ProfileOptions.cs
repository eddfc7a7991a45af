namespace SpatialAuto;

/// <summary>A distance between two profiles, such as age structures.</summary>
public enum ProfileDistance
{
    /// <summary>The root of the summed squared differences.</summary>
    L2,

    /// <summary>The summed absolute differences.</summary>
    L1,

    /// <summary>The root of the Jensen-Shannon divergence, with natural logarithms.</summary>
    Js,

    /// <summary>The least cost of moving one profile's shares onto the other's.</summary>
    Wasserstein,

    /// <summary>The Minkowski distance of <see cref="ProfileOptions.Order"/>.</summary>
    Lp,
}

/// <summary>What is done to profiles before they are compared.</summary>
public enum Normalization
{
    /// <summary>Each profile is divided by its total.</summary>
    Shares,

    /// <summary>Nothing.</summary>
    None,

    /// <summary>Each class is standardized across the areas, with the n divisor.</summary>
    Zscore,
}

/// <summary>Options of <see cref="ProfileDistances"/>.</summary>
public sealed record ProfileOptions : RunOptions
{
    /// <summary>Creates the defaults.</summary>
    public ProfileOptions() { }

    /// <summary>Starts from the settings that all work shares.</summary>
    public ProfileOptions(RunOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not ProfileOptions same)
            return;
        Distance = same.Distance;
        Normalization = same.Normalization;
        Order = same.Order;
        ClassWidth = same.ClassWidth;
        Costs = same.Costs;
    }

    /// <summary>The distance.</summary>
    public ProfileDistance Distance
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The normalization. Jensen-Shannon and Wasserstein need shares.</summary>
    public Normalization Normalization
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The order p of the Wasserstein or Lp distance.</summary>
    public double Order
    {
        get;
        init =>
            field = value is >= 1 and <= 50
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The order of a distance must be from 1 to 50.");
    } = 1;

    /// <summary>The Wasserstein cost between consecutive classes, when they are ordered.</summary>
    public double ClassWidth
    {
        get;
        init =>
            field = value is > 0 and < 1e100
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The class width must be positive.");
    } = 1;

    /// <summary>The Wasserstein cost between each two classes, when they are not simply ordered.</summary>
    public Space? Costs { get; init; }
}
