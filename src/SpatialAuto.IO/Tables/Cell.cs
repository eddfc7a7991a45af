using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>A cell's text, and whether its format stores it as a number, so that its point is a decimal point.</summary>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    public static Cell Empty => new("");

    public static Cell Of(double number) => new(number.ToString(CultureInfo.InvariantCulture), IsNumber: true);

    public static Cell Of(DateTime time) =>
        new(time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture));

    /// <summary>A number stored as digits. One with an exponent is written out, so that an id reads 37001 rather than 3.7001e+004.</summary>
    public static Cell OfNumeral(string text) =>
        text.AsSpan().ContainsAny('e', 'E')
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? Of(number)
            : new(text, IsNumber: true);
}

/// <summary>A column's labels, its name first, and a way to read its cells.</summary>
internal sealed record ColumnSource(string[] Labels, Func<int, Cell> Cell)
{
    /// <summary>It answers only to its exact name, because another column differs from it by case alone.</summary>
    public bool NeedsExactName { get; init; }

    /// <summary>A quick way to all the cells as numbers, with NaN for the missing. It gives null if any cell needs more care.</summary>
    public Func<double[]?>? PlainNumbers { get; init; }

    /// <summary>A quicker way to just the number of NaNs in <see cref="PlainNumbers"/>.</summary>
    public Func<int?>? PlainGaps { get; init; }

    /// <summary>Rounds a number to the precision of this column, so that the 0.1 of an option equals the 0.1 of a cell.</summary>
    public Func<double, double> AsStored { get; init; } = number => number;

    /// <summary>What a stored number becomes in the cells, if they are scaled.</summary>
    public Func<double, double>? Scaled { get; init; }

    /// <summary>Says what there is to say of the cells. A column that is never used stays silent.</summary>
    public Action? OnFirstUse { get; init; }

    /// <summary>Is told the rows that are read as amounts, each of which counts.</summary>
    public Action<int[]>? OnAmounts { get; init; }

    /// <summary>A column that is stored as numbers, with NaN for the missing.</summary>
    public static ColumnSource OfNumbers(string name, double[] values) =>
        new([name], row => double.IsNaN(values[row]) ? IO.Cell.Empty : IO.Cell.Of(values[row]))
        {
            PlainNumbers = Array.Exists(values, double.IsInfinity) ? null : () => values,
        };

    /// <summary>A column of categories, from their positions among the names.</summary>
    public static ColumnSource OfCategories(string name, double[] positions, IReadOnlyList<string> categories)
    {
        int stray = Array.FindIndex(
            positions,
            position => !double.IsNaN(position) && !(double.IsInteger(position) && position >= 0 && position < categories.Count)
        );
        if (stray >= 0)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"In '{name:@column}', {positions[stray]:@value} is not the position of a category",
                stray
            );
        }
        return new([name], row => double.IsNaN(positions[row]) ? IO.Cell.Empty : new(categories[(int)positions[row]]));
    }

    /// <summary>The same column with only the given rows.</summary>
    public ColumnSource OfRows(int[] rows) =>
        this with
        {
            Cell = row => Cell(rows[row]),
            PlainGaps = null,
            PlainNumbers = () => PlainNumbers?.Invoke() is { } all ? Numerics.Vectors.Pick<double>(all, rows) : null,
        };
}
