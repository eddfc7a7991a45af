namespace SpatialAuto;

/// <summary>What the local statistics of several variables have in common: each holds the area's row and draws its neighbors'.</summary>
internal abstract class SeveralColumnsDefinition : LocalDefinition
{
    public override InputKind Input => InputKind.SeveralColumns;

    public override IReadOnlyList<TestMethod> Tests => [TestMethod.Permutation, TestMethod.Rank, TestMethod.RankTrend];

    public override IReadOnlyList<LocalNull> Nulls => [LocalNull.Conditional];

    public override string Remark =>
        "The null hypothesis is that an area's neighbors are a random draw from the map, so this finds patterns, and does not show that the variables are related.";
}
