namespace SpatialAuto;

/// <summary>What the statistics that shuffle pairs of values over the map have in common.</summary>
internal abstract class PairShuffleDefinition : GlobalDefinition
{
    public override InputKind Input => InputKind.SeveralColumns;

    public override string Remark =>
        "The shuffles of bivariate Moran and Lee's L test only \"no spatial pattern\": two unrelated maps that are each smooth often fail them.";

    public override string NoVerdict(Alternative alternative) =>
        $"show no {SideOf(alternative, "positive ", "negative ")}joint spatial pattern beyond chance";

    public override string Verdict(bool positive) => $"have a {(positive ? "higher" : "lower")} {Name} than shuffled maps";
}
