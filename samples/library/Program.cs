using NetTopologySuite.Geometries;
using SpatialAuto;
using SpatialAuto.IO;
using SpatialAuto.Reporting;
using Quadrant = SpatialAuto.Quadrant;

string folder = args.Length > 0 ? args[0] : "samples/nc-sids";

// As the command line does it: join by id, apply the policies, and pick the tests.
Dataset data = Dataset.Open($"{folder}/counties.shp", new() { Id = "FIPS", Data = $"{folder}/sids.csv" });
StudySample sample = data.Region().Select(new("SID74", data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") });
LocalResults local = LocalAnalysis.Run(sample, new() { Test = TestMethod.Auto, OnNotice = Console.Error.WriteLine });
foreach (LocalResult area in local.Where(area => area.P < 0.01))
    Console.WriteLine($"{area.Id}: p = {area.P:0.0000}, adjusted {area.AdjustedP:0.00}");

// What a program of your own would have at hand. EPSG 4267 is the counties' longitude and latitude.
var factory = new GeometryFactory(new PrecisionModel(), srid: 4267);
Geometry[] shapes = [.. data.Map.Geometries.Select(factory.CreateGeometry)];
IReadOnlyList<string> ids = data.Texts("NAME");
double[] deaths = data.Numbers("SID74").Values.ToArray();
double[] births = data.Numbers("BIR74").Values.ToArray();

// From those to the whole answer, and to a page.
StudyRegion counties = StudyRegion.FromShapes(shapes, ids);
StudySample sids = counties.Select(new("deaths", deaths) { Per = new("births", births) });
HotSpotResults found = HotSpotAnalysis.Run(sids);
Console.WriteLine(Findings.HotSpots(found));
File.WriteAllText("sids.html", Report.Analyze(sids).ToHtml());

foreach (HotSpot spot in found.Spots)
    Console.WriteLine($"{spot.Direction}, p = {spot.P}: {string.Join(", ", spot.Ids)}");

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
