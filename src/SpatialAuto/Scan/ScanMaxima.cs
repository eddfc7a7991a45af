using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// Finds the best window of each random map, 32 maps side by side. A window's statistic is taken only where a cheap bound passes its
/// map's best so far, which after the first few centers is seldom.
/// </summary>
internal sealed class ScanMaxima
{
    private const int Maps = 32;
    private const int VectorsPerRow = 4;
    private const int CentersPerCheck = 1024;

    // From the second stretch on, a window's scale changes little within one, so a stretch's extremes can stand for all its windows.
    private const int Stretch = 16;

    private readonly ScanStatistic statistic;
    private readonly LaneBuffer scratch;

    // A row of terms for each slot, as floats.
    private readonly LaneBuffer table;
    private readonly float[] sums = new float[Maps];
    private readonly float[] bounds = new float[Maps];
    private readonly double[] best = new double[Maps];

    private ScanMaxima(ScanStatistic statistic)
    {
        this.statistic = statistic;
        scratch = new(statistic.Terms.Length);
        table = new(statistic.Terms.Length * Maps * sizeof(float) / (LaneBuffer.Width * sizeof(double)));
    }

    private Span<float> Table => MemoryMarshal.Cast<double, float>(table.Values);

    /// <summary>Clearing the sign bit looks both ways.</summary>
    private Vector256<float> KeptBits => Vector256.Create(statistic.Direction == ScanDirection.Both ? int.MaxValue : -1).AsSingle();

    public static double[] Draw(ScanWindows windows, ScanStatistic statistic, TestOptions options)
    {
        double[] maxima = new double[options.Permutations];
        Work.For(
            (maxima.Length + Maps - 1) / Maps,
            options,
            () => new ScanMaxima(statistic),
            (worker, block) =>
            {
                int first = block * Maps;
                worker.Search(windows, first, options);
                worker.best.AsSpan(0, Math.Min(Maps, maxima.Length - first)).CopyTo(maxima.AsSpan(first));
            }
        );
        return maxima;
    }

