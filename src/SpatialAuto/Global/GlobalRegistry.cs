namespace SpatialAuto;

/// <summary>The statistics of the whole map.</summary>
internal static class GlobalRegistry
{
    public static IReadOnlyList<GlobalDefinition> All { get; } =
        [
            MoranDefinition.Instance,
            GearyDefinition.Instance,
            GetisOrdDefinition.Instance,
            PearsonDefinition.Instance,
            BivariateMoranDefinition.Instance,
            LeeDefinition.Instance,
            JoinCountDefinition.Instance,
            .. RaoDefinition.All,
        ];

    public static GlobalDefinition Of(GlobalStatistic statistic) => All.First(definition => definition.Statistic == statistic);
}
