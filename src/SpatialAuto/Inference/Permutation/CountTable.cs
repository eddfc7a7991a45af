using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>Draws one area's count in constant time, by Walker's alias method. It is refilled for each area.</summary>
internal sealed class CountTable
{
    // Past this the table would cost more to fill than rejection sampling costs to run.
    private const double LargestMean = 400;
    private const int Capacity = 512;

    // Outcomes this much rarer than the mode lie beyond any number of draws.
    private const double Negligible = 1e-13;

    private readonly double[] chances = new double[Capacity];
    private readonly int[] stack = new int[Capacity];
    private readonly uint[] thresholds = new uint[Capacity];

    // For each cell, its own count and then its alias.
    private readonly double[] outcomes = new double[2 * Capacity];
    private CountSampler sampler;
    private uint size;

    /// <summary>Prepares a Poisson count, or a binomial one with a risk of at most a half.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(double population, double risk, bool binomial)
    {
        double mean = population * risk;
        if (mean > LargestMean)
        {
            sampler = new(population, risk, binomial);
            size = 0;
            return;
        }

        // P(k + 1) / P(k) = (growth − k × odds) / (k + 1), where odds is 0 for a Poisson count.
        double odds = binomial ? risk / (1 - risk) : 0;
        double growth = binomial ? population * odds : mean;
        int lowest = (int)mean;
        double chance = 1;
        while (lowest > 0 && chance > Negligible)
        {
            chance *= lowest / (growth - (lowest - 1) * odds);
            lowest--;
        }
        int count = 0;
        for (int k = lowest; k <= mean || chance > Negligible; k++)
        {
            chances[count++] = chance;
            chance *= (growth - k * odds) / (k + 1);
        }
        Pair(count, lowest);
    }

    /// <summary>Fills the lanes with counts. A word's high half picks a cell, and its low half the cell's count or its alias.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Draw(ref Rng state, Span<double> counts)
    {
        if (size == 0)
        {
            foreach (ref double count in counts)
                count = sampler.Draw(ref state);
            return;
        }

        // Copies, which stay in registers. A cell is below the size, so it needs no check.
        Rng rng = state;
        ulong cells = size;
        ref uint threshold = ref MemoryMarshal.GetArrayDataReference(thresholds);
        ref double outcome = ref MemoryMarshal.GetArrayDataReference(outcomes);
        foreach (ref double count in counts)
        {
            ulong word = rng.Next();
            nuint cell = (nuint)(((word >> 32) * cells) >> 32);
            nuint isAlias = (uint)word >= Unsafe.Add(ref threshold, cell) ? 1u : 0;
            count = Unsafe.Add(ref outcome, 2 * cell + isAlias);
        }
        state = rng;
    }

    /// <summary>Vose's pairing: each cell short of the mean chance is topped up from one above it.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Pair(int count, int lowest)
    {
        size = (uint)count;
        double scale = count / Vectors.PowerSum(chances.AsSpan(0, count), 1);

        // Short cells are stacked from the front, and tall ones from the back.
        int shortEnd = 0;
        int tallStart = count;
        for (int cell = 0; cell < count; cell++)
        {
            chances[cell] *= scale;
            thresholds[cell] = uint.MaxValue;
            outcomes[2 * cell] = lowest + cell;
            outcomes[2 * cell + 1] = lowest + cell;
            stack[chances[cell] < 1 ? shortEnd++ : --tallStart] = cell;
        }
        while (shortEnd > 0 && tallStart < count)
        {
            int shortCell = stack[--shortEnd];
            int tallCell = stack[tallStart];
            thresholds[shortCell] = (uint)(chances[shortCell] * uint.MaxValue);
            outcomes[2 * shortCell + 1] = lowest + tallCell;
            chances[tallCell] -= 1 - chances[shortCell];
            if (chances[tallCell] >= 1)
                continue;
            tallStart++;
            stack[shortEnd++] = tallCell;
        }
    }
}