    private void Search(ScanWindows windows, int first, TestOptions options)
    {
        for (int column = 0; column < Maps; column += LaneBuffer.Width)
            statistic.Draw(options.Seed, first + column, scratch, Table[column..], Maps);

        // Low windows are the high ones of the negated terms.
        if (statistic.Direction == ScanDirection.Low)
        {
            foreach (ref float term in Table)
                term = -term;
        }
        Array.Clear(best);
        Array.Clear(bounds);
        for (int center = 0; center < windows.Centers.Length; center++)
        {
            if (center % CentersPerCheck == 0)
                options.CancellationToken.ThrowIfCancellationRequested();
            SearchAround(windows.Centers[center]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SearchAround(CenterWindows center)
    {
        Array.Clear(sums);
        double sign = statistic.Direction == ScanDirection.Low ? -1 : 1;
        double[] sizes = statistic.Sizes;
        double size = 0;
        int sized = 0;
        int added = 0;
        while (added < center.Slots.Length)
        {
            if (added > 0 && added % Stretch == 0)
                added = SkipQuietStretches(center, added);
            uint passing = AddUntilABoundIsPassed(center, ref added);
            for (; passing != 0 && statistic.NeedsSize && sized < added; sized++)
                size += sizes[center.Slots[sized]];
            for (; passing != 0; passing &= passing - 1)
            {
                int map = BitOperations.TrailingZeroCount(passing);
                double value = statistic.Of(sign * sums[map], size, center.Scales[added - 1]);
                if (value <= best[map])
                    continue;
                best[map] = value;
                bounds[map] = statistic.BoundFor(value);
            }
        }
    }

    /// <summary>Adds whole stretches in which no window can pass a bound, which takes half the work of trying each. Returns where it stopped.</summary>
    [MethodImpl(Kernel.Hot)]
    private int SkipQuietStretches(CenterWindows center, int start)
    {
        Span<Vector256<float>> running = MemoryMarshal.Cast<float, Vector256<float>>(sums.AsSpan());
        ReadOnlySpan<Vector256<float>> limits = MemoryMarshal.Cast<float, Vector256<float>>(bounds.AsSpan());
        ref Vector256<float> rows = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<float, Vector256<float>>(Table));
        Vector256<float> kept = KeptBits;
        for (; start + Stretch <= center.Slots.Length; start += Stretch)
        {
            Vector256<float> a = running[0];
            Vector256<float> b = running[1];
            Vector256<float> c = running[2];
            Vector256<float> d = running[3];

            // Among positive floats the larger has the larger bits, and integers compare faster.
            Vector256<int> peakOfA = Vector256<int>.Zero;
            Vector256<int> peakOfB = Vector256<int>.Zero;
            Vector256<int> peakOfC = Vector256<int>.Zero;
            Vector256<int> peakOfD = Vector256<int>.Zero;
            foreach (int slot in center.Slots.AsSpan(start, Stretch))
            {
                ref Vector256<float> row = ref Unsafe.Add(ref rows, (nint)slot * VectorsPerRow);
                a += row;
                b += Unsafe.Add(ref row, 1);
                c += Unsafe.Add(ref row, 2);
                d += Unsafe.Add(ref row, 3);
                peakOfA = Vector256.Max(peakOfA, (a & kept).AsInt32());
                peakOfB = Vector256.Max(peakOfB, (b & kept).AsInt32());
                peakOfC = Vector256.Max(peakOfC, (c & kept).AsInt32());
                peakOfD = Vector256.Max(peakOfD, (d & kept).AsInt32());
            }
            Vector256<float> scale = Largest(center.Scales.AsSpan(start, Stretch));
            Vector256<float> passes =
                Vector256.GreaterThan(peakOfA.AsSingle() * scale, limits[0])
                | Vector256.GreaterThan(peakOfB.AsSingle() * scale, limits[1])
                | Vector256.GreaterThan(peakOfC.AsSingle() * scale, limits[2])
                | Vector256.GreaterThan(peakOfD.AsSingle() * scale, limits[3]);
            if (passes.ExtractMostSignificantBits() != 0)
                break;
            running[0] = a;
            running[1] = b;
            running[2] = c;
            running[3] = d;
        }
        return start;
    }

    /// <summary>The largest of a stretch's scales, in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Largest(ReadOnlySpan<float> scales)
    {
        Vector256<int> largest = Vector256.Max(Vector256.Create(scales).AsInt32(), Vector256.Create(scales[(Stretch / 2)..]).AsInt32());
        largest = Vector256.Max(largest, Vector256.Shuffle(largest, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        largest = Vector256.Max(largest, Vector256.Shuffle(largest, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.Max(largest, Vector256.Shuffle(largest, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6))).AsSingle();
    }

    /// <summary>Stops at the stretch's end, and returns a bit for each map whose bound the last window passed.</summary>
    [MethodImpl(Kernel.Hot)]
    private uint AddUntilABoundIsPassed(CenterWindows center, ref int added)
    {
        Span<Vector256<float>> running = MemoryMarshal.Cast<float, Vector256<float>>(sums.AsSpan());
        ReadOnlySpan<Vector256<float>> limits = MemoryMarshal.Cast<float, Vector256<float>>(bounds.AsSpan());
        ref Vector256<float> rows = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<float, Vector256<float>>(Table));
        Vector256<float> a = running[0];
        Vector256<float> b = running[1];
        Vector256<float> c = running[2];
        Vector256<float> d = running[3];
        Vector256<float> limitOfA = limits[0];
        Vector256<float> limitOfB = limits[1];
        Vector256<float> limitOfC = limits[2];
        Vector256<float> limitOfD = limits[3];

        Vector256<float> kept = KeptBits;
        int[] slots = center.Slots;
        float[] scales = center.Scales;
        uint passing = 0;
        int index = added;
        int end = Math.Min(slots.Length, (index / Stretch + 1) * Stretch);
        while (index < end)
        {
            // A slot is below the number of rows, so it needs no check.
            ref Vector256<float> row = ref Unsafe.Add(ref rows, (nint)slots[index] * VectorsPerRow);
            a += row;
            b += Unsafe.Add(ref row, 1);
            c += Unsafe.Add(ref row, 2);
            d += Unsafe.Add(ref row, 3);
            Vector256<float> scale = Vector256.Create(scales[index]);
            index++;
            Vector256<float> passesA = Vector256.GreaterThan((a * scale) & kept, limitOfA);
            Vector256<float> passesB = Vector256.GreaterThan((b * scale) & kept, limitOfB);
            Vector256<float> passesC = Vector256.GreaterThan((c * scale) & kept, limitOfC);
            Vector256<float> passesD = Vector256.GreaterThan((d * scale) & kept, limitOfD);
            if ((passesA | passesB | (passesC | passesD)).ExtractMostSignificantBits() == 0)
                continue;
            passing =
                passesA.ExtractMostSignificantBits()
                | (passesB.ExtractMostSignificantBits() << 8)
                | (passesC.ExtractMostSignificantBits() << 16)
                | (passesD.ExtractMostSignificantBits() << 24);
            break;
        }
        running[0] = a;
        running[1] = b;
        running[2] = c;
        running[3] = d;
        added = index;
        return passing;
    }
}
