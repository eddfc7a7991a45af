namespace SpatialAuto;

/// <summary>The normal scores that the rank tests run on in place of a sample's values, and of its partners'. Nothing in them is random.</summary>
/// <param name="sample">The sample.</param>
/// <param name="partners">Its further columns.</param>
internal sealed class SampleScores(StudySample sample, CenteredValues[] partners)
{
    private readonly CenteredValues[] columns = [sample.Centered, .. partners];
    private RankScores[]? ranks;
    private Scored? withoutTrend;
    private Scored? withTrend;

    /// <summary>What the windows match; null if all areas are ranked together.</summary>
    public ErrorVariances? MatchedSizes => sample.Sizes is { AreEqual: false } sizes && SizeAsColumn is null ? sizes : null;

    /// <summary>Of several columns, the one that only restates the areas' sizes. Matching by size would leave nothing of it to relate.</summary>
    public int? SizeAsColumn { get; } = FindSizeAsColumn(sample, partners);

    /// <summary>Each column's trend with size; none if sizes are not matched.</summary>
    public IReadOnlyList<SizeTrend> Trends =>
        field ??= MatchedSizes is { } sizes ? [.. columns.Select((column, index) => new SizeTrend(column, sizes, NoiseOf(index)))] : [];

    /// <summary>Whether the two rank tests differ.</summary>
    public bool HasTrend => Trends.Any(trend => trend.IsReal);

    /// <summary>A rough model of the first column's noise.</summary>
    public ValueNoise Noise =>
        field ??= sample.AreCountsTheNoise && sample.Counts is { } counts ? ValueNoise.OfRates(sample.Centered, counts) : FittedNoise(0);
    private SizeOrder Order => field ??= new(sample.Centered.Count, MatchedSizes);

    public double[] ValuesOf(int column) => columns[column].Raw;

    /// <summary>The scores of one of the rank tests.</summary>
    public Scored Of(TestMethod test, RunOptions options)
    {
        if (test == TestMethod.RankTrend && HasTrend)
            return withTrend ??= Score(keepTrend: true, options);
        return withoutTrend ??= Score(keepTrend: false, options);
    }

    /// <summary>The same as the input of a statistic.</summary>
    public StatisticInput For(TestMethod test, RunOptions options, SpatialWeights weights)
    {
        Scored scored = Of(test, options);
        return new(scored.Columns[0].Values, weights)
        {
            RandomTest = test,
            Partners = [.. scored.Columns.Skip(1).Select(column => column.Values)],
            Redraws = scored.Redraws,
            AtLimit = scored.AtLimit,
        };
    }

    private static int? FindSizeAsColumn(StudySample sample, CenteredValues[] partners)
    {
        if (partners.Length == 0 || sample.Sizes is not { AreEqual: false } sizes)
            return null;
        int index = Array.FindIndex([sample.Centered, .. partners], column => SizeMatchedRanks.FollowSize(column.Raw, sizes.LogSizes));
        return index < 0 ? null : index;
    }

    private Scored Score(bool keepTrend, RunOptions options)
    {
        RankScores[] scores = ranks ??= [.. columns.Select((_, index) => Rank(index, options))];
        double[]? ShiftsOf(int index) => keepTrend && Trends[index].IsReal ? Trends[index].Shifts(scores[index], Order, options) : null;
        ScoredColumn[] scored = [.. scores.Select((column, index) => new ScoredColumn(column, ShiftsOf(index)))];
        bool mayBeShuffled = Array.TrueForAll(scores, column => column.AreExchangeable);
        return new(scored, mayBeShuffled ? null : new(scored), AtLimit(Ranked(0)));
    }

    private RankScores Rank(int index, RunOptions options) =>
        sample.Regression is { } fit ? ResidualRanks.Of(fit, Order, options) : SizeMatchedRanks.Of(Ranked(index), Order, options);

    /// <summary>A column before any regression. Empirical Bayes gives each area without events a score of its own, but they are tied.</summary>
    private double[] Ranked(int index)
    {
        double[] values = index == 0 ? sample.Measured.Values : columns[index].Raw;
        if (!sample.Variable.EmpiricalBayes)
            return values;
        double[] events = sample.Take(index == 0 ? sample.Variable.Values : sample.Variable.With[index - 1].Values);
        double lowest = values.Min();
        return [.. values.Select((value, area) => events[area] == 0 ? lowest : value)];
    }

    /// <summary>A lowest value is taken for the lowest possible if it is zero or shared, and a highest if it is shared.</summary>
    private static int[] AtLimit(double[] values)
    {
        (double low, double high) = Vectors.ExtremesOf(values);
        bool hasFloor = low == 0 || values.AsSpan().Count(low) > 1;
        bool hasCeiling = values.AsSpan().Count(high) > 1;
        return Array.ConvertAll(
            values,
            value =>
                hasFloor && value == low ? -1
                : hasCeiling && value == high ? 1
                : 0
        );
    }

    private ValueNoise NoiseOf(int index)
    {
        if (index == 0)
            return Noise;
        double[] events = sample.Take(sample.Variable.With[index - 1].Values);
        bool areCounts =
            sample.AreCountsTheNoise
            && !sample.Variable.Logarithms.Contains(sample.Variable.With[index - 1].Name)
            && Array.TrueForAll(events, count => count >= 0 && double.IsInteger(count));
        return areCounts && sample.Counts is { } own
            ? ValueNoise.OfRates(columns[index], new(events, own.Populations))
            : FittedNoise(index);
    }

    private ValueNoise FittedNoise(int index)
    {
        CenteredValues column = columns[index];
        ErrorVariances sizes = sample.Sizes ?? ErrorVariances.Equal(column.Count);
        VarianceFit fit = (index == 0 ? sample.VarianceFit : null) ?? VarianceFit.Estimate(column, sizes);
        return ValueNoise.OfValues(column, fit.Variances);
    }

    internal sealed record Scored(ScoredColumn[] Columns, ScoreRedraws? Redraws, int[] AtLimit);
}
