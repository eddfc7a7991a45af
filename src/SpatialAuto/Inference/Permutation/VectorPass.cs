using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// Counts the areas that <see cref="SortedSums"/> cannot: those with unequal weights, and local Geary. Each area's
/// statistic is a combination of adjacent columns of a table that stays in the cache. For squared differences,
/// Σ w (z_i − v)² − z_i² Σ w = Σ w (v² − 2 z_i v), which with equal weights needs only two columns of running sums.
/// </summary>
internal sealed class VectorPass
{
    private readonly double[] z;
    private readonly SpatialWeights weights;
    private readonly bool squared;
    private readonly (int Area, bool Equal, double Low, double High)[] targets;

    [MethodImpl(Kernel.Hot)]
    public VectorPass(CenteredValues values, SpatialWeights weights, int[] areas, bool squared)
    {
        z = values.Z;
        this.weights = weights;
        this.squared = squared;
        targets = new (int, bool, double, double)[areas.Length];
        for (int i = 0; i < areas.Length; i++)
        {
            int area = areas[i];
            double observed = 0;
            double total = 0;
            for (int k = weights.Offsets[area]; k < weights.Offsets[area + 1]; k++)
            {
                observed += weights.Values[k] * Term(area, z[weights.Columns[k]]);
                total += weights.Values[k];
            }

            // An error in v moves v (v − 2z) by at most 4 × the largest |z| times as much.
            double tolerance =
                total * ConditionalPermutation.SumTolerance(values, weights.Degree(area)) * (squared ? 4 * values.Largest : 1);
            targets[i] = (area, weights.Derived.EqualRows[area], observed - tolerance, observed + tolerance);
        }
    }

    public Tally CreateTally(DrawBlock block) => new(this, block);

