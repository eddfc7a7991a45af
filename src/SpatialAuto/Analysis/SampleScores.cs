namespace SpatialAuto;

/// <summary>The normal scores that the rank test runs on in place of a sample's values.</summary>
/// <param name="sample">The sample.</param>
/// <param name="eventPopulations">If its values are whole events per head, the heads.</param>
internal sealed class SampleScores(StudySample sample, double[]? eventPopulations)
{
    private ScoresOfSeed? last;

    /// <summary>Those of the values, or of the residuals. The seed breaks the ties.</summary>
    public CenteredValues Own(TestOptions options)
    {
        if (last is { } known && known.Seed == options.Seed)
            return known.Scores;
        TieBreaker ties = Ties(options.Seed);
        SizeOrder? order = SizeOrder.Of(sample.Sizes, ties);
        double[] scores = sample.Regression is null
            ? SizeMatchedRanks.Of(sample.Centered.Raw, order, ties, options)
            : ResidualRanks.Of(UntiedResiduals(ties), sample.Centered.Basis, order, ties, options);
        var centered = new CenteredValues(scores);
        last = new(options.Seed, centered);
        return centered;
    }

    /// <summary>Each variable breaks its ties its own way. One shared way would make two mostly-zero columns agree.</summary>
    public CenteredValues OfPartner(CenteredValues partner, int index, TestOptions options)
    {
        long ownSeed = (long)new Rng(options.Seed, RandomStream.Ties, index).Next();
        return new(SizeMatchedRanks.Of(partner.Raw, SizeOrder.Of(sample.Sizes, Ties(options.Seed)), Ties(ownSeed), options));
    }

    private TieBreaker Ties(long seed) => new(sample.Areas.Length, area => sample.Ids[sample.Areas[area]], seed);

    /// <summary>Whole events are each spread over one event's width, which differs from area to area; other ties over their gaps.</summary>
    private double[] UntiedResiduals(TieBreaker ties)
    {
        double[] shifts = eventPopulations is null
            ? ResidualRanks.SpreadOfTies(sample.Unfitted, ties)
            : [.. eventPopulations.Select((population, area) => (ties.Uniform(area, TieUse.Values) - 0.5) / population)];
        Vectors.AddScaled(shifts, 1, sample.Centered.Raw);
        return shifts;
    }

    private sealed record ScoresOfSeed(long Seed, CenteredValues Scores);
}
