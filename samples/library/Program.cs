using SpatialAuto;
using SpatialAuto.IO;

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
