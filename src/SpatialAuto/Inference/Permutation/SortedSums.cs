using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// Where an area's weights are equal, only the sum of its k draws matters, and all areas with k neighbors share that
/// sum. Their observed sums are sorted once; one binary search then settles a row for all of them, so the cost is
/// areas plus permutations, not their product.
/// </summary>
internal sealed class SortedSums
{
    private readonly CenteredValues values;
    private readonly double[] observed;
    private readonly double[] sorted;
    private readonly int[] degrees;
    private readonly int[] sortedAreas;
    private readonly int[] classStarts;

    [MethodImpl(Kernel.Hot)]
    public SortedSums(CenteredValues values, SpatialWeights weights, double[] lags, List<int> areas)
    {
        this.values = values;
        observed = new double[weights.Count];
        degrees = new int[weights.Count];
        int most = 0;
        foreach (int area in areas)
        {
            // The weights are equal, so dividing by one of them leaves the plain sum.
            observed[area] = lags[area] / weights.Values[weights.Offsets[area]];
            degrees[area] = weights.Degree(area);
            most = Math.Max(most, degrees[area]);
        }

        // Class k holds the areas with k neighbors; class 0 holds those that are not counted here.
        classStarts = new int[most + 2];
        foreach (int degree in degrees)
            classStarts[degree + 1]++;
        for (int k = 0; k <= most; k++)
            classStarts[k + 1] += classStarts[k];
        sorted = new double[weights.Count];
        sortedAreas = new int[weights.Count];
        int[] next = [.. classStarts];
        foreach (int area in RadixSort.Order(observed))
        {
            int slot = next[degrees[area]]++;
            sorted[slot] = observed[area];
            sortedAreas[slot] = area;
        }
    }

    public Tally CreateTally(DrawBlock block) => new(this, block);

    /// <summary>Finds how many sorted values lie at or below each key. All keys take each step together, without branches.</summary>
    [MethodImpl(Kernel.Hot)]
    internal static void CountAtOrBelow(ReadOnlySpan<double> sorted, ReadOnlySpan<double> keys, double shift, Span<int> counts)
    {
        counts.Clear();
        for (int length = sorted.Length + 1; length > 1; length -= length / 2)
        {
            int half = length / 2;
            for (int i = 0; i < counts.Length; i++)
            {
                // All ones if the key passes the probe, so that the step needs no branch that could be mispredicted.
                int passes = -(sorted[counts[i] + half - 1] <= keys[i] + shift ? 1 : 0);
                counts[i] += half & passes;
            }
        }
    }

    /// <summary>One thread's counts.</summary>
    public sealed class Tally(SortedSums parent, DrawBlock block) : IBlockTally
    {
        // How many rows had this sorted position as the highest they reach, and as the lowest they do not exceed.
        private readonly int[] reached = new int[parent.sorted.Length];
        private readonly int[] notExceeded = new int[parent.sorted.Length];
        private readonly double[] prefixes = new double[(parent.classStarts.Length - 1) * block.Rows];
        private readonly int[] above = new int[block.Rows];
        private readonly int[] below = new int[block.Rows];

        [MethodImpl(Kernel.Hot)]
        public void AddBlock(TailCounts counts)
        {
            int stride = block.Rows;
            int rows = block.UsedRows;
            for (int k = 1; k < parent.classStarts.Length - 1; k++)
            {
                // The sum of k draws is that of k − 1, plus the k-th.
                Span<double> sums = prefixes.AsSpan(k * stride, rows);
                prefixes.AsSpan((k - 1) * stride, rows).CopyTo(sums);
                Vectors.AddScaled(sums, 1, block.Values.Values[((k - 1) * stride)..]);
                if (parent.classStarts[k + 1] > parent.classStarts[k])
                    CountClass(k, sums);
            }
            CorrectOwnDraws(counts);
        }

        public void Finish(TailCounts counts)
        {
            for (int k = 1; k < parent.classStarts.Length - 1; k++)
            {
                int start = parent.classStarts[k];
                int end = parent.classStarts[k + 1];

                // A row that reaches a position also reaches every lower one.
                int rowsReaching = 0;
                for (int position = end - 1; position >= start; position--)
                {
                    rowsReaching += reached[position];
                    counts.AtLeast[parent.sortedAreas[position]] += rowsReaching;
                }

                // A row that does not exceed a position exceeds no higher one.
                int rowsNotExceeding = 0;
                for (int position = start; position < end; position++)
                {
                    rowsNotExceeding += notExceeded[position];
                    counts.AtMost[parent.sortedAreas[position]] += rowsNotExceeding;
                }
            }
        }

        private double Tolerance(int k) => k * ConditionalPermutation.SumTolerance(parent.values, k);

        [MethodImpl(Kernel.Hot)]
        private void CountClass(int k, ReadOnlySpan<double> sums)
        {
            int start = parent.classStarts[k];
            ReadOnlySpan<double> sorted = parent.sorted.AsSpan(start..parent.classStarts[k + 1]);
            double tolerance = Tolerance(k);
            CountAtOrBelow(sorted, sums, tolerance, above.AsSpan(0, sums.Length));

            // Without ties, the lower tail is the complement of the upper, and needs no second search.
            bool ties = false;
            for (int row = 0; row < sums.Length; row++)
            {
                if (above[row] == 0)
                    continue;
                reached[start + above[row] - 1]++;
                ties |= sorted[above[row] - 1] > sums[row] - tolerance;
            }
            if (ties)
                CountAtOrBelow(sorted, sums, -tolerance, below.AsSpan(0, sums.Length));
            foreach (int passed in (ties ? below : above).AsSpan(0, sums.Length))
            {
                if (passed < sorted.Length)
                    notExceeded[start + passed]++;
            }
        }

        /// <summary>In the few rows where an area drew itself, replaces the shared verdict by the one with the stand-in.</summary>
        [MethodImpl(Kernel.Hot)]
        private void CorrectOwnDraws(TailCounts counts)
        {
            ReadOnlySpan<double> drawn = block.Values.Values;
            int stride = block.Rows;
            for (int column = 0; column < parent.classStarts.Length - 2; column++)
            {
                for (int row = 0; row < block.UsedRows; row++)
                {
                    int area = block.Areas[column * stride + row];
                    int k = parent.degrees[area];
                    if (column >= k)
                        continue;
                    double shared = prefixes[k * stride + row];
                    double own = shared - drawn[column * stride + row] + drawn[k * stride + row];
                    double target = parent.observed[area];
                    double tolerance = Tolerance(k);
                    counts.AtLeast[area] += (target <= own + tolerance ? 1 : 0) - (target <= shared + tolerance ? 1 : 0);
                    counts.AtMost[area] += (target > own - tolerance ? 1 : 0) - (target > shared - tolerance ? 1 : 0);
                }
            }
        }
    }
}
