using System.Globalization;
using System.Reflection;
using NetTopologySuite.Geometries;

namespace SpatialAuto.Reporting.Tests;

/// <summary>What a C# caller can rely on in all three libraries.</summary>
public sealed class LibraryContractTests : IDisposable
{
    private static readonly Type[] PublicTypes =
    [
        .. new[] { typeof(Moran), typeof(Dataset), typeof(Report) }.SelectMany(type => type.Assembly.GetExportedTypes()),
    ];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryPublicCallNamesABadArgument()
    {
        var samples = new SampleArguments(folder);
        List<string> faults = [];
        int calls = 0;
        foreach (MethodBase method in PublicTypes.SelectMany(SampleArguments.CallsOf))
        {
            ParameterInfo[] parameters = method.GetParameters();
            foreach (ParameterInfo parameter in parameters)
            {
                foreach (object bad in BadValues(parameter))
                {
                    object[] arguments = [.. parameters.Select(other => other == parameter ? bad : samples.For(other))];
                    Exception error = Record.Exception(() => samples.Call(method, arguments));
                    bool mustRefuse = bad is null or Enum;
                    if (error is not (ArgumentException or SpatialDataException) && (mustRefuse || error is not null))
                    {
                        faults.Add(
                            $"{method.DeclaringType.Name}.{method.Name} {parameter.Name} {bad}: {error?.GetType().Name ?? "accepted"}"
                        );
                    }
                    calls++;
                }
            }
        }
        Assert.InRange(calls, 300, int.MaxValue);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void OptionsThatStartFromOthersKeepAllTheyShare()
    {
        Type[] kinds = Array.FindAll(PublicTypes, type => type.IsAssignableTo(typeof(RunOptions)));
        foreach (Type sourceKind in kinds)
        {
            object source = Activator.CreateInstance(sourceKind);
            foreach (PropertyInfo property in sourceKind.GetProperties(BindingFlags.Public | BindingFlags.Instance))
                property.SetValue(source, Changed(property.PropertyType, property.GetValue(source)));
            foreach (ConstructorInfo constructor in kinds.SelectMany(kind => kind.GetConstructors()))
            {
                if (constructor.GetParameters() is not [var common] || !common.ParameterType.IsInstanceOfType(source))
                    continue;
                object copy = constructor.Invoke([source]);
                foreach (
                    PropertyInfo property in copy.GetType()
                        .GetProperties()
                        .Where(property => property.DeclaringType.IsInstanceOfType(source))
                )
                {
                    Assert.True(
                        Equals(property.GetValue(source), property.GetValue(copy)) || property.Name == "Means",
                        $"{copy.GetType().Name}.{property.Name}"
                    );
                }
            }
        }
    }

    [Fact]
    public void ResultsAndOptionsDoNotChangeWithTheCallersMemory()
    {
        double[] values = [9, 1, 2, 4, 3, 7];
        string[] ids = ["a", "b", "c", "d", "e", "f"];
        List<GlobalStatistic> statistics = [GlobalStatistic.Moran];
        var options = new GlobalAnalysisOptions { Statistics = statistics };
        var region = new StudyRegion(ids, Contiguity.RookGrid(5, 1).Embed([1, 2, 3, 4, 5], 6));
        LocalResults results = LocalAnalysis.Run(region.Select(new("x", values)));
        Array.Clear(values);
        ids[0] = "changed";
        statistics.Clear();
        Assert.Equal((9, 1, "a", 1), (results[0].X, results[1].X, region.Ids[0], options.Statistics.Count));

        AreaMap grid = AreaMap.Grid(2, 2);
        object[] lists =
        [
            grid.Ids,
            grid.Attributes.Columns,
            grid.Attributes.Columns[0].Labels,
            region.Ids,
            ResultTables.Links(Contiguity.RookGrid(2, 2), grid.Ids).Columns,
        ];
        Assert.All(lists, list => Assert.True(list is not System.Collections.IList { IsReadOnly: false }));
    }

    [Fact]
    public void AFilteredMapStaysFilteredAndResultsMustFitTheirMap()
    {
        Dataset whole = Dataset.FromMap(AreaMap.Grid(4, 4));
        Dataset half = Dataset.FromMap(whole.Map, new() { Where = ["row!=1", "row!=2"] });
        Assert.Equal(half.Ids, Dataset.FromMap(half.Map).Ids);

        LocalResults results = LocalAnalysis.Run(whole.Region().Select(new("id", whole.Numbers("id").Values)));
        Check.Refused(() => ResultTables.Local(half.Ids, [("id", results)]), "16 results");
        Assert.Throws<SpatialDataException>(
            () => ResultTables.Local(whole.Ids, [("id", results)]).WriteMap(folder.At("x.geojson"), half.Map)
        );
    }

    [Fact]
    public void AProgramCanDoWhatTheToolDoes()
    {
        AreaMap grid = AreaMap.Grid(5, 5);
        Geometry[] shapes = [.. grid.Geometries];
        Dataset dataset = Dataset.FromGeometries(
            grid.Ids,
            shapes,
            [new("flat", new double[25]), new("row", grid.Numbers("row")), new("serial", grid.Numbers("id"))]
        );
        StudyRegion region = dataset.Region();
        var outcomes = ManyVariables
            .Analyze(dataset.ValueColumns(), name => GlobalAnalysis.Run(region.Select(new(name, dataset.Numbers(name).Values)))[0])
            .ToArray();
        Assert.Equal(["constant-values", null, null], outcomes.Select(outcome => outcome.Error?.Code));

        ResultTable table = ResultTables.Global(outcomes[1..].Select(outcome => (outcome.Variable, outcome.Result)), Adjustment.Bonferroni);
        Assert.Equal(2 * outcomes[1].Result.P, table.GetCell(0, "p_adjusted"));
        Assert.Equal(["row", 25L, null], [table.GetCell(0, "variable"), table.GetCell(0, "n"), table.GetCell(0, "seed")]);
        Check.Close(
            Moran.Statistic(grid.Numbers("row"), Contiguity.QueenGrid(5, 5).RowStandardized()),
            (double)table.GetCell(0, "value"),
            1e-12
        );
    }

    [Fact]
    public void AnIslandIsLinkedInTheSpaceThatWasAskedFor()
    {
        // By its profile the last cell is nearest to the first. The third has no profile.
        string profiles = folder.Write("p.csv", "id,a,b\n1,10,90\n2,9,91\n3,,\n4,8,92\n5,7,93\n6,30,70\n");
        Dataset dataset = Dataset.FromMap(AreaMap.Grid(6, 1));
        var neighbors = new NeighborOptions
        {
            Space = dataset.WithData(profiles).Profiles(["a", "b"]),
            Rule = WeightsSpec.Parse("band:0.05"),
            Islands = IslandPolicy.Nearest,
        };
        Assert.Equal([0], dataset.Region(neighbors).SelectAll().Weights.NeighborsOf(4).ToArray());
    }

    [Theory]
    [InlineData("de-DE"), InlineData("tr-TR"), InlineData("sv-SE")]
    public void NoOutputDependsOnTheCulture(string name)
    {
        string expected = Everything(Open());
        CultureInfo.CurrentCulture = new(name);
        try
        {
            Assert.Equal("1,5", 1.5.ToString(CultureInfo.CurrentCulture));
            Assert.Equal(expected, Everything(Open()));
        }
        finally
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        }
    }

