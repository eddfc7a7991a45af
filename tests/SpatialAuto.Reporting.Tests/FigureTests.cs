using System.Xml.Linq;

namespace SpatialAuto.Reporting.Tests;

public class FigureTests
{
    [Fact]
    public void ScalingRecoversAPlane()
    {
        var random = new Random(1);
        var space = PointSpace.FromCoordinates(
            [.. Enumerable.Range(0, 30).Select(_ => 3 * random.NextDouble())],
            [.. Enumerable.Range(0, 30).Select(_ => random.NextDouble())]
        );
        double[][] axes = Scaling.Layout(space);
        var layout = PointSpace.FromCoordinates(axes[0], axes[1]);
        Assert.All(Enumerable.Range(1, 29), area => Check.Close(space.Distance(0, area), layout.Distance(0, area), 1e-9));
    }

    [Fact]
    public void AClusterMapKeepsNamesAsTextAndCountsEveryArea()
    {
        const string Name = "<script>税 & \"x\"</script>";
        AreaMap grid = AreaMap.Grid(8, 6);
        LocalResults results = LocalMoran.ExactTest(grid.Numbers("column"), Contiguity.Queen(grid.Geometries));
        string[] texts =
        [
            .. XDocument
                .Parse(Figures.ClusterMap(Name + '\u0001', new(grid.Geometries, IsGeographic: false), results))
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(element => element.Value),
        ];
        Assert.StartsWith(Name, texts[0]);
        Assert.Equal(
            results.CountBy(area => area.Cluster).Select(tally => $"{Labels.Of(tally.Key)} ({tally.Value})").Order(),
            texts[1..^1].Order()
        );
        Assert.StartsWith("Marked: p < 0.05 after the false discovery rate", texts[^1]);
    }

    [Fact]
    public void AMostlyZeroColumnStillGetsTwoClasses() =>
        Assert.Equal([19, 1], Classes.Quantiles([.. Enumerable.Repeat<double?>(0, 19), 1]).Used.Select(entry => entry.Count));
}
