namespace SpatialAuto;

/// <summary>A statistic of one area and its neighbors.</summary>
public enum LocalStatistic
{
    /// <summary>See <see cref="LocalMoran"/>.</summary>
    Moran,

    /// <summary>See <see cref="LocalGeary"/>.</summary>
    Geary,

    /// <summary>See <see cref="LocalG"/>.</summary>
    G,

    /// <summary>See <see cref="LocalGStar"/>.</summary>
    GStar,

    /// <summary>See <see cref="SpatialAuto.Losh"/>.</summary>
    Losh,

    /// <summary>See <see cref="LocalLee"/>.</summary>
    Lee,

    /// <summary>See <see cref="LocalJoinCount"/>.</summary>
    JoinCount,
}

/// <summary>What moves in the permutation and randomization tests of local Moran and local Geary.</summary>
public enum LocalNull
{
    /// <summary>The area keeps its value, and the others are shuffled.</summary>
    Conditional,

    /// <summary>All values are shuffled, the area's own too.</summary>
    Total,
}

/// <summary>What divides high neighborhoods from low ones. Equality counts as low.</summary>
public enum QuadrantRule
{
    /// <summary>The lag of the centered values is compared with 0, as in PySAL and GeoDa.</summary>
    Zero,

    /// <summary>The lag is compared with the mean lag, as in spdep's default.</summary>
    LagMean,
}

/// <summary>Options of a local test.</summary>
public record LocalOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public LocalOptions() { }

    /// <summary>Starts from the settings that all tests share, and from a local test's too if those are given.</summary>
    public LocalOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not LocalOptions local)
            return;
        Null = local.Null;
        Quadrants = local.Quadrants;
        Category = local.Category;
    }

    /// <summary>What the null hypothesis shuffles.</summary>
    public LocalNull Null
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>How quadrants are drawn.</summary>
    public QuadrantRule Quadrants
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>In a join count, the only category whose areas are tested. When null, all are.</summary>
    public string? Category { get; init; }
}
