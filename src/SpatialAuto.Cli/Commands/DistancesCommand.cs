using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class DistancesCommand
{
    private const int RowsShown = 2_000;

    private static readonly Option<string[]> Profile = Flag.Many(
        "--profile",
        "COLS|all",
        "The columns that make up a profile, in order. Default: all numeric ones."
    );

    private static readonly Option<string> Distance = Flag.One("--distance", "l1|l2|js|wasserstein|lp", "The distance. Default: l2.");
    private static readonly Option<string> Order = Flag.One("--order", "P", "The order p of wasserstein or lp. Default: 1.");

    public static Verb Verb =>
        new(
            "distances",
            "How alike are two areas? Distances between their profiles, such as age structures.",
            [Profile, Distance, Order, .. SpaceFlags.Profile, .. InputFlags.All, .. OutputFlags.All],
            Run,
            "distances ages.csv --id code --profile all --distance wasserstein --class-width 5"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        ProfileDistance distance = call.Choice<ProfileDistance>(Distance) ?? ProfileDistance.L2;
        if (distance != ProfileDistance.Wasserstein)
            call.Refuse("goes with --distance wasserstein", SpaceFlags.Cost, SpaceFlags.ClassWidth);
        if (distance is not (ProfileDistance.Wasserstein or ProfileDistance.Lp))
            call.Refuse("goes with --distance wasserstein or lp", Order);
        if (call.Has(SpaceFlags.Cost))
            call.Refuse("does not go with --cost", SpaceFlags.ClassWidth);
        Dataset dataset = InputFlags.Open(call);
        IReadOnlyList<string> columns = call.Texts(Profile) is [] or ["all"]
            ? dataset.ValueColumns()
            : ValueFlags.Columns(call, Profile, dataset);
        NamedSpace space = dataset.Profiles(columns, Spaces.Options(call, columns, distance) with { Order = call.Number(Order) ?? 1 });
        if (space.Space.Count < 2)
            throw new SpatialDataException("Distances need at least 2 areas with a whole profile.");

        ResultTable table = ResultTables.Distances(space, dataset.Ids);
        call.Output.Write(
            table,
            writer =>
            {
                table.WithRows([.. Enumerable.Range(0, Math.Min(RowsShown, table.RowCount))]).WriteText(writer);
                if (table.RowCount > RowsShown)
                    writer.WriteLine($"Listed: the first {RowsShown} of {table.RowCount} pairs. --format csv lists them all.");
            },
            () =>
            {
                Link closest = DistanceWeights
                    .NearestNeighbors(space.Space, 1)
                    .Links.MinBy(link => space.Space.Distance(link.From, link.To));
                return
                [
                    $"Over {columns.Count} columns, the two most alike areas are {dataset.Ids[space.Areas[closest.From]]} and "
                        + $"{dataset.Ids[space.Areas[closest.To]]}.",
                ];
            }
        );
    }
}
