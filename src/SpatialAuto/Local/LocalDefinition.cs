namespace SpatialAuto;

/// <summary>Everything that is particular to one statistic of an area and its neighbors. <see cref="LocalRegistry"/> lists them.</summary>
internal abstract class LocalDefinition : StatisticDefinition
{
    public abstract LocalStatistic Statistic { get; }

    public override string Label => Labels.Of(Statistic);

    /// <summary>What its shuffles can move. A statistic with one null hypothesis uses it unless another is asked for.</summary>
    public virtual IReadOnlyList<LocalNull> Nulls => [LocalNull.Conditional, LocalNull.Total];

    /// <summary>Whether its analytic moments are exactly those of its permutation test.</summary>
    public virtual bool HasPermutationMoments => true;

    public virtual bool HasQuadrants => true;

    /// <summary>Whether its labels call the area itself high or low, and not only its surroundings.</summary>
    public bool LabelsOwnValue => ClusterOf(upperTail: true, Quadrant.HighHigh) == Cluster.HighHigh;

    /// <summary>Whether on these weights its shuffles of the whole map give way to draws of each area's surroundings.</summary>
    public virtual bool RedrawsNeighborhoods(SpatialWeights weights) => false;

    /// <summary>The test that really runs when this one is asked for.</summary>
    public virtual TestMethod Resolve(TestMethod test) => test;

    /// <summary>What a significant result means, given the tail that p came from and the area's quadrant.</summary>
    public abstract Cluster ClusterOf(bool upperTail, Quadrant? quadrant);

    public abstract LocalCalculation Bind(StatisticInput input, LocalNull moved);

    public LocalNull NullFor(LocalNull requested)
    {
        InvalidOptionException.ThrowUnless(
            requested == LocalNull.Conditional || Nulls.Contains(requested),
            Code.ConflictingOptions,
            $"{Setting.Null.To(requested)} does not apply to local {Name}."
        );
        return Nulls.Contains(requested) ? requested : Nulls[0];
    }
}
