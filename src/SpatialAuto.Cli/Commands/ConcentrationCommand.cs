using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class ConcentrationCommand
{
    public static readonly Option<string> Reference = Flag.One(
        "--reference",
        "COL",
        "What an even spread would follow, such as all employees. Default: uniform."
    );

    public static Verb Verb =>
        new(
            "concentration",
            "How concentrated is each column? HHI, Gini, Theil and Wasserstein indices that see geography.",
            [
                ValueFlags.Value,
                ValueFlags.AllValues,
                Reference,
                InputFlags.Compare,
                .. WeightsFlags.All,
                InputFlags.By,
                .. InputFlags.All,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "concentration prefectures.shp --id code --data jobs-2021.csv --reference total --compare jobs-2012.csv"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        Dataset dataset = InputFlags.Open(call);
        string? reference = call.Text(Reference) is { } given && (given != "uniform" || dataset.HasColumn(given)) ? given : null;
        if (reference is not null)
            dataset.Numbers(reference);

        // An island is simply adjacent to nothing, so it is kept unless the user says otherwise.
        StudyRegion? adjacency =
            dataset.Map.HasPolygons || call.Has(WeightsFlags.Weights)
                ? dataset.Region(
                    WeightsFlags.Read(call, dataset) with
                    {
                        Islands = call.Choice<IslandPolicy>(WeightsFlags.Islands) ?? IslandPolicy.Keep,
                    }
                )
                : null;
        Dataset? other = call.Text(InputFlags.Compare) is { } path ? dataset.WithData(path) : null;
        var results = ValueFlags.Each(
            call,
            ValueFlags.Names(call, dataset, reference),
            name =>
                (
                    Name: name,
                    Now: dataset.Concentration(name, reference, adjacency, call.Run.CancellationToken),
                    Then: other?.Concentration(name, reference, adjacency, call.Run.CancellationToken)
                )
        );
        IReadOnlyList<ConcentrationChange>? changes = other is null
            ? null
            : ConcentrationChange.Between(
                [.. results.Select(each => each.Then).OfType<ConcentrationIndices>()],
                [.. results.Select(each => each.Now)]
            );

        ResultTable table = ResultTables.Concentration(results.Select((each, index) => (each.Name, each.Now, changes?[index])));
        call.Output.Write(
            table,
            table.WriteText,
            () => [Findings.Concentration([.. results.Select(each => (each.Name, each.Now))], changes)]
        );
    }
}
