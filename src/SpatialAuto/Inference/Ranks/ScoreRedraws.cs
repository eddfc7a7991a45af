using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>
/// The null hypothesis of the rank tests where scores may not be shuffled, as when small areas are nearly always zero. Each area
/// draws a standard normal value. If that falls in one of the area's ties, it gets the tie's score, and otherwise the untied score
/// of the map that lies as far up. Any shift comes from a random area.
/// </summary>
internal sealed class ScoreRedraws
{
    /// <summary>The most draws that one random word gives.</summary>
    public const int LongestRun = 64;

    private readonly Deck[] decks;
    private readonly ulong areaCount;
    private readonly ConcurrentDictionary<int[], ScoreRedraws> reordered = [];

    public ScoreRedraws(IReadOnlyList<ScoredColumn> columns)
    {
        Columns = columns;
        int count = columns[0].Values.Count;
        areaCount = (ulong)count;
        double[][] normals = NormalDecks.For([.. columns.Select(column => column.Scores)]);
        int[] donors = Donors(columns[0].Shifts ?? new double[count]);
        decks = [.. columns.Select((column, index) => new Deck(column, normals[index], donors))];
    }

    private ScoreRedraws(ScoreRedraws original, int[] order)
    {
        Columns = original.Columns;
        areaCount = original.areaCount;
        decks = Array.ConvertAll(original.decks, deck => new Deck(deck, order));
    }

    public IReadOnlyList<ScoredColumn> Columns { get; }

    /// <summary>The same draws, with each area going by its place in an order. A large map then reads its ties in turn, and not from all over the memory.</summary>
    public ScoreRedraws InOrder(int[] order) => reordered.GetOrAdd(order, _ => new(this, order));

    /// <summary>
    /// Fills whole vectors with draws of an area's z. The columns of one row take the same random word, which keeps their correlation.
    /// No step mixes lanes, so the processor's own vectors give the same bits at any width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(int column, int area, ulong word, Span<Lanes> draws)
    {
        Deck deck = decks[column];
        Span<Vector<double>> scores = MemoryMarshal.Cast<Lanes, Vector<double>>(draws);
        int entry = (int)(word % NormalDecks.Size);
        ReadOnlySpan<Vector<double>> normals = Run(deck.Normals, entry, scores.Length);
        ReadOnlySpan<Vector<double>> untied = Run(deck.Untied, entry, scores.Length);
        for (int i = 0; i < scores.Length; i++)
            scores[i] = untied[i];
        foreach (ref Tie tie in deck.Ties.AsSpan(deck.TieStarts[area]..deck.TieStarts[area + 1]))
        {
            var low = new Vector<double>(tie.Low);
            var high = new Vector<double>(tie.High);
            var score = new Vector<double>(tie.Z);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = Vector.ConditionalSelect(
                    Vector.GreaterThan(normals[i], low) & Vector.LessThanOrEqual(normals[i], high),
                    score,
                    scores[i]
                );
            }
        }
        if (deck.Shifts is null)
            return;
        ReadOnlySpan<Vector<double>> shifts = Run(deck.Shifts, (int)(((word >> 32) * areaCount) >> 32), scores.Length);
        for (int i = 0; i < scores.Length; i++)
            scores[i] += shifts[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Run(double[] deck, int start, int vectors) =>
        MemoryMarshal.Cast<double, Vector<double>>(deck.AsSpan(start, vectors * Vector<double>.Count));

    /// <summary>The areas in a scrambled order that the order of the rows does not affect, and then its first ones again.</summary>
    private static int[] Donors(double[] shifts)
    {
        int[] scrambled = Vectors.Pick<int>(RadixSort.Order(shifts), NormalDecks.Scramble(shifts.Length, index: 0));
        return [.. Enumerable.Range(0, shifts.Length + LongestRun).Select(position => scrambled[position % shifts.Length])];
    }

    private readonly record struct Tie(double Low, double High, double Z);

    /// <summary>What one column draws from, as z. Any entries in a row are as many draws.</summary>
    private sealed class Deck
    {
        public Deck(ScoredColumn column, double[] normals, int[] donors)
        {
            double ToZ(double score) => (score - column.Values.Mean) / column.Values.Deviation;
            Normals = [.. normals, .. normals[..LongestRun]];
            Untied = Array.ConvertAll(NormalDecks.AsUntiedScores(Normals, column.Scores), ToZ);
            Shifts = column.Shifts is { } shifts ? Array.ConvertAll(donors, donor => shifts[donor] / column.Values.Deviation) : null;
            NormalSpan[][] ties = column.Scores.Ties;
            TieStarts = new int[ties.Length + 1];
            for (int area = 0; area < ties.Length; area++)
                TieStarts[area + 1] = TieStarts[area] + ties[area].Length;
            Ties = [.. ties.SelectMany(spans => spans).Select(span => new Tie(span.Low, span.High, ToZ(span.Mean)))];
        }

        public Deck(Deck original, int[] order)
        {
            Normals = original.Normals;
            Untied = original.Untied;
            Shifts = original.Shifts;
            TieStarts = new int[order.Length + 1];
            List<Tie> ties = [];
            foreach ((int place, int area) in order.Index())
            {
                ties.AddRange(original.Ties.AsSpan(original.TieStarts[area]..original.TieStarts[area + 1]));
                TieStarts[place + 1] = ties.Count;
            }
            Ties = [.. ties];
        }

        public double[] Normals { get; }
        public double[] Untied { get; }
        public double[]? Shifts { get; }
        public int[] TieStarts { get; }
        public Tie[] Ties { get; }
    }
}
