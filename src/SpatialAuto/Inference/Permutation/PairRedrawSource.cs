using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// Maps of redrawn pairs, as <see cref="PairPass"/> takes them. Each is given exactly the observed correlation, as a shuffle of the
/// pairs has. Chance in it would be a third of the variance of Lee's L.
/// </summary>
internal sealed record PairRedrawSource(RedrawSource Source) : IMapSource
{
    private readonly double correlation = Math.Clamp(
        Vectors.Dot(Source.Redraws.Columns[0].Values.Z, Source.Redraws.Columns[1].Values.Z) / Source.Count,
        -1,
        1
    );

    public int Count => Source.Count;

    [MethodImpl(Kernel.Hot)]
    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        Lanes[] rented = ArrayPool<Lanes>.Shared.Rent(Count);
        Span<Lanes> partners = rented.AsSpan(0, Count);
        Source.Draw(seed, first, maps);
        Source.DrawColumn(column: 1, seed, first, partners);

        Lanes products = Lanes.Zero;
        for (int place = 0; place < maps.Length; place++)
            products += maps[place] * partners[place];
        Lanes slope = products / Count;
        for (int place = 0; place < maps.Length; place++)
            partners[place] -= slope * maps[place];
        RedrawSource.Standardize(partners);

        double unshared = Math.Sqrt(1 - correlation * correlation);
        for (int place = 0; place < maps.Length; place++)
            maps[place] = Pack(maps[place], maps[place] * correlation + partners[place] * unshared);
        ArrayPool<Lanes>.Shared.Return(rented);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Pack(Lanes first, Lanes second)
    {
        (Vector512<ulong> low, Vector512<ulong> high) = Vector512.Widen(Vector512.Narrow(first, second).AsUInt32());
        return (low | (high << 32)).AsDouble();
    }
}
