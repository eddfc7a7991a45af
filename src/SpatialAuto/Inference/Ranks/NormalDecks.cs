namespace SpatialAuto;

/// <summary>
/// Normal quantiles in a fixed, scrambled order, one deck for each column. Entries at the same place are as correlated as the
/// columns' underlying normal variables must be to give their scores the correlation that they have.
/// </summary>
internal static class NormalDecks
{
    /// <summary>It reaches 3.7 standard deviations, beyond any score, and stays in the first cache.</summary>
    public const int Size = 4096;

    private const double StrongestCorrelation = 0.999;
    private const int Halvings = 12;

    // Correlations that were found pair by pair may not fit together, and are then all reduced by this factor until they do.
    private const double Shrinkage = 0.95;

    private static readonly double[] Quantiles = [.. Enumerable.Range(0, Size).Select(rank => -Normal.UpperQuantile((rank + 0.5) / Size))];

    public static double[][] For(RankScores[] columns)
    {
        double[][] independent = [.. columns.Select((_, index) => Vectors.Pick<double>(Quantiles, Scramble(Size, index)))];
        if (columns.Length == 1)
            return independent;
        double[][] correlations = Cholesky.Triangle(
            columns.Length,
            (i, j) => i == j ? 1 : Correlation(columns[i], columns[j], independent[0], independent[1])
        );
        return [.. Factor(correlations).Select(row => Mix(row, independent))];
    }

    /// <summary>
    /// Turns a deck's entries into the map's untied scores, so that all areas together redraw just those. Ranks in a small window have
    /// thinner tails than a normal variable, and drawing from that would cost most of the power where adjusted p-values lie.
    /// </summary>
    public static double[] AsUntiedScores(double[] deck, RankScores scores)
    {
        double[] untied = [.. scores.Own.Where(span => span.Low == span.High).Select(span => span.Mean)];
        if (untied.Length == 0)
            return deck;
        Array.Sort(untied);

        // How the number of areas in which a quantile lies in a tie changes from each quantile to the next.
        int[] changes = new int[Size + 1];
        foreach (NormalSpan tie in scores.Ties.SelectMany(ties => ties))
        {
            changes[QuantilesUpTo(tie.Low)]++;
            changes[QuantilesUpTo(tie.High)]--;
        }
        double[] drawsBelow = new double[Size];
        double total = 0;
        int tiedAreas = 0;
        for (int rank = 0; rank < Size; rank++)
        {
            tiedAreas += changes[rank];
            int untiedAreas = scores.Own.Length - tiedAreas;
            drawsBelow[rank] = total + untiedAreas / 2.0;
            total += untiedAreas;
        }
        double ScoreAt(int rank) => untied[Math.Min(untied.Length - 1, (int)(drawsBelow[rank] / Math.Max(1, total) * untied.Length))];
        return Array.ConvertAll(deck, normal => ScoreAt(QuantilesUpTo(normal) - 1));
    }

    /// <summary>A fixed permutation. The seed only chooses where in a deck to read.</summary>
    public static int[] Scramble(int count, int index)
    {
        var rng = new Rng(0, RandomStream.Decks, index);
        int[] order = new int[count];
        for (int next = 0; next < count; next++)
        {
            int other = rng.Below(next + 1);
            order[next] = order[other];
            order[other] = next;
        }
        return order;
    }

    private static int QuantilesUpTo(double normal)
    {
        int found = Array.BinarySearch(Quantiles, normal);
        return found >= 0 ? found + 1 : ~found;
    }

    private static double[][] Factor(double[][] correlations)
    {
        for (double kept = 1; ; kept *= Shrinkage)
        {
            double[][] lower = Cholesky.Triangle(correlations.Length, (i, j) => i == j ? 1 : kept * correlations[i][j]);
            if (Cholesky.Factor(lower) is not null)
                return lower;
        }
    }

    /// <summary>A combination of decks, with the exact quantiles put back in its order.</summary>
    private static double[] Mix(double[] shares, double[][] decks)
    {
        double[] mixed = new double[Size];
        for (int deck = 0; deck < shares.Length; deck++)
            Vectors.AddScaled(mixed, shares[deck], decks[deck]);
        return Vectors.Pick<double>(Quantiles, Vectors.Invert(RadixSort.Order(mixed)));
    }

    /// <summary>By bisection, since the mean product of the scores rises with the correlation behind them.</summary>
    private static double Correlation(RankScores first, RankScores second, double[] deck, double[] otherDeck)
    {
        double observed = Vectors.Dot(first.Values, second.Values) / first.Own.Length;
        double low = -StrongestCorrelation;
        double high = StrongestCorrelation;
        for (int step = 0; step < Halvings; step++)
        {
            double trial = (low + high) / 2;
            double products = 0;
            for (int entry = 0; entry < Size; entry++)
            {
                int area = (int)((long)entry * first.Own.Length / Size);
                double partner = trial * deck[entry] + Math.Sqrt(1 - trial * trial) * otherDeck[entry];
                products += ScoreOf(deck[entry], first.Ties[area]) * ScoreOf(partner, second.Ties[area]);
            }
            if (products / Size < observed)
                low = trial;
            else
                high = trial;
        }
        return (low + high) / 2;
    }

    private static double ScoreOf(double normal, NormalSpan[] ties)
    {
        foreach (NormalSpan tie in ties)
        {
            if (normal > tie.Low && normal <= tie.High)
                return tie.Mean;
        }
        return normal;
    }
}