    [Fact]
    public void OneDatasetAndRegionServeManyThreads()
    {
        string expected = Everything(Open());
        (Dataset, StudyRegion) shared = Open();
        string[] outputs = new string[6];
        Thread[] threads = [.. Enumerable.Range(0, outputs.Length).Select(index => new Thread(() => outputs[index] = Everything(shared)))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Assert.All(outputs, output => Assert.Equal(expected, output));
    }

    [Fact]
    public void ApplyToKeepsTheOptionsOwnTokenAndListener()
    {
        (Dataset data, StudyRegion region) = Open();
        List<string> heard = [];
        var options = new GlobalAnalysisOptions
        {
            Tests = [TestMethod.Auto],
            Permutations = 99,
            OnNotice = notice => heard.Add((string)notice.Facts["variable"]),
        };
        string[] names = [.. Enumerable.Range(0, 40).Select(index => $"v{index}")];
        int Run(GlobalAnalysisOptions own) =>
            ManyVariables
                .Analyze(
                    names,
                    name => region.Select(new(name, data.Numbers("SID74").Values)),
                    (_, sample, run) => GlobalAnalysis.Run(sample, run.ApplyTo(own))
                )
                .Count();
        Run(options);
        Assert.Equal(names, heard);
        Assert.ThrowsAny<OperationCanceledException>(() => Run(options with { CancellationToken = new(canceled: true) }));
    }

    [Fact]
    public void AReportInTheLibraryHasItsNotes()
    {
        Dataset data = Dataset.Open(
            Repository.At("tests/Cases/loose-id-collision/map.geojson"),
            new() { Id = "id", Data = Repository.At("tests/Cases/loose-id-collision/t.csv") }
        );
        double[] values = [double.NaN, .. data.Numbers("v").Values.Span[1..]];
        string page = Report.Analyze(data.Region().Select(new("v", values))).ToHtml(new(data.Map.Outlines, IsGeographic: false));
        Check.Mentions(page, "with no area on the map", "is missing for 1 area", "test was chosen");
    }

    private static (Dataset, StudyRegion) Open()
    {
        // In Turkish, the upper case of i is not I.
        Dataset data = Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "fips", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
        return (data, data.Region(new() { Rule = WeightsSpec.Parse("INVERSE:1.5") with { Cutoff = 80.5 } }));
    }

    private static string Everything((Dataset Data, StudyRegion Region) study)
    {
        (Dataset data, StudyRegion region) = study;
        List<Notice> notices = [];
        var options = new TestOptions
        {
            Permutations = 199,
            Alpha = 0.025,
            OnNotice = notices.Add,
        };
        StudySample sample = region.Select(new("SID74", data.Numbers("sid74").Values) { Per = data.Numbers("bir74") });
        IReadOnlyList<TestResult> global = GlobalAnalysis.Run(sample, new(options) { VarianceModel = VarianceModel.Fitted });
        Report report = Report.Analyze(sample, new(options));
        ResultTable table = ResultTables.Local(data.Ids, [("SID74", report.Local)]);
        using var bytes = new MemoryStream();
        using var text = new StringWriter(CultureInfo.CurrentCulture);
        table.WriteCsv(bytes);
        table.WriteJson(bytes);
        table.WriteText(text);
        var map = new Basemap(data.Map.Geometries, IsGeographic: true);
        return string.Join(
            '\n',
            System.Text.Encoding.UTF8.GetString(bytes.ToArray()),
            text,
            Findings.Global("x", global, 0.025),
            Figures.MoranScatter(sample),
            Figures.ClusterMap("x", map, report.Local),
            report.ToHtml(map, notices: notices),
            Record.Exception(() => Moran.Statistic([-1.5, -1.5, -1.5, -1.5], sample.Weights)).Message
        );
    }

    private static object[] BadValues(ParameterInfo parameter)
    {
        Type type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        if (type.IsEnum)
            return [Enum.ToObject(type, 77)];
        if (type == typeof(int))
            return [-1, 77];
        if (type == typeof(IReadOnlyList<int>) || type == typeof(ReadOnlySpan<int>))
            return [new[] { -1, 77 }];
        return !type.IsValueType && new NullabilityInfoContext().Create(parameter).WriteState == NullabilityState.NotNull ? [null] : [];
    }

    private static object Changed(Type type, object value) =>
        (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            var kind when kind == typeof(TestMethod) => TestMethod.Rank,
            { IsEnum: true } kind => Enum.GetValues(kind).GetValue(1),
            var kind when kind == typeof(bool) => true,
            var kind when kind == typeof(int) => 7,
            var kind when kind == typeof(long) => 7L,
            var kind when kind == typeof(double) => (double)value >= 1 ? 2.0 : 0.25,
            var kind when kind == typeof(string) => "text",
            _ => value,
        };
}
