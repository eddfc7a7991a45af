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
        ];

    public static LocalDefinition Of(LocalStatistic statistic) => All.First(definition => definition.Statistic == statistic);
}
