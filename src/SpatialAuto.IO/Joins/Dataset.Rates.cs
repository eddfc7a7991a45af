using System.ComponentModel;

namespace SpatialAuto.IO;

// The neighbors of rates, which only their local smoothing uses.
public sealed partial class Dataset
{
    /// <summary>
    /// A region for <see cref="RateAnalysis"/>, with the links of <see cref="DefaultRule"/> and every island. No conclusion depends on the
    /// links, so they draw no notice, and there are none where they cannot be built.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StudyRegion RegionForRates()
    {
        OverlayCheck.Warn(Map, options);
        var neighbors = new NeighborOptions { Islands = IslandPolicy.Keep, Style = WeightsStyle.Binary };
        SpatialWeights links = (Map.HasGeometry ? QuietLinks(neighbors) : null) ?? SpatialWeights.FromLinks(Ids.Count, []);
        return new(Ids, links, Policy(neighbors) with { IgnoreIslands = true });
    }

    private SpatialWeights? QuietLinks(NeighborOptions neighbors)
    {
        try
        {
            return new Dataset(files, Map, join: null, filters, options with { OnNotice = null }).Region(neighbors).SelectAll().Weights;
        }
        catch (SpatialDataException)
        {
            return null;
        }
    }
}
