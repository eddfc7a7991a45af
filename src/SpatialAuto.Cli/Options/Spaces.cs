namespace SpatialAuto.Cli;

/// <summary>Builds the spaces that <see cref="SpaceFlags"/> describe.</summary>
internal static class Spaces
{
    public const string Geography = "geography";

    private const string Matrix = "matrix";

    /// <summary>A colon that is part of a path, as in C:\data, does not start a distance.</summary>
    public static (string Path, string? Distance) Split(string text) =>
        text.LastIndexOf(':') is > 1 and var colon && text[(colon + 1)..].All(char.IsAsciiLetterOrDigit)
            ? (text[..colon], text[(colon + 1)..])
            : (text, null);

    /// <summary>The one space that weights are built in, or null for geography.</summary>
    public static NamedSpace? ReadOne(Invocation call, Dataset dataset)
    {
        string[] given = call.Texts(SpaceFlags.Space);
        if (given.Length > 1)
            throw new InvalidOptionException("Only variogram takes more than one --space.");
        if (given is [not Geography and var text])
            return Read(call, dataset, text, everyDistance: false)[0];
        call.Refuse("goes with --space TABLE", SpaceFlags.Profile);
        return null;
    }

    /// <summary>The space named by one <c>--space</c>; or, if asked and it names no distance, one for each distance that applies.</summary>
    public static NamedSpace[] Read(Invocation call, Dataset dataset, string text, bool everyDistance)
    {
        if (text == Geography)
            return [new(Geography, dataset.Geography)];
        (string path, string? name) = Split(text);
        if (name == Matrix)
            return [dataset.Distances(path)];
        bool shares = call.Choice<Normalization>(SpaceFlags.Normalize) is null or Normalization.Shares;
        ProfileDistance[] distances =
            name is not null ? [Invocation.ParseChoice<ProfileDistance>(name, "The distance of --space")]
            : !everyDistance ? [ProfileDistance.L2]
            : shares ? [ProfileDistance.L2, ProfileDistance.L1, ProfileDistance.Js, ProfileDistance.Wasserstein]
            : [ProfileDistance.L2, ProfileDistance.L1];
        Dataset table = dataset.WithData(path);
        IReadOnlyList<string> columns = table.ValueColumns();
        return Array.ConvertAll(distances, distance => table.Profiles(columns, Options(call, columns, distance)));
    }

    public static ProfileOptions Options(Invocation call, IReadOnlyList<string> columns, ProfileDistance distance) =>
        new(call.Run)
        {
            Distance = distance,
            Normalization = call.Choice<Normalization>(SpaceFlags.Normalize) ?? default,
            ClassWidth = call.Number(SpaceFlags.ClassWidth) ?? 1,
            Costs = distance == ProfileDistance.Wasserstein && call.Text(SpaceFlags.Cost) is { } path ? CostFile.Read(path, columns) : null,
        };
}
