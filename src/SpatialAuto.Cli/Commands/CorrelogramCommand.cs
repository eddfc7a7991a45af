using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class CorrelogramCommand
{
    private static readonly Option<string> Bands = Flag.One(
        "--bands",
        "N",
        "Use N bands of distance rather than orders of contiguity. Default for points: 10."
    );
    private static readonly Option<string> BandWidth = Flag.One(
        "--band-width",
        "D",
        "The width of a band. Default: the bands reach half across the map."
    );
    private static readonly Option<string> Test = Flag.One("--test", "NAME", $"One of {Flag.Choices}. Default: randomization.");

    public static Verb Verb =>
        new(
            "correlogram",
            "How far does the likeness reach? Moran's I by order of contiguity or band of distance.",
            [
                .. ValueFlags.All,
                Bands,
                BandWidth,
                Test,
                .. TestFlags.All,
                .. WeightsFlags.All,
                .. SpaceFlags.All,
                InputFlags.By,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "correlogram towns.shp --value income --population people --test auto --order 8",
            "correlogram towns.shp --value income --bands 12 --band-width 10 --plot reach.svg"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        var options = new CorrelogramOptions(TestFlags.Read(call))
        {
            Test = call.Choice<TestMethod>(Test),
            VarianceModel = call.Choice<VarianceModel>(TestFlags.Variance),
        };
        ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        options = ValueFlags.ForGate(call, dataset, options);
        NeighborOptions neighbors = WeightsFlags.Read(call, dataset, useOrder: false);
        bool byDistance =
            call.Has(Bands)
            || call.Has(BandWidth)
            || !(neighbors.Rule?.IsContiguity == true || call.Has(WeightsFlags.Weights) || call.Has(WeightsFlags.Order));
        if (byDistance)
        {
            call.Refuse(
                "does not go with bands of distance",
                WeightsFlags.Order,
                WeightsFlags.Weights,
                WeightsFlags.Snap,
                WeightsFlags.Cutoff
            );
        }

        var results = ValueFlags.Analyze(
            call,
            dataset,
            sample =>
                byDistance
                    ? Correlogram.ByDistance(
                        sample,
                        neighbors.Space ?? new(Spaces.Geography, dataset.Geography),
                        call.Count(Bands) ?? 10,
                        call.Number(BandWidth),
                        options
                    )
                    : Correlogram.ByOrder(sample, call.Count(WeightsFlags.Order) ?? 6, options),
            () => byDistance ? dataset.RegionWithoutNeighbors(neighbors) : dataset.Region(neighbors)
        );
        call.RecordMethods(results, each => Methods.OfCorrelogram(each.Sample, each.Result, options, byDistance ? null : call.Weights));

        string Sentence(StudySample sample, IReadOnlyList<CorrelogramStep> steps)
        {
            Conclusion.Of(steps, options.Alpha).RunFollowUpTests(options.CancellationToken);
            return Findings.Correlogram(Findings.Subject(sample), steps, options.Alpha);
        }
        foreach ((StudySample sample, IReadOnlyList<CorrelogramStep> steps) in results)
            call.Gate.Add(new(sample.Variable.Name, Conclusion.Of(steps, options.Alpha)) { Sentence = () => Sentence(sample, steps) });
        ResultTable table = ResultTables.Correlogram(
            results.SelectMany(each => each.Result.Select(step => (each.Sample.Variable.Name, step)))
        );
        call.Output.Write(table, table.WriteText, () => results.Select(each => Sentence(each.Sample, each.Result)));
        call.Output.Plot(() => Figures.Correlogram(results[0].Sample.Variable.Name, results[0].Result, options.Alpha));
    }
}
