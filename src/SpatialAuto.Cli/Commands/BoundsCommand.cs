using System.CommandLine;
using BoundsRow = (string? Variable, int Count, SpatialAuto.AttainableBounds Bounds, double? Moran, SpatialAuto.ModifiedMoran? Modified);

namespace SpatialAuto.Cli;

internal static class BoundsCommand
{
    private static readonly Option<string> Test = Flag.One(
        "--test",
        "permutation",
        "Also test both modified statistics. --permutations implies it."
    );

    private enum BoundsTest
    {
        Permutation,
    }

    public static Verb Verb =>
        new(
            "bounds",
            "How large can I and C be on these weights? With a value, Maruyama's modified I.",
            [
                .. ValueFlags.Plain,
                Test,
                .. TestFlags.Random,
                .. WeightsFlags.All,
                .. SpaceFlags.All,
                InputFlags.Grid,
                InputFlags.By,
                .. InputFlags.All,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "bounds towns.shp --id code",
            "bounds towns.shp --id code --data tax.csv --value tax_per_capita --test permutation"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        TestOptions options = TestFlags.Read(call);
        bool test = call.Choice<BoundsTest>(Test) is not null || call.Has(TestFlags.Permutations);
        if (test)
            ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        BoundsRow[] rows = ValueFlags.AnyGiven(call)
            ?
            [
                .. ValueFlags
                    .Analyze(call, dataset, sample => sample.WithNames(() => Describe(call, sample, options, test)))
                    .Select(each => each.Result),
            ]
            : [Describe(WeightsFlags.Region(call, dataset).SelectAll().Weights, options)];
        ResultTable table = ResultTables.Bounds(rows);
        call.Output.Write(table, table.WriteText, () => rows.Select(row => Findings.Bounds(row.Bounds, row.Variable, row.Moran)));
    }

    private static BoundsRow Describe(SpatialWeights weights, RunOptions options) =>
        (null, weights.Count, AttainableBounds.Of(weights, options), null, null);

    private static BoundsRow Describe(Invocation call, StudySample sample, TestOptions options, bool test)
    {
        BoundsRow row = Describe(sample.Weights, options) with
        {
            Variable = sample.Variable.Name,
            Moran = Moran.Statistic(sample.Values, sample.Weights),
        };
        try
        {
            return row with
            {
                Modified = test
                    ? ModifiedMoran.PermutationTest(sample.Values, sample.Weights, options)
                    : ModifiedMoran.Of(sample.Values, sample.Weights, options),
            };
        }
        catch (SpatialDataException undefined)
        {
            call.Messages.Notify(
                new(IsWarning: true, $"'{row.Variable}': {SettingFlags.Word(undefined, call.Messages.Lacking)}") { Code = undefined.Code }
            );
            return row;
        }
    }
}
