using SpatialAuto;
using SpatialAuto.IO;
using SpatialAuto.Reporting;
using Point = NetTopologySuite.Geometries.Point;
using Quadrant = SpatialAuto.Quadrant;

string folder = args.Length > 0 ? args[0] : "samples/nc-sids";

// As the command line does it: join by id, apply the policies, and pick the tests.
Dataset data = Dataset.Open($"{folder}/counties.shp", new() { Id = "FIPS", Data = $"{folder}/sids.csv" });
StudySample sample = data.Region().Select(new("SID74", data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") });
LocalResults local = LocalAnalysis.Run(sample, new() { Test = TestMethod.Auto, OnNotice = Console.Error.WriteLine });
foreach ((string name, LocalResult area) in data.Texts("NAME").Zip(local).Where(pair => pair.Second.AdjustedP < 0.05))
    Console.WriteLine($"{name}: adjusted p = {area.AdjustedP:0.000}");

// Where? The scan needs no neighbors, so islands take part.
Variable sids = new VariableReader(data, new() { Per = "BIR74" }).Read("SID74").Variable;
ScanResults scan = ScanAnalysis.Run(data.RegionWithoutNeighbors().Select(sids));
Console.WriteLine(Findings.Scan(scan, data.Texts("NAME")));

// Many variables share one region, and so its weights.
StudyRegion region = data.Region();
var reader = new VariableReader(data, new() { Per = "BIR79" });
var auto = new GlobalAnalysisOptions { Tests = [TestMethod.Auto] };
var outcomes = ManyVariables.Analyze(
    ["SID79", "NWBIR79"],
    (string name) => region.Select(reader.Read(name).Variable),
    (_, each, run) => Conclusion.Of(GlobalAnalysis.Run(each, run.ApplyTo(auto)), auto.Alpha)
);
foreach (var (name, conclusion, error) in outcomes)
    Console.WriteLine($"{name}: {error?.Message ?? conclusion?.Verdict.ToString()}");

// Step by step, on plain arrays.
double[] deaths = data.Numbers("SID74").Values.ToArray();
double[] births = data.Numbers("BIR74").Values.ToArray();
double[] rates = new EventCounts(deaths, births).Rates();
SpatialWeights weights = Contiguity.Queen(data.Map.Geometries).RowStandardized();
ErrorVariances variances = ErrorVariances.FromPopulation(births);

TestResult exact = Moran.ExactTest(rates, weights, variances);
VarianceFit fit = variances.Fit(rates);
Console.WriteLine($"I = {exact.Value:0.000000}, exact p = {exact.P:0.000000}, variance floor = {fit.Floor:0.000}");
Console.WriteLine($"{local.Count(area => area.Quadrant == Quadrant.HighHigh)} counties are high among high ones.");

// With no files at all.
double[] income = [31, 33, 40, 42, 30, 35, 41, 47, 28, 32, 39, 45];
double[] people = [900, 1200, 5400, 8000, 300, 2500, 6100, 9900, 150, 700, 4300, 7600];
SpatialWeights grid = Contiguity.QueenGrid(4, 3).RowStandardized();
TestResult onGrid = AutoTest.Global(new("income", income) { Populations = new("people", people) }, grid);
Console.WriteLine($"I = {onGrid.Value:0.00}, p = {onGrid.P:0.0000}");

// The same towns as geometries in memory.
Point[] places = [.. income.Select((_, town) => new Point(town % 4, town / 4))];
string[] ids = [.. income.Select((_, town) => $"town {town + 1}")];
Dataset towns = Dataset.FromGeometries(ids, places, [new("income", income), new("people", people)]);
Variable incomes = new VariableReader(towns, new() { Populations = "people" }).Read("income").Variable;
StudySample inMemory = towns.Region(new() { Rule = WeightsSpec.Parse("knn:3") }).Select(incomes);
TestResult result = GlobalAnalysis.Preferred(GlobalAnalysis.Run(inMemory, new() { Tests = [TestMethod.Auto] }));
Console.WriteLine($"I = {result.Value:0.00}, p = {result.P:0.0000}");

// A page to send to others.
Report report = Report.Analyze(sample);
string page = report.ToHtml(new(data.Map.Outlines, data.Map.LooksGeographic), labels: data.Texts("NAME"));
File.WriteAllText(Path.Combine(Path.GetTempPath(), "sids.html"), page);
Console.WriteLine(string.Join(' ', report.Summary(data.Texts("NAME"))));
