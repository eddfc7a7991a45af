using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>Spots numbers like −9999 that stand for "no value": made of one repeated digit or a machine limit, and far from the rest.</summary>
internal static class MissingCodes
{
    private const int MostCodes = 6;

    // GIS programs write the largest float, about 3.4e38.
    private const double FloatLimit = 1e30;

    private static readonly double[] MachineLimits =
    [
        255,
        -128,
        32767,
        -32767,
        -32768,
        65535,
        int.MaxValue,
        int.MinValue,
        -int.MaxValue,
        uint.MaxValue,
    ];

    public static void Warn(TableColumn column, double[] values)
    {
        if (column.Table.Options.OnNotice is null || Find(values) is not [_, ..] codes)
            return;
        Message remedy = Message.Empty;
        foreach (double code in codes)
            remedy = $"{remedy} {Setting.MissingMarks.To(Spell(code))}";
        column.Table.Options.Warn(
            Code.MissingCode,
            $"{column.Table.Source:@file}, column '{column.Name:@column}': {Phrase.List([.. codes.Select(Spell)]):@codes} in "
                + $"{Phrase.Count(values.Count(codes.Contains), "row"):@count} lies far from the other values, like a code for a missing one. If so, give{remedy}."
        );
    }

    /// <summary>Many statistical offices print a dash for "none", and dots for "unknown".</summary>
    public static Message AdviceOnDashes(TableColumn column, int[] rows, double[] values)
    {
        if (!Array.Exists(values, double.IsNaN) || values.Contains(0))
            return Message.Empty;
        IEnumerable<string> gaps = rows.Where((row, index) => row >= 0 && double.IsNaN(values[index])).Select(column.Text);
        string[] marks = [.. gaps.Distinct().Where(text => text.Length > 0).Except(column.Table.Options.MissingMarks)];
        if (Array.Find(marks, mark => CellText.Fold(mark) == "-") is not { } dash)
            return Message.Empty;
        Phrase quoted = Phrase.List([.. marks.Select(mark => $"'{mark}'")]);
        return $" The cells hold {quoted:@codes}, and none is 0. If the dash means zero, give {Setting.ZeroMarks.To(dash)}.";
    }

    private static string Spell(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Peels code-like values off both ends, then keeps those that lie far from what is left.</summary>
    private static List<double> Find(double[] values)
    {
        List<double> peeled = [];
        (double low, double high) = RangeWithout(values, peeled);
        while (peeled.Count < MostCodes && low < high && (LooksLikeCode(low) || LooksLikeCode(high)))
        {
            peeled.Add(LooksLikeCode(low) ? low : high);
            (low, high) = RangeWithout(values, peeled);
        }
        return low < high ? peeled.FindAll(code => IsFar(code, low, high)) : [];
    }

    private static Numerics.Extremes RangeWithout(double[] values, List<double> left) =>
        Numerics.Vectors.ExtremesOf(left.Count == 0 ? values : Array.FindAll(values, value => !left.Contains(value)));

    private static bool LooksLikeCode(double value)
    {
        if (Math.Abs(value) >= FloatLimit || MachineLimits.Contains(value) || value is -1 or -9)
            return true;

        // Nines may have a decimal point among them, and end in a digit for the reason. The shorter the code, the fewer digits count.
        string digits = Spell(Math.Abs(value)).Replace(".", "", StringComparison.Ordinal);
        char lowestLast = digits.Length switch
        {
            <= 2 => '9',
            3 => '7',
            _ => '0',
        };
        bool isNines = Math.Abs(value) > 9 && !digits.AsSpan(..^1).ContainsAnyExcept('9') && digits[^1] >= lowestLast;
        return isNines
            || (digits.Length >= (value < 0 ? 3 : 4) && double.IsInteger(value) && !digits.AsSpan().ContainsAnyExcept(digits[0]));
    }

    /// <summary>Short codes also occur as real values, so they must lie much farther out.</summary>
    private static bool IsFar(double code, double low, double high)
    {
        double gap = Math.Max(low - code, code - high);
        if (code < 0 && low >= 0)
            return code < -9 || (low > 0 && gap > (high - low) / 10 && low > -10 * code);
        return gap > (Math.Abs(code) < 999 ? 3 : 0.5) * (high - low) && Math.Abs(code) > 9;
    }
}
