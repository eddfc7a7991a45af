using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// One area's local Moran as a quadratic form, z_i × (Wz)_i = (e'z)(w'z), held by the entries of e and w that are not zero.
/// One instance serves a thread, area after area.
/// </summary>
internal sealed class StarForm(SpatialWeights weights, double[][] basis)
{
    private readonly int rank = basis.Length;
    private readonly double[] ownShares = new double[basis.Length];
    private readonly double[] lagShares = new double[basis.Length];
    private readonly double[] ownSums = new double[basis.Length];
    private readonly double[] lagSums = new double[basis.Length];
    private Entry[] entries = [];
    private int count;

    /// <summary>e'Me, e'Mw and w'Mw.</summary>
    public (double Own, double Cross, double Lag) Projected { get; private set; }

    /// <summary>Takes an area, with its weights multiplied by a factor.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(int area, double factor, double[]? variances = null)
    {
        ReadOnlySpan<int> neighbors = weights.NeighborsOf(area);
        ReadOnlySpan<double> row = weights.WeightsOf(area);
        bool whole = 2 * neighbors.Length > weights.Count;
        count = whole ? weights.Count : neighbors.Length + 1;
        if (entries.Length < count)
            entries = new Entry[2 * count];
        for (int i = 0; whole && i < count; i++)
            entries[i] = new() { Area = i };
        for (int k = 0; k < neighbors.Length; k++)
            entries[whole ? neighbors[k] : k] = new() { Area = neighbors[k], Lag = factor * row[k] };
        entries[whole ? area : count - 1] = new() { Area = area, Own = 1 };

        Span<Entry> used = entries.AsSpan(0, count);
        for (int c = 0; c < rank; c++)
        {
            double[] column = basis[c];
            double own = column[area];
            double lag = 0;
            foreach (ref Entry entry in used)
                lag += entry.Lag * column[entry.Area];

            // When most areas are neighbors, w is nearly constant and the expanded sums would cancel: project it outright.
            for (int i = 0; whole && i < count; i++)
            {
                used[i].Own -= own * column[i];
                used[i].Lag -= lag * column[i];
            }
            ownShares[c] = whole ? 0 : own;
            lagShares[c] = whole ? 0 : lag;
        }

        double ee = 0;
        double ew = 0;
        double ww = 0;
        foreach (ref Entry entry in used)
        {
            entry.Variance = variances?[entry.Area] ?? 1;
            ee += entry.Own * entry.Own;
            ew += entry.Own * entry.Lag;
            ww += entry.Lag * entry.Lag;
        }

        // a'Mb = a'b − (Q'a)'(Q'b).
        for (int c = 0; c < rank; c++)
        {
            ee -= ownShares[c] * ownShares[c];
            ew -= ownShares[c] * lagShares[c];
            ww -= lagShares[c] * lagShares[c];
        }
        Projected = (ee, ew, ww);
    }

    /// <summary>The two eigenvalues that are not zero, of a form with these inner products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Positive, double Negative) Eigenvalues((double Own, double Cross, double Lag) products)
    {
        double root = Math.Sqrt(Math.Max(0, products.Own * products.Lag));
        return ((products.Cross + root) / 2, (products.Cross - root) / 2);
    }

    /// <summary>
    /// e'Re, e'Rw and w'Rw for R = C(I + uC)⁻¹ and C = MΣM. With G = Σ(I + uΣ)⁻¹, a'Rb = ã'Gb̃ + (Q'Gã)' K (Q'Gb̃), where
    /// ã = Ma, and Q'GQ and K come from <see cref="VarianceSums"/>.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public (double Own, double Cross, double Lag) Damped(double u, ReadOnlySpan<double> sums)
    {
        Span<Entry> used = entries.AsSpan(0, count);
        double ee = 0;
        double ew = 0;
        double ww = 0;
        foreach (ref Entry entry in used)
        {
            double g = entry.Variance / (1 + u * entry.Variance);
            double own = g * entry.Own;
            double lag = g * entry.Lag;
            entry.DampedOwn = own;
            entry.DampedLag = lag;
            ee += own * entry.Own;
            ew += own * entry.Lag;
            ww += lag * entry.Lag;
        }
        for (int a = 0; a < rank; a++)
        {
            double[] column = basis[a];
            double own = 0;
            double lag = 0;
            double ownMean = 0;
            double lagMean = 0;
            foreach (ref Entry entry in used)
            {
                own += entry.DampedOwn * column[entry.Area];
                lag += entry.DampedLag * column[entry.Area];
            }
            for (int b = 0; b < rank; b++)
            {
                ownMean += sums[1 + a * rank + b] * ownShares[b];
                lagMean += sums[1 + a * rank + b] * lagShares[b];
            }
            ownSums[a] = own - ownMean;
            lagSums[a] = lag - lagMean;
            ee -= ownShares[a] * (own + ownSums[a]);
            ew -= ownShares[a] * lagSums[a] + lagShares[a] * own;
            ww -= lagShares[a] * (lag + lagSums[a]);
        }

        // The second term, whose K follows Q'GQ in the sums.
        for (int a = 0; a < rank; a++)
        {
            for (int b = 0; b < rank; b++)
            {
                double k = sums[1 + (rank + a) * rank + b];
                ee += ownSums[a] * k * ownSums[b];
                ew += ownSums[a] * k * lagSums[b];
                ww += lagSums[a] * k * lagSums[b];
            }
        }
        return (ee, ew, ww);
    }

    private struct Entry
    {
        public double Own;
        public double Lag;
        public double Variance;
        public double DampedOwn;
        public double DampedLag;
        public int Area;
    }
}
