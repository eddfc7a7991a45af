namespace SpatialAuto.Cli.Tests;

/// <summary>Records, panels, rasters, lines, Parquet and others' weights each give what their tidy equivalent gives.</summary>
public sealed class EquivalentInputTests : IDisposable
{
    private const string Squares = "cases/formats/g.geojson --id code";

    private readonly TempFolder folder = new();

    public EquivalentInputTests()
    {
        var random = new Random(1);
        (int Cell, int Value, int Year)[] records =
        [
            .. Enumerable.Range(0, 150).Select(_ => (random.Next(15), random.Next(100), 2020 + random.Next(2))),
        ];
        string Code(int cell) => $"A{cell + 1:00}";
        NetTopologySuite.Geometries.Point Center(int cell) =>
            IO.MapFile.Read(Repository.At("tests/Cases/formats/g.geojson")).Geometries[cell].Centroid;
        Write(
            "records.csv",
            "code,v,year,east,north",
            records.Select(row => $"{Code(row.Cell)},{row.Value},{row.Year},{Center(row.Cell).X},{Center(row.Cell).Y}")
        );
        Write(
            "means.csv",
            "code,v,n,total",
            records
                .GroupBy(row => row.Cell, row => row.Value)
                .Select(rows => $"{Code(rows.Key)},{rows.Average()},{rows.Count()},{rows.Sum()}")
        );
        (int A, int B, int P, int Q)[] wide =
        [
            .. Enumerable.Range(0, 16).Select(_ => (random.Next(50), random.Next(50), 100 + random.Next(900), 100 + random.Next(900))),
        ];
        Write(
            "long.csv",
            "code,year,v,people",
            wide.SelectMany((row, cell) => new[] { $"{Code(cell)},2021,{row.B},{row.Q}", $"{Code(cell)},2020,{row.A},{row.P}" }).Skip(1)
        );
        Write(
            "wide.csv",
            "code,a,b,change,rate_change,se",
            wide.Select(
                    (row, cell) =>
                        $"{Code(cell)},{row.A},{row.B},{row.B - row.A},{(double)row.B / row.Q - (double)row.A / row.P},{Math.Sqrt(1.0 / row.P + 1.0 / row.Q)}"
                )
                .Skip(1)
        );
        (int X, int Y, int V)[] cells =
        [
            .. Enumerable.Range(0, 30).Select(cell => (1005 + cell % 6 * 10, 545 - cell / 6 * 10, cell == 8 ? -9999 : random.Next(100))),
        ];
        Write(
            "r.asc",
            "ncols 6\nnrows 5\nxllcorner 1000\nyllcorner 500\ncellsize 10\nNODATA_value -9999",
            cells.Chunk(6).Select(row => string.Join(' ', row.Select(cell => cell.V)))
        );
        string[] points = [.. cells.Where(cell => cell.V >= 0).Select(cell => $"{cell.X} {cell.Y} {cell.V}")];
        Write("r.xyz", "", points.Reverse());
        Write("cells.csv", "", points.Select(point => point.Replace(' ', ',')));
        SpatialWeights grid = DistanceWeights.NearestNeighbors(PointSpace.FromCentroids([.. Enumerable.Range(0, 16).Select(Center)]), 3);
        IEnumerable<string> Matrix(Func<int, string> label, char gap) =>
            Enumerable
                .Range(0, 16)
                .Select(row =>
                    label(row) + string.Join(gap, Enumerable.Range(0, 16).Select(column => grid.NeighborsOf(row).Contains(column) ? 1 : 0))
                );
        Write("bare.txt", "", Matrix(_ => "", ' '));
        Write(
            "labeled.csv",
            string.Concat(Enumerable.Range(0, 16).Select(cell => $",{Code(cell)}")),
            Matrix(row => $"{Code(row)},", ',').Reverse()
        );
        Write(
            "fromr.csv",
            "\"\"" + string.Concat(Enumerable.Range(1, 16).Select(cell => $",\"V{cell}\"")),
            Matrix(row => $"\"{Code(row)}\",", ',')
        );
        Write("arcgis.csv", "OID,code,NID,WEIGHT", grid.Links.Select((link, index) => $"{index},{Code(link.From)},{Code(link.To)},0.333"));
        using var swm = new BinaryWriter(File.Create(folder.At("w.swm")));
        swm.Write("VERSION@10.1;UNIQUEID@UNKNOWN;FIXEDWEIGHTS@True\n"u8);
        swm.Write(16);
        swm.Write(0);
        for (int area = 0; area < 16; area++)
        {
            Array.ForEach([area + 1, 3, .. grid.NeighborsOf(area).ToArray().Select(other => other + 1)], swm.Write);
            Array.ForEach([1.0, 3.0], swm.Write);
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--data ~records.csv --aggregate mean --value v", "--data ~means.csv --value v --population n")]
    [InlineData(
        "--data ~records.csv --aggregate mean --value v --data-x east --data-y north",
        "--data ~means.csv --value v --population n"
    )]
    [InlineData("--data ~records.csv --aggregate sum --value v", "--data ~means.csv --value total --missing zero")]
    [InlineData("--data ~records.csv --aggregate count", "--data ~means.csv --value n --missing zero")]
    [InlineData("--data ~wide.csv --value b --minus a", "--data ~wide.csv --value change")]
    [InlineData(
        "--data ~long.csv --value v --per people --where year=2021 --minus year=2020",
        "--data ~wide.csv --value rate_change --se se"
    )]
    [InlineData("--data ~long.csv --value v --per people --by year --minus year=2020", "--data ~wide.csv --value rate_change --se se")]
    [InlineData("--value v --weights ~bare.txt", "--value v --weights knn:3 --metric euclidean")]
    [InlineData("--value v --weights ~labeled.csv", "--value v --weights knn:3 --metric euclidean")]
    [InlineData("--value v --weights ~fromr.csv", "--value v --weights knn:3 --metric euclidean")]
    [InlineData("--value v --weights ~arcgis.csv", "--value v --weights knn:3 --metric euclidean")]
    [InlineData("--value v --weights ~w.swm", "--value v --weights knn:3 --metric euclidean")]
    public void TablesAndWeightsAgree(string options, string tidy) => AssertSame($"{Squares} {options}", $"{Squares} {tidy}");

    [Theory]
    [InlineData("~r.asc"), InlineData("~r.xyz")]
    public void ARasterIsItsCellsAsPoints(string raster)
    {
        const string Points = "~cells.csv --header-row 0 --x column1 --y column2 --value column3";
        AssertSame($"{raster} --value band1", $"{Points} --weights band:15");
        AssertSame($"{raster} --value band1 --weights rook", $"{Points} --weights band:10");
        AssertSame($"{raster} --value band1 --weights inverse:1", $"{Points} --weights inverse:1");
    }

    [Fact]
    public void RasterResultsComeBackAsBands()
    {
        Row[] rows = Rows("local ~r.asc --value band1");
        Assert.Equal(["8", "10"], rows[7..9].Select(row => row["id"]));
        Tool.Succeed(Paths("local ~r.asc --value band1 --out ~out.tif"));
        IO.AreaMap written = IO.MapFile.Read(folder.At("out.tif"));
        Assert.Equal(rows.Select(row => row.Number("p").Value), written.Numbers("band5"));
        Assert.Equal(IO.MapFile.Read(folder.At("r.asc")).Geometries, written.Geometries);
    }

    [Theory]
    [InlineData("global"), InlineData("local"), InlineData("correlogram --order 2"), InlineData("bounds")]
    public void EachGroupIsWhatItsConditionGives(string command)
    {
        string Csv(string options) =>
            Tool.Succeed(Paths($"{command} {Squares} --data ~long.csv --value v --per people {options} --format csv")).Output.Trim();
        string[] first = Csv("--where year=2020").Split('\n');

        // The released columns keep their places, so the group stands before the kind.
        bool hasKind = first[0].EndsWith(",kind", StringComparison.Ordinal);
        string WithGroup(string line, string group) => line.Insert(hasKind ? line.LastIndexOf(',') : line.Length, $",{group}");
        string[] expected =
        [
            WithGroup(first[0], "group"),
            .. first[1..].Select(line => WithGroup(line, "2020")),
            .. Csv("--where year=2021").Split('\n')[1..].Select(line => WithGroup(line, "2021")),
        ];
        Assert.Equal(expected, Csv("--by year").Split('\n'));
    }

    [Theory]
    [InlineData("gpkg"), InlineData("parquet"), InlineData("geojson"), InlineData("shp")]
    public void GroupsAndLinesAreWrittenWithTheirShapes(string extension)
    {
        Tool.Succeed(Paths($"local {Squares} --data ~long.csv --value v --by year --out ~out.{extension}"));
        AssertSame($"~out.{extension} --id id --value raw --where group=2021", $"{Squares} --data ~long.csv --value v --where year=2021");

        IEnumerable<string> roads = Enumerable
            .Range(0, 8)
            .Select(i =>
                $$"""{"type":"Feature","properties":{"v":{{i * i % 5}} },"geometry":{"type":"LineString","coordinates":[[{{i}},0],[{{i}}.5,1],[{{i + 1}},0]]} }"""
            );
        Write("roads.geojsonl", "", roads);
        Assert.Equal(14, Rows("weights ~roads.geojsonl").Length);
        Tool.Succeed(Paths($"local ~roads.geojsonl --value v --out ~roads.{extension}"));
        Assert.True(IO.MapFile.Read(folder.At($"roads.{extension}")).HasLines);
        AssertSame($"~roads.{extension} --value raw", "~roads.geojsonl --value v");
    }

    [Fact]
    public void AnAreaWithNoRowInAGroupCountsAsZeroWithANote()
    {
        string command = $"local {Squares} --data ~long.csv --aggregate sum --value v --where year=2021";
        Assert.Equal(("A01", "0"), Rows(command).Select(row => (row["id"], row["raw"])).First());
        Assert.Contains("taken as 0: A01", Tool.Succeed(Paths(command)).Errors);
    }

    [Fact]
    public void PlainParquetHoldsEveryCell()
    {
        Tool.Succeed(Paths($"local {Squares} --value v --format parquet --out ~t.parquet"));
        AssertSame($"{Squares} --data ~t.parquet --data-id id --value raw", $"{Squares} --value v");
        Assert.Equal(
            Rows($"local {Squares} --value v").Select(row => row["cluster"]),
            Enumerable.Range(0, 16).Select(IO.Table.Read(folder.At("t.parquet")).Column("cluster").Text)
        );
    }

    [SharedTheory]
    [InlineData("delaunay"), InlineData("gabriel"), InlineData("relative")]
    public void GraphsHaveSpdepsLinks(string graph) =>
        Assert.Equal(
            Row.ReadAll(Repository.Shared("reference/columbus-pairs-global.csv"))
                .Single(row => row["statistic"] == $"{graph}-links")
                .Number("value"),
            Rows($"weights ../shared/data/columbus/columbus.shp --metric euclidean --weights {graph}").Length
        );

    private void AssertSame(string input, string tidy)
    {
        Row[] expected = Rows($"global {tidy} --test exact");
        Row[] actual = Rows($"global {input} --test exact");
        Assert.Equal(expected.Select(row => (row["n"], row["variance_model"])), actual.Select(row => (row["n"], row["variance_model"])));
        foreach ((Row first, Row second) in expected.Zip(actual))
        {
            Check.Close(first.Number("value").Value, second.Number("value"), 1e-12, 1e-14);
            Check.Close(first.Number("p").Value, second.Number("p"), 1e-9);
        }
    }

    private string Paths(string command) => command.Replace("~", folder.Root + Path.DirectorySeparatorChar);

    private Row[] Rows(string command) => Tool.Rows(Paths(command));

    private void Write(string name, string header, IEnumerable<string> lines) =>
        folder.Write(name, string.Join('\n', lines.Prepend(header)).TrimStart());
}
