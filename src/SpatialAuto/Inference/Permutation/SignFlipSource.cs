using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>Maps on which each centered value stays in place and takes a random sign. That is exact for symmetric noise of any widths.</summary>
internal sealed record SignFlipSource(double[] Values) : IMapSource
{
    public int Count => Values.Length;

    [MethodImpl(Kernel.Hot)]
    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        var rng = new Rng(seed, RandomStream.Maps, first);
        Span<double> cells = MemoryMarshal.Cast<Lanes, double>(maps);
        for (int place = 0; place < Values.Length; place++)
        {
            ulong bits = rng.Next();
            for (int lane = 0; lane < LaneBuffer.Width; lane++)
            {
                int sign = 1 - 2 * (int)((bits >> lane) & 1);
                cells[place * LaneBuffer.Width + lane] = sign * Values[place];
            }
        }
        RedrawSource.Standardize(maps[..Count]);
    }
}
