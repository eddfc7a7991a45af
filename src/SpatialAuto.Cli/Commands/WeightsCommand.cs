namespace SpatialAuto.Cli;

internal static class WeightsCommand
{
    public static Verb Verb =>
        new(
            "weights",
            "Who neighbors whom? A summary, or every link as CSV, JSON, GAL or GWT.",
            [.. WeightsFlags.All, .. SpaceFlags.All, InputFlags.Grid, .. InputFlags.All, .. OutputFlags.All],
            Run,
            "weights towns.shp --id code",
            "weights towns.shp --id code --weights knn:6 --out towns.gwt"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept(".gal", ".gwt");
        Dataset dataset = InputFlags.Open(call);
        (SpatialWeights weights, IReadOnlyList<int> areas) = WeightsFlags.Region(call, dataset).SelectAll();

        // Dropped areas stay, without links, so that a file matches its map.
        weights = weights.Embed(areas, dataset.Ids.Count);
        WeightsSummary summary = weights.Summarize();
        string[] Conclusion() =>
            [
                $"{summary.Areas} areas have {summary.LinkedPairs} links ({summary.DirectedLinks} directed), and "
                    + (
                        summary.Components == 1
                            ? "all are connected."
                            : $"form {summary.Components} separate groups, {summary.Islands} of them islands."
                    ),
            ];
        if (call.Output is { IsSpecial: true, Path: { } path })
        {
            bool unequal = weights.Links.Any(link => link.Weight != weights.WeightsOf(link.From)[0]);
            if (unequal && path.EndsWith(".gal", StringComparison.OrdinalIgnoreCase))
            {
                call.Messages.Notify(
                    new(IsWarning: true, "A GAL file holds neighbors but not their weights. Write .gwt or .csv to keep them.")
                    {
                        Code = "weights-lost",
                    }
                );
            }

            call.Output.Deliver(
                Conclusion,
                () => WeightsFile.Write(path, weights, dataset.Ids, call.Text(InputFlags.Id), call.Run.CancellationToken)
            );
        }
        else
        {
            call.Output.Write(
                ResultTables.Links(weights, dataset.Ids),
                writer => WriteSummary(writer, weights, summary),
                Conclusion,
                brief: () => ResultTables.Links(weights, dataset.Ids).WithRows([])
            );
        }
    }

    private static void WriteSummary(TextWriter writer, SpatialWeights weights, WeightsSummary summary)
    {
        IEnumerable<string> degrees = Enumerable
            .Range(0, weights.Count)
            .CountBy(area => weights.NeighborsOf(area).Length)
            .OrderBy(tally => tally.Key)
            .Select(tally => $"{tally.Key}: {tally.Value}");
        writer.WriteLine(
            FormattableString.Invariant(
                $"""
                areas       {summary.Areas}
                links       {summary.LinkedPairs} ({summary.DirectedLinks} directed)
                neighbors   {summary.FewestNeighbors} to {summary.MostNeighbors}, mean {(double)summary.DirectedLinks / summary.Areas:0.##}
                islands     {summary.Islands}
                components  {summary.Components}
                """
            )
        );
        if (summary.MostNeighbors - summary.FewestNeighbors <= 30)
            writer.WriteLine($"areas by number of neighbors   {string.Join(", ", degrees)}");
    }
}
