namespace SpatialAuto;

/// <summary>Turns a sample's values into the categories that really occur in it.</summary>
internal static class Categorizer
{
    /// <summary>The sorted names, and each area's position among them.</summary>
    public static (string[] Names, double[] Positions) Of(Variable variable, double[] values)
    {
        if (variable.Above is not { } cut)
            return Present(values, variable.Categories ?? [], $" To split a number in two, give {Setting.Above}.");
        InvalidOptionException.ThrowUnless(
            variable.Categories is null && double.IsFinite(cut),
            Code.ConflictingOptions,
            $"{Setting.Above} needs numbers, and a finite limit."
        );
        return Present(Array.ConvertAll(values, value => value > cut ? 0.0 : 1), ["high", "low"], Message.Empty);
    }

    /// <summary>A column of 0 and 1 for each category but the first, which the intercept stands for.</summary>
    public static IEnumerable<Column> Indicators(string name, double[] values, IReadOnlyList<string> categories)
    {
        (string[] names, double[] positions) = SpatialDataException.WithIds(
            area => $"{area}",
            $"The covariate '{name:@column}'",
            () => Present(values, categories, Message.Empty)
        );
        return Enumerable
            .Range(1, names.Length - 1)
            .Select(category => new Column(
                $"{name}={names[category]}",
                Array.ConvertAll(positions, position => position == category ? 1.0 : 0)
            ));
    }

    private static (string[] Names, double[] Positions) Present(double[] values, IReadOnlyList<string> categories, Message remedy)
    {
        int stray = Array.FindIndex(values, value => !(double.IsInteger(value) && value >= 0 && value < categories.Count));
        if (stray >= 0)
            throw new SpatialDataException(Code.InvalidValue, $"The value {values[stray]:@value} is not the position of a category", stray);
        string[] names = [.. values.Distinct().Select(value => categories[(int)value]).Distinct().Order(StringComparer.Ordinal)];

        StatisticInput.CheckCategories(names, remedy);
        return (names, Array.ConvertAll(values, value => (double)Array.IndexOf(names, categories[(int)value])));
    }
}
