namespace SpatialAuto;

/// <summary>The statistics of an area and its neighbors.</summary>
internal static class LocalRegistry
{
    public static IReadOnlyList<LocalDefinition> All { get; } =
        [
            LocalMoranDefinition.Instance,
            LocalGearyDefinition.Instance,
            LocalGDefinition.Instance,
            LocalGStarDefinition.Instance,
            LoshDefinition.Instance,
            LocalBivariateMoranDefinition.Instance,
            LocalMultivariateGearyDefinition.Instance,
            LocalLeeDefinition.Instance,
            LocalJoinCountDefinition.Instance,
        ];

    /// <summary>The form of a statistic for a kind of input, or its first form if it has none for that.</summary>
    public static LocalDefinition Of(LocalStatistic statistic, InputKind input = InputKind.OneColumn) =>
        All.Where(definition => definition.Statistic == statistic).OrderBy(definition => definition.Input != input).First();
}
