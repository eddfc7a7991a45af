using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>The options that say who neighbors whom.</summary>
internal static class WeightsFlags
{
    public static readonly Option<string> Weights = Flag.One(
        "--weights",
        "SPEC",
        "queen (the default but for points), rook, knn:K (knn:8 for points), band:D, band:auto, inverse:POWER, "
            + "exponential:H, gaussian:H, bisquare:K, delaunay, gabriel, relative, block:COL, "
            + "or a .gal, .gwt, .kwt, .swm, .dbf, .csv or .txt file."
    );
    public static readonly Option<string> Order = Flag.One(
        "--order",
        "N",
        "Count neighbors up to N links away. In correlogram: the number of orders, by default 6."
    );
    public static readonly Option<string> Snap = Flag.One(
        "--snap",
        "D",
        "The widest gap between polygons that counts as touching, in map units."
    );
    public static readonly Option<string> Cutoff = Flag.One("--cutoff", "D", "The distance at which a decay stops.");
    public static readonly Option<string> Style = Flag.One(
        "--style",
        "row|binary|raw|equal",
        "How weights are scaled. Default: row, so that each area's sum to 1. equal also makes them equal."
    );
    public static readonly Option<string> Islands = Flag.One(
        "--islands",
        "drop|keep|nearest|error",
        "What to do with areas that have no neighbor. Default: drop, with a warning; in hotspots, keep."
    );

    public static readonly Option<string> FileIds = Flag.One(
        "--weights-ids",
        "id|record",
        "What the names in a weights file stand for. Default: as its header says."
    );
    public static readonly Option<bool> Symmetric = Flag.Switch("--symmetric", "Give each one-way link its reverse.");

    public static Option[] All => [Weights, FileIds, Symmetric, Order, Snap, Cutoff, Style, Islands];

    public static StudyRegion Region(Invocation call, Dataset dataset) => dataset.Region(Read(call, dataset));

    public static NeighborOptions Read(Invocation call, Dataset dataset, bool useOrder = true)
    {
        NeighborOptions neighbors = Parse(call, dataset, useOrder);
        call.Weights = Describe(neighbors);
        return neighbors;
    }

    private static NeighborOptions Parse(Invocation call, Dataset dataset, bool useOrder)
    {
        string? text = call.Text(Weights);
        NamedSpace? space = Spaces.ReadOne(call, dataset);
        var options = new NeighborOptions
        {
            Space = space,
            FileIds = call.Choice<WeightsIds>(FileIds),
            Symmetric = call.Has(Symmetric),

            Islands = call.Choice<IslandPolicy>(Islands) ?? default,
        };
        if (call.Choice<WeightsStyle>(Style) is { } style)
            options = options with { Style = style };
        if (text is not null && WeightsFile.IsWeightsPath(text))
        {
            call.Refuse("does not go with a weights file", useOrder ? [Order, Snap, Cutoff] : [Snap, Cutoff]);
            return options with { File = text };
        }
        WeightsSpec rule = text is not null ? WeightsSpec.Parse(text) : dataset.DefaultRule(space);
        return options with
        {
            Rule = rule with
            {
                Order = (useOrder ? call.Count(Order) : null) ?? 1,
                Snap = call.Number(Snap) ?? 0,
                Cutoff = call.Number(Cutoff),
            },
        };
    }

    /// <summary>The neighbors as a methods paragraph names them, such as "queen" or "knn:8 (made symmetric)".</summary>
    private static string Describe(NeighborOptions neighbors)
    {
        WeightsSpec? rule = neighbors.Rule;
        string?[] details =
        [
            rule?.Order > 1 ? FormattableString.Invariant($"up to order {rule.Order}") : null,
            rule?.Snap > 0 ? FormattableString.Invariant($"across gaps of up to {rule.Snap}") : null,
            rule?.Cutoff is not null ? FormattableString.Invariant($"cut off at {rule.Cutoff}") : null,
            neighbors.Space is not null ? $"in the space {neighbors.Space.Label}" : null,
            neighbors.Symmetric ? "made symmetric" : null,
            neighbors.Islands == IslandPolicy.Nearest ? "islands linked to their nearest" : null,
        ];
        string source = rule?.ToString() ?? $"from {Path.GetFileName(neighbors.File)}";
        string given = string.Join(", ", details.OfType<string>());
        return given.Length == 0 ? source : $"{source} ({given})";
    }
}
