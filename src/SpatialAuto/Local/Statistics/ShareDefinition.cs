namespace SpatialAuto;

/// <summary>What G_i and G_i* have in common: each is a neighborhood's weighted share of a total.</summary>
internal abstract class ShareDefinition : LocalDefinition
{
    public override IReadOnlyList<TestMethod> Tests =>
        [TestMethod.Normal, TestMethod.Randomization, TestMethod.Permutation, TestMethod.Rank, TestMethod.RankTrend];

    public override IReadOnlyList<LocalNull> Nulls => [LocalNull.Conditional];

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) => upperTail ? Cluster.Hot : Cluster.Cold;

    protected abstract class ShareCalculation(StatisticInput input) : LocalCalculation(input)
    {
        // A share of mixed signs means nothing. Its z and p still do, since a shift changes neither.
        private readonly bool hasShares = Array.TrueForAll(input.Values.Raw, value => value >= 0);

        /// <summary>Turns a weighted sum's deviation from its mean, in z units, into a share of a total of raw values.</summary>
        protected LocalFigures Share(double deviation, double variance, double expected, double rawTotal)
        {
            double z = variance > 0 ? deviation / Math.Sqrt(variance) : double.NaN;
            if (!hasShares)
                return LocalFigures.WithoutMoments(double.NaN, z);
            double unit = rawTotal > 0 ? Values.Deviation / rawTotal : double.NaN;
            return new(Math.Max(0, expected + unit * deviation), expected, unit * unit * variance, z);
        }
    }
}
