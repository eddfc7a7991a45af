using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class VariogramCommand
{
    private static readonly Option<string> Model = Flag.One(
        "--model",
        "A,B",
        "The models compared: 1, 2 or 3 with autocorrelation, and 4, 5 or 6 without. Default: 2,6."
    );
    private static readonly Option<bool> SelectModel = Flag.Switch(
        "--select-model",
        "Choose the models, and the distance of each --space that names none, by AIC."
    );

    public static Verb Verb =>
        new(
            "variogram",
            "Which variables are alike between close areas, in geography or any other space? No weights needed.",
            [
                ValueFlags.Value,
                ValueFlags.AllValues,
                ValueFlags.Per,
                .. InputFlags.ForStrata,
                .. SpaceFlags.All,
                Model,
                SelectModel,
                TestFlags.Alpha,
                TestFlags.Adjust,
                .. TestFlags.Gating,
                InputFlags.By,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "variogram prefectures.shp --id code --data habits.csv --all-values --space geography --space ages.csv:wasserstein"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        VariogramOptions options = ReadOptions(call);
        Dataset dataset = InputFlags.Open(call);

        // Its test draws nothing, so the number of variables changes no option.
        options = call.Gate.Prepare(options, () => 1);
        var reader = new VariableReader(dataset, new() { Per = call.Text(ValueFlags.Per) });
        Column Rates(string name)
        {
            Variable variable = ValueFlags.Read(call, reader, name, []);
            var values = new Column(name, variable.Values);
            return variable.Per is null ? values : values.DividedBy(variable.Per);
        }
        List<Column> variables = ValueFlags.Each(call, ValueFlags.Names(call, dataset), Rates);
        NamedSpace[] spaces =
        [
            .. call.Texts(SpaceFlags.Space)
                .DefaultIfEmpty(Spaces.Geography)
                .Distinct()
                .SelectMany(text => Spaces.Read(call, dataset, text, options.SelectModel)),
        ];
        if (spaces.CountBy(space => space.Label).FirstOrDefault(tally => tally.Value > 1).Key is { } repeated)
            throw new InvalidOptionException($"Two spaces would both be called {repeated}. Rename one of the files.");
        IReadOnlyList<VariogramResult> results = VariogramAnalysis.Run(
            dataset.Ids,
            variables,
            spaces,
            variables.Count == 1 ? options : options with { OnError = error => call.Messages.Error(error) }
        );
        if (results.Count == 0)
            throw new SpatialDataException("No variable could be tested.");
        if (options.SelectModel)
        {
            call.Messages.Note(
                "model-chosen",
                $"AIC chose model {(int)results[0].Correlated} against model {(int)results[0].Uncorrelated}, "
                    + $"in {string.Join(", ", results.Select(result => result.Space.Label).Distinct())}."
            );
        }

        VariogramResult[] ranked =
        [
            .. results
                .GroupBy(result => result.Space)
                .SelectMany(space => space.OrderBy(result => result.P).ThenByDescending(result => result.Q)),
        ];
        call.Output.Write(
            ResultTables.Variogram(results),
            ResultTables.Variogram(ranked).WithoutColumns("correlated_model", "uncorrelated_model").WriteText,
            () => [Findings.Variogram(results, options.Alpha)],
            brief: () => ResultTables.Variogram(ranked).WithoutColumns("correlated_model", "uncorrelated_model")
        );
        call.Output.Plot(() => Figures.SpaceLayout(ranked[0].Space, variables.First(variable => variable.Name == ranked[0].Variable)));
        foreach (VariogramResult result in results)
            call.Gate.Add(new(result.Variable, result.Conclude(options.Alpha)) { GateP = () => result.P });
    }

    private static VariogramOptions ReadOptions(Invocation call)
    {
        var options = new VariogramOptions(TestFlags.Read(call))
        {
            SelectModel = call.Has(SelectModel),
            Missing = call.Choice<MissingPolicy>(InputFlags.Missing) ?? default,
        };
        if (options.SelectModel)
            call.Refuse("does not go with --select-model", Model);
        return call.Text(Model) switch
        {
            null => options,
            [var first, ',', var second] => options with
            {
                Correlated = (VariogramModel)(first - '0'),
                Uncorrelated = (VariogramModel)(second - '0'),
            },
            var text => throw new InvalidOptionException($"--model takes two numbers such as 2,6, not '{text}'."),
        };
    }
}
