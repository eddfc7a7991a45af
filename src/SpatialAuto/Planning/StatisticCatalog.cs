using System.ComponentModel;

namespace SpatialAuto;

/// <summary>What a menu or a help text needs to know of a statistic.</summary>
/// <param name="Label">Its spelling in files and on the command line.</param>
/// <param name="Name">Its name in a sentence.</param>
/// <param name="Tests">The tests that it has, besides <see cref="TestMethod.Auto"/>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record StatisticInfo(string Label, string Name, IReadOnlyList<TestMethod> Tests);

/// <summary>Lists the statistics.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StatisticCatalog
{
    /// <summary>Those of the whole map.</summary>
    public static IReadOnlyList<StatisticInfo> Global => Describe(GlobalRegistry.All);

    /// <summary>Those of an area and its neighbors.</summary>
    public static IReadOnlyList<StatisticInfo> Local => Describe(LocalRegistry.All);

    private static IReadOnlyList<StatisticInfo> Describe(IEnumerable<StatisticDefinition> definitions) =>
        Require.Frozen(
            definitions
                .DistinctBy(definition => definition.Label)
                .Select(definition => new StatisticInfo(
                    definition.Label,
                    definition.Name,
                    Require.Frozen(definition.Tests.Union(definition.ResidualTests.Where(test => test == definition.OwnTest)))
                ))
        );
}
