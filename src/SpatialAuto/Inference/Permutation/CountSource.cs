using System.Buffers;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>
/// Maps of standardized rates under one common risk, given the total of events. Areas first draw independently at a
/// slightly lower risk, and the events still lacking go to random people. Both steps treat all people alike, so the
/// result is exactly multinomial (Poisson) or multivariate hypergeometric (binomial).
/// </summary>
internal sealed class CountSource : IMapSource
{
    private readonly double[] populations;
    private readonly double[] cumulative;
    private readonly int[] guide;
    private readonly CountSampler[] samplers;
    private readonly bool binomial;
    private readonly bool countsNonEvents;
    private readonly double total;

    public CountSource(double[] populations, double events, TestMethod model)
    {
        this.populations = populations;
        cumulative = new double[populations.Length];
        double people = 0;
        for (int i = 0; i < populations.Length; i++)
        {
            people += populations[i];
            cumulative[i] = people;
        }
        guide = new int[populations.Length];
        int area = 0;
        for (int i = 0; i < guide.Length; i++)
        {
            while (cumulative[area] < people * i / guide.Length)
                area++;
            guide[i] = area;
        }

        binomial = model == TestMethod.Binomial;
        countsNonEvents = binomial && events > people / 2;
        total = countsNonEvents ? people - events : events;
        double risk = Math.Max(0, total - 2 * Math.Sqrt(total)) / people;
        samplers = Array.ConvertAll(populations, population => new CountSampler(population, risk, binomial));
    }

    public int Count => populations.Length;

    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(Count);
        Span<double> map = rented.AsSpan(0, Count);
        Span<double> cells = MemoryMarshal.Cast<Lanes, double>(maps);
        for (int lane = 0; lane < LaneBuffer.Width; lane++)
        {
            // The observed map is not constant, and a constant one has no statistic: draw again.
            var rng = new Rng(seed, RandomStream.Maps, first + lane);
            do DrawCounts(ref rng, map);
            while (!Standardize(map));
            for (int area = 0; area < map.Length; area++)
                cells[area * LaneBuffer.Width + lane] = map[area];
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    public void DrawCounts(ref Rng rng, Span<double> counts)
    {
        double placed;
        do
        {
            placed = 0;
            for (int i = 0; i < counts.Length; i++)
            {
                counts[i] = samplers[i].Draw(ref rng);
                placed += counts[i];
            }
        } while (placed > total);

        while (placed < total)
        {
            double share = rng.Uniform();
            double person = share * cumulative[^1];
            int area = guide[(int)(share * guide.Length)];
            while (cumulative[area] < person)
                area++;
            if (binomial && cumulative[area] - person < counts[area])
                continue;
            counts[area]++;
            placed++;
        }
        for (int i = 0; countsNonEvents && i < counts.Length; i++)
            counts[i] = populations[i] - counts[i];
    }

    private bool Standardize(Span<double> map)
    {
        double mean = 0;
        for (int i = 0; i < map.Length; i++)
            mean += map[i] /= populations[i];
        if (Vectors.AllEqual(map))
            return false;
        mean /= map.Length;
        foreach (ref double rate in map)
            rate -= mean;
        Vectors.Scale(map, Math.Sqrt(map.Length / Vectors.Dot(map, map)));
        return true;
    }
}
