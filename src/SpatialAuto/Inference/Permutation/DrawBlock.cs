using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// Some rows of the shared table of draws, stored by column. A row holds k + 1 distinct areas, for the largest k. An area
/// with k neighbors reads the first k, and where it finds itself among them, the one after them stands in.
/// </summary>
internal sealed class DrawBlock
{
    /// <summary>Rows come in multiples of this: four vectors.</summary>
    public const int Tile = 4 * LaneBuffer.Width;

    private readonly double[] z;
    private readonly int[] pool;
    private readonly int[] swaps;

    public DrawBlock(double[] z, int mostNeighbors)
    {
        this.z = z;
        Width = mostNeighbors + 1;
        Rows = RowsFor(mostNeighbors);
        pool = Vectors.Range(z.Length);
        swaps = new int[Width];
        Areas = new int[Width * Rows];
        Values = new LaneBuffer(Width * Rows / LaneBuffer.Width);
    }

    public int Width { get; }
    public int Rows { get; }
    public int UsedRows { get; private set; }
    public int[] Areas { get; }

    /// <summary>The drawn areas' values. Unused rows hold NaN, which counts in neither tail.</summary>
    public LaneBuffer Values { get; }

    public static int RowsFor(int mostNeighbors) => Tile * Math.Clamp(512 / (mostNeighbors + 1), 1, 8);

    [MethodImpl(Kernel.Hot)]
    public void Fill(long seed, int firstRow, int rows)
    {
        Span<double> values = Values.Values;
        int[] areas = Areas;
        int[] left = pool;
        int[] picks = swaps;
        int stride = Rows;
        UsedRows = rows;
        if (rows < stride)
            values.Fill(double.NaN);
        for (int row = 0; row < rows; row++)
        {
            // A partial Fisher-Yates shuffle, undone afterwards so that a row does not depend on those before it.
            var rng = new Rng(seed, RandomStream.Neighbors, firstRow + row);
            for (int column = 0; column < picks.Length; column++)
            {
                int pick = column + rng.Below(left.Length - column);
                picks[column] = pick;
                areas[column * stride + row] = left[pick];
                left[pick] = left[column];
            }
            foreach (int pick in picks)
                left[pick] = pick;
        }
        for (int start = 0; start < areas.Length; start += stride)
        {
            for (int cell = start; cell < start + rows; cell++)
                values[cell] = z[areas[cell]];
        }
    }
}
