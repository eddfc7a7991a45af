using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>The weight of the joins from each category to each other, on eight maps whose values are the categories' positions.</summary>
internal sealed record JoinPass(LowerTriangle Matrix, int Categories) : IMapPass
{
    // Up to here it is cheaper to sweep once for each category in vector lanes than to count each map's joins one by one.
    private const int MostSwept = 4;

    /// <summary>The cell of categories r and s is r × the number of categories + s. A join is in one of its two cells.</summary>
    public int SumCount => Categories * Categories;

    public void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums)
    {
        sums.Clear();
        if (Categories <= MostSwept)
            Sweep(maps, sums);
        else
            CountEach(MemoryMarshal.Cast<Lanes, double>(maps), MemoryMarshal.Cast<Lanes, double>(sums));
    }

    [MethodImpl(Kernel.Hot)]
    private void Sweep(ReadOnlySpan<Lanes> maps, Span<Lanes> sums)
    {
        int[] offsets = Matrix.Offsets;
        int[] columns = Matrix.Columns;
        double[] weights = Matrix.Values;
        int categories = Categories;
        for (int area = 0; area < maps.Length; area++)
        {
            // The weight of the earlier neighbors in each category.
            Lanes first = Lanes.Zero;
            Lanes second = Lanes.Zero;
            Lanes third = Lanes.Zero;
            Lanes fourth = Lanes.Zero;
            for (int link = offsets[area]; link < offsets[area + 1]; link++)
            {
                Lanes other = maps[columns[link]];
                Lanes weight = Vector512.Create(weights[link]);
                first += weight & Vector512.Equals(other, Lanes.Zero);
                second += weight & Vector512.Equals(other, Lanes.One);
                third += weight & Vector512.Equals(other, Vector512.Create(2.0));
                fourth += weight & Vector512.Equals(other, Vector512.Create(3.0));
            }
            for (int category = 0; category < categories; category++)
            {
                Lanes isOwn = Vector512.Equals(maps[area], Vector512.Create((double)category));
                Span<Lanes> row = sums.Slice(category * categories, categories);
                row[0] += first & isOwn;
                row[1] += second & isOwn;
                if (row.Length > 2)
                    row[2] += third & isOwn;
                if (row.Length > 3)
                    row[3] += fourth & isOwn;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void CountEach(ReadOnlySpan<double> maps, Span<double> sums)
    {
        const int Width = LaneBuffer.Width;
        ReadOnlySpan<Lanes> vectors = MemoryMarshal.Cast<double, Lanes>(maps);
        Span<long> cells = stackalloc long[Width];
        for (int area = 0; area < vectors.Length; area++)
        {
            Lanes rowStart = vectors[area] * (Categories * Width) + Lanes.Indices;
            for (int link = Matrix.Offsets[area]; link < Matrix.Offsets[area + 1]; link++)
            {
                Vector512.ConvertToInt64Native(rowStart + vectors[Matrix.Columns[link]] * Width).CopyTo(cells);
                double weight = Matrix.Values[link];
                foreach (long cell in cells)
                    sums[(int)cell] += weight;
            }
        }
    }
}
