namespace SpatialAuto.IO;

/// <summary>The hot spots of an earlier run, as <see cref="ResultTables.HotSpotsByArea"/> wrote them.</summary>
public sealed class SpotBaseline
{
    private readonly string path;
    private readonly ILookup<(string Variable, string? Group), BaselineRow> rows;
    private readonly RunOptions options;

    private SpotBaseline(string path, RunOptions options)
    {
        this.path = path;
        this.options = options;
        rows = BaselineRows.Read(path, options).ToLookup(row => (row.Variable.Trim(), row.Group?.Trim()));
    }

    /// <summary>Reads CSV, JSON, Parquet, GeoJSON, GeoPackage, a shapefile or a GeoTIFF.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Cancellation, and the listener that <see cref="Compare"/> warns.</param>
    /// <exception cref="SpatialDataException">The file cannot be read, or is not such a result.</exception>
    public static SpotBaseline Read(string path, RunOptions? options = null) => new(Require.NotNull(path), options ?? new());

    /// <summary>The results <see cref="HotSpotResults.Since"/> this baseline. It warns where that lacks the variable or some of its areas.</summary>
    /// <param name="results">One variable's spots.</param>
    /// <param name="group">Its group, if the baseline has groups.</param>
    /// <exception cref="SpatialDataException">The baseline has the variable, but on none of these areas.</exception>
    public HotSpotResults Compare(HotSpotResults results, string? group = null)
    {
        string variable = Require.NotNull(results).Sample.Variable.Name;
        BaselineRow[] own = [.. rows[(variable.Trim(), group?.Trim())]];
        if (own.Length == 0)
        {
            Phrase held = Phrase.List(
                [.. rows.Select(each => each.Key.Group is null ? each.Key.Variable : $"{each.Key.Variable} in {each.Key.Group}")]
            );
            options.Warn(
                Code.BaselineDiffers,
                $"{path:@file} has no result for '{variable:@variable}'{(group is null ? "" : $" in {group}")}, so all its spots count as new. It has: {held:@names}."
            );
            return results.Since([]);
        }
        CheckAreas(results.Sample, own);
        return results.Since([.. own.Where(row => row.Direction.Length > 0).GroupBy(row => (row.Spot, row.Direction)).Select(SpotOf)]);
    }

    private EarlierSpot SpotOf(IGrouping<(string Spot, string Direction), BaselineRow> members)
    {
        bool isHigh = members.Key.Direction == Labels.Of(ScanDirection.High);
        if (!isHigh && members.Key.Direction != Labels.Of(ScanDirection.Low))
            throw BaselineRows.NotByArea(path);
        IEnumerable<BaselineRow> mostExtremeFirst = members.OrderBy(row => isHigh ? -row.Value : row.Value);
        return new(isHigh ? ScanDirection.High : ScanDirection.Low, [.. mostExtremeFirst.Select(row => row.Id)]);
    }

    /// <summary>Only areas with a value count, since a spot could lie nowhere else.</summary>
    private void CheckAreas(StudySample sample, BaselineRow[] own)
    {
        string variable = sample.Variable.Name;
        HashSet<string> earlier = [.. own.Where(row => !double.IsNaN(row.Value)).Select(row => row.Id)];
        string[] current = Array.ConvertAll(sample.Areas.ToArray(), area => sample.Ids[area]);
        string[] added = Array.FindAll(current, id => !earlier.Contains(id));
        string[] lost = [.. earlier.Except(current)];
        if (added.Length == current.Length)
        {
            throw new SpatialDataException(
                Code.UnusableBaseline,
                $"{path:@file} is of other areas: for '{variable:@variable}' it has ids like {own[0].Id}, and the map like {current[0]}. Give both runs the same {Setting.Id}."
            );
        }
        if (added.Length > 0)
        {
            options.Warn(
                Code.BaselineDiffers,
                $"{path:@file} has no value of '{variable:@variable}' for {Phrase.Count(added.Length, "area"):@count}, so a spot there counts as new: {Phrase.List(added):@areas}."
            );
        }
        if (lost.Length > 0)
        {
            options.Warn(
                Code.BaselineDiffers,
                $"{path:@file} has values of '{variable:@variable}' for {Phrase.Count(lost.Length, "area"):@count} that now have none: {Phrase.List(lost):@areas}."
            );
        }
    }
}
