using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Whole maps of redrawn scores, each standardized as the observed one is.</summary>
/// <param name="Redraws">The null hypothesis.</param>
/// <param name="Order">The area at each place of a map.</param>
internal sealed record RedrawSource(ScoreRedraws Redraws, int[] Order) : IMapSource
{
    // A map whose draws all fell in ties can be constant but for rounding. It stays near zero.
    private const double LeastVariance = 1e-20;

    private readonly ScoreRedraws byPlace = Redraws.InOrder(Order);

    public int Count => Order.Length;

    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        DrawColumn(column: 0, seed, first, maps);
        Standardize(maps);
    }

    /// <summary>One column's z, not standardized afresh.</summary>
    [MethodImpl(Kernel.Hot)]
    public void DrawColumn(int column, long seed, int first, Span<Lanes> maps)
    {
        var rng = new Rng(seed, RandomStream.Maps, first);
        ScoreRedraws redraws = byPlace;
        int count = Count;
        for (int place = 0; place < count; place++)
            redraws.Draw(column, place, rng.Next(), maps.Slice(place, 1));
    }

    /// <summary>Gives each map a mean of 0 and a mean square of 1.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Standardize(Span<Lanes> maps)
    {
        Lanes sum = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        foreach (Lanes value in maps)
        {
            sum += value;
            squares += value * value;
        }
        Lanes mean = sum / maps.Length;
        Lanes variance = Vector512.Max(squares / maps.Length - mean * mean, Vectors.Spread(LeastVariance));
        Lanes scale = Lanes.One / Vector512.Sqrt(variance);
        foreach (ref Lanes value in maps)
            value = (value - mean) * scale;
    }
}
