namespace SpatialAuto;

/// <summary>Spreads the local results of the areas that remain over the whole region, with rows for those that were dropped.</summary>
internal sealed class RegionRows
{
    private readonly int[] areas;
    private readonly bool[] missing;

    // Taken at once, since the caller may reuse the variable's memory.
    private readonly Dictionary<int, double?> islandValues;

    public RegionRows(Variable variable, int[] areas, bool[] missing)
    {
        this.areas = areas;
        this.missing = missing;
        islandValues =
            areas.Length == missing.Length
                ? []
                : Enumerable.Range(0, missing.Length).Except(areas).ToDictionary(area => area, area => IslandValue(variable, area));
    }

    public Func<int, LocalResult> Of(LocalResults results, Measurement measured)
    {
        bool ranked = results.Test.IsRanked();
        double[] raw = measured.Regression?.Centered.Raw ?? measured.Values;
        int[] positions = new int[missing.Length];
        Array.Fill(positions, -1);
        for (int i = 0; i < areas.Length; i++)
            positions[areas[i]] = i;
        return area =>
        {
            int position = positions[area];
            if (position >= 0 && measured.Categories.Length > 0)
                return results[position] with { X = measured.Numbers?[position], Raw = measured.Numbers?[position] };
            if (position >= 0)
                return ranked ? results[position] with { Raw = raw[position] } : results[position];
            if (missing[area])
                return new() { Cluster = Cluster.Missing };
            return new()
            {
                Cluster = Cluster.Isolated,
                X = ranked ? null : islandValues[area],
                Raw = islandValues[area],
            };
        };
    }

    /// <summary>A dropped island's value, where it does not depend on a fit that left the island out.</summary>
    private static double? IslandValue(Variable variable, int area)
    {
        double rate = variable.RateAt(area);
        double value = variable.IsLogged ? Math.Log(rate) : rate;
        return variable is { Categories: null, Covariates.Count: 0, EmpiricalBayes: false } && double.IsFinite(value) ? value : null;
    }
}
