namespace SpatialAuto.Reporting;

/// <summary>One choice of a page's selector: a variable, or a variable in one group.</summary>
/// <param name="Report">Its results.</param>
/// <param name="Map">The shapes of all its region's areas.</param>
public sealed record ReportPanel(Report Report, Basemap Map)
{
    /// <summary>The areas' names, if any.</summary>
    public IReadOnlyList<string>? Labels
    {
        get;
        init => field = value is null ? null : Require.Frozen(value);
    }

    /// <summary>The group that it is of, such as "year 2020".</summary>
    public string? Group { get; init; }

    /// <summary>The heading. When null, it is a question about the variable.</summary>
    public string? Title { get; init; }

    /// <summary>How the neighbors were defined, such as "queen" or "knn:8", for the methods paragraph.</summary>
    public string? Weights { get; init; }

    /// <summary>The warnings and notes that are about this panel alone.</summary>
    public IReadOnlyList<Notice> Notices
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<Notice>([]);
}