    /// <summary>Counts the rows whose start plus Σ coefficient × column is at least low, and at most high.</summary>
    [MethodImpl(Kernel.Hot)]
    internal static (int AtLeast, int AtMost) CountRows(
        ReadOnlySpan<Lanes> starts,
        ReadOnlySpan<Lanes> columns,
        ReadOnlySpan<double> coefficients,
        double low,
        double high
    )
    {
        Lanes lows = Vector512.Create(low);
        Lanes highs = Vector512.Create(high);
        ref Lanes table = ref MemoryMarshal.GetReference(columns[..(coefficients.Length * starts.Length)]);
        int atLeast = 0;
        int atMost = 0;

        // Four vectors of rows at a time, so that an addition need not wait for the one before it.
        for (int tile = 0; tile + 3 < starts.Length; tile += 4)
        {
            Lanes a = starts[tile];
            Lanes b = starts[tile + 1];
            Lanes c = starts[tile + 2];
            Lanes d = starts[tile + 3];
            nint cell = tile;
            foreach (double coefficient in coefficients)
            {
                Lanes factor = Vectors.Spread(coefficient);
                a += Unsafe.Add(ref table, cell) * factor;
                b += Unsafe.Add(ref table, cell + 1) * factor;
                c += Unsafe.Add(ref table, cell + 2) * factor;
                d += Unsafe.Add(ref table, cell + 3) * factor;
                cell += starts.Length;
            }
            atLeast += AtLeast(a, lows) + AtLeast(b, lows) + AtLeast(c, lows) + AtLeast(d, lows);
            atMost += AtLeast(highs, a) + AtLeast(highs, b) + AtLeast(highs, c) + AtLeast(highs, d);
        }
        return (atLeast, atMost);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AtLeast(Lanes left, Lanes right) =>
        System.Numerics.BitOperations.PopCount(Vector512.GreaterThanOrEqual(left, right).ExtractMostSignificantBits());

    private double Term(int area, double value) => squared ? value * (value - 2 * z[area]) : value;

    /// <summary>One thread's tables.</summary>
    public sealed class Tally(VectorPass parent, DrawBlock block) : IBlockTally
    {
        private readonly LaneBuffer corrections = new(block.Rows / LaneBuffer.Width);
        private readonly LaneBuffer pairs = new(parent.squared ? 2 * block.Values.Vectors.Length : 0);
        private readonly LaneBuffer runningPairs = new(parent.squared ? 2 * block.Values.Vectors.Length : 0);
        private readonly double[] coefficients = new double[2 * block.Width];

        // For each area, a chain of the cells (plus one) in which it was drawn.
        private readonly int[] lastCell = new int[parent.z.Length];
        private readonly int[] earlierCell = new int[block.Areas.Length];

        [MethodImpl(Kernel.Hot)]
        public void AddBlock(TailCounts counts)
        {
            for (int start = 0; start < block.Areas.Length; start += block.Rows)
            {
                for (int cell = start; cell < start + block.UsedRows; cell++)
                {
                    earlierCell[cell] = lastCell[block.Areas[cell]];
                    lastCell[block.Areas[cell]] = cell + 1;
                }
            }

            if (parent.squared)
                FillPairs();

            Span<Lanes> starts = corrections.Vectors;
            Span<Lanes> plain = block.Values.Vectors;
            Span<Lanes> paired = pairs.Vectors;
            Span<Lanes> running = runningPairs.Vectors;
            foreach ((int area, bool equal, double low, double high) in parent.targets)
            {
                ReadOnlySpan<double> weights = parent.weights.WeightsOf(area);
                ReadOnlySpan<Lanes> columns =
                    !parent.squared ? plain
                    : equal ? running[(2 * (weights.Length - 1) * starts.Length)..]
                    : paired;
                if (lastCell[area] != 0)
                    CorrectOwnDraws(area, weights);
                if (parent.squared)
                    weights = PairCoefficients(area, equal ? weights[..1] : weights);
                (int atLeast, int atMost) = CountRows(starts, columns, weights, low, high);
                counts.AtLeast[area] += atLeast;
                counts.AtMost[area] += atMost;
                if (lastCell[area] != 0)
                    starts.Clear();
            }
            foreach (int area in block.Areas)
                lastCell[area] = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ReadOnlySpan<double> PairCoefficients(int area, ReadOnlySpan<double> weights)
        {
            for (int j = 0; j < weights.Length; j++)
            {
                coefficients[2 * j] = -2 * parent.z[area] * weights[j];
                coefficients[2 * j + 1] = weights[j];
            }
            return coefficients.AsSpan(0, 2 * weights.Length);
        }

        /// <summary>Writes the columns v and v² side by side, and their running sums likewise.</summary>
        private void FillPairs()
        {
            Span<Lanes> drawn = block.Values.Vectors;
            Span<Lanes> single = pairs.Vectors;
            Span<Lanes> running = runningPairs.Vectors;
            int height = block.Rows / LaneBuffer.Width;
            for (int row = 0; row < height; row++)
            {
                Lanes sum = Lanes.Zero;
                Lanes squares = Lanes.Zero;
                for (int column = 0; column < block.Width; column++)
                {
                    Lanes value = drawn[column * height + row];
                    int cell = 2 * column * height + row;
                    sum += value;
                    squares += value * value;
                    single[cell] = value;
                    single[cell + height] = value * value;
                    running[cell] = sum;
                    running[cell + height] = squares;
                }
            }
        }

        private void CorrectOwnDraws(int area, ReadOnlySpan<double> weights)
        {
            Span<double> drawn = block.Values.Values;
            Span<double> starts = corrections.Values;
            for (int cell = lastCell[area] - 1; cell >= 0; cell = earlierCell[cell] - 1)
            {
                (int column, int row) = Math.DivRem(cell, block.Rows);
                if (column < weights.Length)
                {
                    starts[row] =
                        weights[column] * (parent.Term(area, drawn[weights.Length * block.Rows + row]) - parent.Term(area, drawn[cell]));
                }
            }
        }
    }
}
