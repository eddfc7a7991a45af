namespace SpatialAuto;

/// <summary>What to do with an area that has no neighbor.</summary>
public enum IslandPolicy
{
    /// <summary>Leave it out, with a warning.</summary>
    Drop,

    /// <summary>Keep its value in the mean and variance, like spdep's <c>zero.policy = TRUE</c>.</summary>
    Keep,

    /// <summary>Link it, both ways, to the nearest area, with the least weight in use.</summary>
    Nearest,

    /// <summary>Stop.</summary>
    Error,
}

/// <summary>What to do with an area that has no value.</summary>
public enum MissingPolicy
{
    /// <summary>Leave it out, with a warning.</summary>
    Drop,

    /// <summary>Stop.</summary>
    Error,

    /// <summary>Take the tested value as 0, as for a table that lists only the areas with cases. Other missing values drop the area.</summary>
    Zero,
}

internal static class Policies
{
    public static Column Filled(Column column, MissingPolicy policy, RunOptions options)
    {
        int missing = policy == MissingPolicy.Zero && column.Categories is null ? column.Values.Span.Count(double.NaN) : 0;
        if (missing == 0)
            return column;
        options.Note(Code.MissingValues, $"'{column.Name:@column}' is missing for {Phrase.Count(missing, "area"):@count}, taken as 0.");
        return column with { Values = Array.ConvertAll(column.Values.ToArray(), value => double.IsNaN(value) ? 0 : value) };
    }

    public static SpatialWeights Styled(SpatialWeights weights, WeightsStyle style) =>
        style switch
        {
            WeightsStyle.Row => weights.RowStandardized(),
            WeightsStyle.Binary => weights.Binary(),
            WeightsStyle.Equal => weights.Binary().RowStandardized(),
            _ => weights,
        };

    /// <summary>Warns of, or refuses, the areas that lack something.</summary>
    public static void ReportMissing(
        Message what,
        IReadOnlyCollection<string> ids,
        MissingPolicy policy,
        RunOptions options,
        Message? advice = null
    )
    {
        if (ids.Count == 0)
            return;
        Message problem = $"{what} is missing for {Phrase.Count(ids.Count, "area"):@count}";
        if (policy == MissingPolicy.Error)
        {
            throw new SpatialDataException(
                Code.MissingValues,
                $"{problem}: {Phrase.List(ids):@areas}. Use {Setting.Missing.To(MissingPolicy.Drop)} to leave them out.{advice ?? Message.Empty}"
            );
        }
        options.Warn(Code.MissingValues, $"{problem}, left out: {Phrase.List(ids):@areas}.{advice ?? Message.Empty}");
    }
}
