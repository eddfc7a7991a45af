namespace SpatialAuto;

/// <summary>A named column of numbers, one for each area.</summary>
/// <param name="Name">The name used in results and messages.</param>
/// <param name="Values">The numbers. Where a caller allows missing values, they are NaN.</param>
public sealed record Column(string Name, ReadOnlyMemory<double> Values)
{
    /// <summary>If the column holds categories, their names. Each value is then a position in this list.</summary>
    public IReadOnlyList<string>? Categories
    {
        get;
        init => field = value is null ? null : Require.Frozen(value);
    }

    /// <summary>Turns texts into positions among their sorted categories. Null stands for a missing one.</summary>
    public static Column FromCategories(string name, IReadOnlyList<string?> texts)
    {
        string[] categories = [.. Require.NotNull(texts).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        double[] positions =
        [
            .. texts.Select(text => text is null ? double.NaN : Array.BinarySearch(categories, text, StringComparer.Ordinal)),
        ];
        return new(Require.NotNull(name), positions) { Categories = categories };
    }

    /// <summary>These values per unit of another column. Where that is zero, the result is missing.</summary>
    /// <exception cref="SpatialDataException">The lengths differ, or a denominator is negative.</exception>
    public Column DividedBy(Column denominator)
    {
        ArgumentNullException.ThrowIfNull(denominator);
        Vectors.RequireLength(denominator.Values.Length, Values.Length, $"values of '{denominator.Name}'");
        double[] quotients =
        [
            .. Values
                .ToArray()
                .Zip(
                    denominator.Values.ToArray(),
                    (value, per) =>
                        per < 0
                            ? throw new SpatialDataException(
                                Code.InvalidValue,
                                $"'{denominator.Name:@column}' must not be negative, and one value is {per:@value}."
                            )
                        : per == 0 ? double.NaN
                        : value / per
                ),
        ];
        return this with { Values = quotients };
    }
}
