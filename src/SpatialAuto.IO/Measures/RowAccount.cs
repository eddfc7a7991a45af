namespace SpatialAuto.IO;

/// <summary>What became of the rows of the table, or without one of the map's records, in one variable.</summary>
/// <param name="Used">Those that went into an area's value, even if the area is then dropped as an island.</param>
/// <param name="Filtered">Those that a condition or a group left out.</param>
/// <param name="Unmatched">Those that belong to no area.</param>
/// <param name="Missing">Those that lack a cell that the variable needs, or whose area is left without a value.</param>
public sealed record RowAccount(int Used, int Filtered, int Unmatched, int Missing)
{
    /// <summary>Those that are sums of other rows, such as "All ages", and were left out.</summary>
    public int TotalsLeftOut { get; init; }

    /// <summary>The number of rows.</summary>
    public int Total => Used + Filtered + Unmatched + Missing + TotalsLeftOut;

    private Message Totals => TotalsLeftOut > 0 ? Message.Of($"{TotalsLeftOut:@totals:N0} totals, ") : Message.Empty;

    /// <summary>The counts as a note, with one fact for each.</summary>
    public Notice ToNotice(string variable) =>
        Notice.Of(
            isWarning: false,
            Code.RowsCounted,
            $"'{Require.NotNull(variable):@variable}': of {Total:@rows:N0} rows, {Used:@used:N0} were used, {Filtered:@filtered:N0} filtered, {Totals}"
                + $"{Unmatched:@unmatched:N0} unmatched and {Missing:@missing:N0} missing."
        );
}
