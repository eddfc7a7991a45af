using System.Runtime.InteropServices;

namespace SpatialAuto.IO;

/// <summary>Sorts rows into groups: each row has the number of its group, from 0 to below <paramref name="Count"/>.</summary>
internal sealed record RowKeys(int[] Codes, int Count)
{
    // Up to this many possible pairs for each row, an array of them is smaller and quicker than a dictionary.
    private const int PairsPerRow = 8;

    /// <summary>The groups of rows that agree in both keys, numbered as they first appear.</summary>
    public RowKeys With(RowKeys other)
    {
        long possible = (long)Count * other.Count;
        int[]? dense = possible <= Math.Min(Array.MaxLength, (long)PairsPerRow * Codes.Length) ? new int[possible] : null;
        Dictionary<long, int> sparse = [];
        int[] codes = new int[Codes.Length];
        int count = 0;
        for (int row = 0; row < codes.Length; row++)
        {
            long pair = (long)Codes[row] * other.Count + other.Codes[row];

            // Both hold numbers from 1, so that 0 means a new pair.
            ref int number = ref dense is null ? ref CollectionsMarshal.GetValueRefOrAddDefault(sparse, pair, out _) : ref dense[pair];
            if (number == 0)
                number = ++count;
            codes[row] = number - 1;
        }
        return new(codes, count);
    }

    /// <summary>The same, for any number of further keys.</summary>
    public RowKeys With(IEnumerable<RowKeys> others) => others.Aggregate(this, (keys, other) => keys.With(other));

    /// <summary>For each group, the other key of its rows, which must all have the same.</summary>
    public int[] ByGroup(RowKeys other)
    {
        int[] values = new int[Count];
        for (int row = 0; row < Codes.Length; row++)
            values[Codes[row]] = other.Codes[row];
        return values;
    }

    /// <summary>Whether the rows of each group all have the same other key.</summary>
    public bool Determines(RowKeys other)
    {
        int[] values = ByGroup(other);
        for (int row = 0; row < Codes.Length; row++)
        {
            if (values[Codes[row]] != other.Codes[row])
                return false;
        }
        return true;
    }

    /// <summary>The rows of each group.</summary>
    public int[][] Members()
    {
        int[] sizes = new int[Count];
        foreach (int code in Codes)
            sizes[code]++;
        int[][] members = Array.ConvertAll(sizes, size => new int[size]);
        for (int row = Codes.Length - 1; row >= 0; row--)
        {
            int group = Codes[row];
            sizes[group]--;
            members[group][sizes[group]] = row;
        }
        return members;
    }

    /// <summary>Each group's sum over its marked rows.</summary>
    public double[] Sums(ReadOnlySpan<double> numbers, bool[] isUsed)
    {
        double[] sums = new double[Count];
        for (int row = 0; row < Codes.Length; row++)
        {
            if (isUsed[row])
                sums[Codes[row]] += numbers[row];
        }
        return sums;
    }

    /// <summary>Whether each group has a row that meets a condition.</summary>
    public bool[] Any(Func<int, bool> condition)
    {
        bool[] hasRow = new bool[Count];
        for (int row = 0; row < Codes.Length; row++)
            hasRow[Codes[row]] |= condition(row);
        return hasRow;
    }
}
