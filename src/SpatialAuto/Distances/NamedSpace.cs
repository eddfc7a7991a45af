namespace SpatialAuto;

/// <summary>A space with a name, which may cover only some areas of a study.</summary>
/// <param name="Name">What the space is of, such as <c>geography</c> or <c>ages</c>.</param>
/// <param name="Space">The distances.</param>
public sealed record NamedSpace(string Name, Space Space)
{
    /// <summary>The distances.</summary>
    public Space Space
    {
        get;
        init => field = Require.NotNull(value);
    } = Require.NotNull(Space);

    /// <summary>The distance between profiles that it uses, if any.</summary>
    public ProfileDistance? Distance
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The study's areas that it covers, ascending; all of them unless set.</summary>
    public IReadOnlyList<int> Areas
    {
        get => field ?? Vectors.Range(Space.Count);
        init => field = Require.Frozen(value);
    }

    /// <summary>The name and the distance, such as <c>ages-l2</c>.</summary>
    public string Label => Distance is { } distance ? $"{Name}-{Labels.Of(distance)}" : Name;
}
