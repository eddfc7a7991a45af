using SpatialAuto;
using SpatialAuto.IO;
using SpatialAuto.Reporting;
using Quadrant = SpatialAuto.Quadrant;

string folder = args.Length > 0 ? args[0] : "samples/nc-sids";

// As the command line does it: join by id, apply the policies, and pick the tests.
Dataset data = Dataset.Open($"{folder}/counties.shp", new() { Id = "FIPS", Data = $"{folder}/sids.csv" });
StudySample sample = data.Region().Select(new("SID74", data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") });
LocalResults local = LocalAnalysis.Run(sample, new() { Test = TestMethod.Auto, OnNotice = Console.Error.WriteLine });
foreach ((string name, LocalResult area) in data.Texts("NAME").Zip(local).Where(pair => pair.Second.AdjustedP < 0.05))
    Console.WriteLine($"{name}: adjusted p = {area.AdjustedP:0.000}");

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
TestResult result = Moran.ExactTest(income, grid, ErrorVariances.FromPopulation(people));
Console.WriteLine($"I = {result.Value:0.00}, p = {result.P:0.0000}");

// A page to send to others.
Report report = Report.Analyze(sample);
string page = report.ToHtml(new(data.Map.Outlines, data.Map.LooksGeographic), labels: data.Texts("NAME"));
File.WriteAllText(Path.Combine(Path.GetTempPath(), "sids.html"), page);
Console.WriteLine(report.LocalFinding());
