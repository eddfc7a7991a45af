using System.CommandLine;
using Source = (
    int Count,
    string Name,
    double? LogVariance,
    double? Moran,
    System.Collections.Generic.IReadOnlyList<SpatialAuto.CriticalValue> Points
);

namespace SpatialAuto.Cli;

internal static class CriticalValuesCommand
{
    private static readonly Option<string> Distribution = Flag.One(
        "--distribution",
        "normal|lognormal",
        "What the data sets are drawn from. Default: normal."
    );
    private static readonly Option<string> LogVariance = Flag.One(
        "--log-variance",
        "V",
        "The variance of a lognormal's logarithm. Default: 1."
    );
    private static readonly Option<string> Datasets = Flag.One("--datasets", "N", "The number of data sets. Default: 1000.");

    private static readonly Option<string[]> Levels = Flag.Many("--levels", "LIST", "The one-sided levels. Default: 0.05,0.01.");

    public static Verb Verb =>
        new(
            "critical-values",
            "What are the true critical values of Moran's I? Permutation points beside normal theory.",
            [
                InputFlags.Grid,
                Distribution,
                LogVariance,
                Datasets,
                TestFlags.Permutations,
                Levels,
                TestFlags.Seed,
                .. ValueFlags.Plain,
                .. WeightsFlags.All,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Run,
            "critical-values --grid 10x10 --distribution lognormal --log-variance 0.5",
            "critical-values towns.shp --value income"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        var defaults = new CriticalValueOptions();
        var options = new CriticalValueOptions(TestFlags.Read(call, defaults))
        {
            Distribution = call.Choice<DataDistribution>(Distribution) ?? defaults.Distribution,
            LogVariance = call.Number(LogVariance) ?? defaults.LogVariance,
            Datasets = call.Count(Datasets) ?? defaults.Datasets,
            Levels = call.Has(Levels)
                ? Array.ConvertAll(call.Items(Levels), level => Invocation.ParseNumber(level, Levels))
                : defaults.Levels,
        };
        if (ValueFlags.AnyGiven(call))
            call.Refuse("is for simulated data, and does not go with --value", Distribution, LogVariance, Datasets);
        if (options.Distribution == DataDistribution.Normal)
            call.Refuse("goes with --distribution lognormal", LogVariance);
        Dataset dataset = InputFlags.Open(call);
        Source[] sources = ValueFlags.AnyGiven(call)
            ?
            [
                .. ValueFlags
                    .Analyze(call, dataset, sample => sample.WithNames(() => Observed(sample, options)))
                    .Select(each => each.Result),
            ]
            : [Simulated(WeightsFlags.Region(call, dataset).SelectAll().Weights, options)];

        ResultTable table = ResultTables.CriticalValues(
            sources.SelectMany(source =>
                source.Points.Select(point => (source.Count, source.Name, source.LogVariance, source.Moran, point))
            )
        );
        call.Output.Write(
            table,
            (ValueFlags.AnyGiven(call) ? table.WithoutColumns("min", "max", "distribution") : table).WriteText,
            () => sources.Select(source => Findings.CriticalValues(source.Points, source.Name, source.Moran))
        );
        call.Output.Plot(() => Figures.CriticalValues(sources[0].Points, sources[0].Moran));
    }

    private static Source Observed(StudySample sample, CriticalValueOptions options) =>
        (
            sample.Weights.Count,
            sample.Variable.Name,
            null,
            Moran.Statistic(sample.Values, sample.Weights),
            CriticalValues.ForData(sample.Values, sample.Weights, options)
        );

    private static Source Simulated(SpatialWeights weights, CriticalValueOptions options) =>
        (
            weights.Count,
            Labels.Of(options.Distribution),
            options.Distribution == DataDistribution.Lognormal ? options.LogVariance : null,
            null,
            CriticalValues.Simulate(weights, options)
        );
}
