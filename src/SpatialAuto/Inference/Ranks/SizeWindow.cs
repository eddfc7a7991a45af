using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// The areas nearest to one group in order of size, with weights that fall linearly to the edges. A flat window would correlate the
/// scores at its edges, which adds half a point to some areas' false-positive rate.
/// </summary>
internal sealed class SizeWindow(SizeOrder order)
{
    // Sizes that differ by less, in logarithm, are the same size.
    private const double SameSize = 1e-9;

    private double[] weights = [];
    private double[] offsets = [];
    private int length;

    /// <summary>The first position of the group whose window this is.</summary>
    public int OwnStart { get; private set; }
    public int OwnEnd { get; private set; }
    public int Start { get; private set; }

    /// <summary>Each of the group's own areas weighs 1.</summary>
    public ReadOnlySpan<double> Weights => weights.AsSpan(0, length);
    public double Total { get; private set; }

    /// <summary>Each member's log size less the window's mean.</summary>
    public ReadOnlySpan<double> Offsets => offsets.AsSpan(0, length);
    public double OwnOffset => offsets[OwnStart - Start];

    /// <summary>One over the weighted sum of the squared offsets; 0 if the sizes are all the same.</summary>
    public double InverseSpread { get; private set; }

    /// <summary>The members' part of a column that is in the order of size.</summary>
    public ReadOnlySpan<T> Of<T>(T[] column) => column.AsSpan(Start, length);

    public double Mean(double[] column) => Vectors.Dot(Weights, Of(column)) / Total;

    /// <summary>The weighted sum of the column times the offsets.</summary>
    [MethodImpl(Kernel.Hot)]
    public double CrossProduct(double[] column)
    {
        ReadOnlySpan<double> values = Of(column);
        double sum = 0;
        for (int j = 0; j < values.Length; j++)
            sum += weights[j] * offsets[j] * values[j];
        return sum;
    }

    /// <summary>The column's straight line in log size, at the group's own size.</summary>
    public double Line(double[] column) => Mean(column) + CrossProduct(column) * InverseSpread * OwnOffset;

    public void MoveTo(int ownStart, int ownEnd)
    {
        OwnStart = ownStart;
        OwnEnd = ownEnd;
        double middle = (ownStart + ownEnd - 1) / 2.0;
        int first = Math.Clamp((int)middle - order.Width / 2, 0, order.Areas.Length - order.Width);
        int last = first + order.Width - 1;
        Start = order.GroupStart(first);
        length = order.GroupEnd(last) - Start;
        if (weights.Length < length)
        {
            weights = new double[length];
            offsets = new double[length];
        }

        FillTriangle(first, last, middle);
        if (order.GroupCount < order.Areas.Length)
            ShareWithinGroups();
        CenterSizes();
    }

    [MethodImpl(Kernel.Hot)]
    private void FillTriangle(int first, int last, double middle)
    {
        double fall = 1 / (Math.Max(middle - first, last - middle) + 1);
        Array.Clear(weights, 0, length);
        for (int position = first; position <= last; position++)
            weights[position - Start] = 1 - Math.Abs(position - middle) * fall;
    }

    /// <summary>Areas of equal size weigh the same, so that neither their order nor their ids can matter.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ShareWithinGroups()
    {
        int position = Start;
        while (position < Start + length)
        {
            int end = order.GroupEnd(position);
            if (end - position > 1)
            {
                Span<double> group = weights.AsSpan(position - Start, end - position);
                group.Fill(Vectors.PowerSum(group, 1) / group.Length);
            }
            position = end;
        }
        Vectors.Scale(weights.AsSpan(0, length), 1 / weights[OwnStart - Start]);
    }

    [MethodImpl(Kernel.Hot)]
    private void CenterSizes()
    {
        ReadOnlySpan<double> sizes = Of(order.LogSizes);
        Total = Vectors.PowerSum(Weights, 1);
        double mean = Vectors.Dot(Weights, sizes) / Total;
        double squares = 0;
        for (int j = 0; j < sizes.Length; j++)
        {
            double offset = sizes[j] - mean;
            offsets[j] = offset;
            squares += weights[j] * offset * offset;
        }
        InverseSpread = squares > Total * SameSize * SameSize ? 1 / squares : 0;
    }
}
