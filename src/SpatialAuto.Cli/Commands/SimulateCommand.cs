using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class SimulateCommand
{
    private static readonly Option<string> Replicates = Flag.One("--replicates", "N", "The number of simulated maps. Default: 1000.");
    private static readonly Option<string> Mean = Flag.One(
        "--mean",
        "COL",
        "Each area's true mean, to plant a cluster. Default: none, so every rejection is false."
    );
    private static readonly Option<string> Sd = Flag.One("--sd", "S", "The standard deviation of one person's value. Default: 1.");
    private static readonly Option<string> Floor = Flag.One(
        "--floor",
        "F",
        "The share of the variance, from 0 (default) to 1, that population does not reduce."
    );
    private static readonly Option<string> Steepness = Flag.One(
        "--steepness",
        "R",
        "With --grid and no --population: how many times the last column outnumbers the first. Default: 1."
    );
    private static readonly Option<string> Preset = Flag.One("--preset", "nishi-yamada", "Run the paper's nine settings on a 20x5 grid.");

    private static readonly Option<string> ShuffleKind = Flag.One(
        "--shuffle",
        "scatter|by-size",
        "With --value: send its rows to random areas (default), or shuffle its values among areas of like size."
    );

    private enum Study
    {
        NishiYamada,
    }

    public static Verb Verb =>
        new(
            "simulate",
            "How often is each test wrong on my map? Rejection rates on your own data shuffled, or on maps drawn from a model.",
            [
                .. ValueFlags.Plain.Except([ValueFlags.AllValues]),
                ShuffleKind,
                TestFlags.Adjust,
                Mean,
                Sd,
                Floor,
                Replicates,
                InputFlags.Grid,
                Steepness,
                Preset,
                .. TestFlags.Random,
                .. WeightsFlags.All,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Run,
            "simulate towns.shp --id code --data tax.csv --value tax --per population --shuffle by-size",
            "simulate towns.shp --id code --data tax.csv --population population --plot false-positives.svg",
            "simulate --grid 20x5 --steepness 20",
            "simulate --preset nishi-yamada"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        if (call.Has(ValueFlags.Value))
        {
            RunShuffles(call);
            return;
        }
        call.Refuse(
            "needs --value",
            ShuffleKind,
            TestFlags.Adjust,
            ValueFlags.Per,
            ValueFlags.Kind,
            ValueFlags.Se,
            ValueFlags.Rate,
            ValueFlags.Log,
            ValueFlags.Minus,
            ValueFlags.MinusPer,
            InputFlags.Strata,
            InputFlags.PopulationData
        );
        var defaults = new CalibrationOptions();
        var options = new CalibrationOptions(TestFlags.Read(call, defaults))
        {
            Replicates = call.Count(Replicates) ?? defaults.Replicates,
            StandardDeviation = call.Number(Sd) ?? defaults.StandardDeviation,
            Floor = call.Number(Floor) ?? defaults.Floor,
        };
        if (call.Choice<Study>(Preset) is null)
            RunOnMap(call, options);
        else
            RunPreset(call, options);
    }

    private static void RunShuffles(Invocation call)
    {
        call.Refuse("is for maps drawn from a model, and does not go with --value", Mean, Sd, Floor, Steepness, Preset);
        var options = new ShuffleOptions(TestFlags.Read(call)) { Shuffle = call.Choice<Shuffle>(ShuffleKind) ?? default };
        options = options with { Replicates = call.Count(Replicates) ?? options.Replicates };
        Dataset dataset = InputFlags.Open(call);
        if (ValueFlags.Names(call, dataset).Count > 1)
            throw new InvalidOptionException("A simulation is of one variable. Give one --value.");
        Basemap? basemap = call.Has(OutputFlags.Plot) ? LocalCommand.Basemap(dataset) : null;
        (StudySample sample, IReadOnlyList<RejectionRate> rates) = ValueFlags.Analyze(
            call,
            dataset,
            each => ShuffleStudy.Run(each, options)
        )[0];
        Write(call, sample, rates, Findings.Shuffles(Findings.Subject(sample), rates, options.Alpha));
        if (basemap is not null)
            call.Output.Plot(() => Figures.RejectionMaps(basemap, sample.Areas, rates, options.Alpha));
    }

    private static void Write(Invocation call, StudySample sample, IReadOnlyList<RejectionRate> rates, string finding) =>
        call.Output.Write(
            ResultTables.Rejections(rates, [.. sample.Areas.ToArray().Select(area => sample.Ids[area])]),
            ResultTables.RejectionSummary([new("", "", rates)]).WithoutColumns("population_pattern", "mean_pattern").WriteText,
            () => [finding],
            brief: () => ResultTables.RejectionSummary([new("", "", rates)]).WithoutColumns("population_pattern", "mean_pattern")
        );

    private static void RunOnMap(Invocation call, CalibrationOptions options)
    {
        Dataset dataset = InputFlags.Open(call);
        Basemap? basemap = call.Has(OutputFlags.Plot) ? LocalCommand.Basemap(dataset) : null;
        Column populations = Populations(call, dataset);
        Column? means = call.Text(Mean) is { } mean ? dataset.Numbers(mean) : null;
        StudySample sample = WeightsFlags
            .Region(call, dataset)
            .Select(new((means ?? populations).Name, (means ?? populations).Values) { Populations = populations });
        IReadOnlyList<RejectionRate> rates = sample.WithNames(
            () =>
                Calibration.Run(
                    sample.Weights,
                    sample.Take(populations.Values),
                    options with
                    {
                        Means = means is null ? default : sample.Values.ToArray(),
                    }
                )
        );

        Write(call, sample, rates, Findings.Rejections(rates, options.Alpha, planted: means is not null));
        if (basemap is not null)
            call.Output.Plot(() => Figures.RejectionMaps(basemap, sample.Areas, rates, options.Alpha));
    }

    private static Column Populations(Invocation call, Dataset dataset)
    {
        if (call.Text(ValueFlags.Population) is { } name)
        {
            call.Refuse("does not go with --population", Steepness);
            return dataset.Numbers(name);
        }
        (int columns, int rows) =
            InputFlags.GridSize(call) ?? throw new InvalidOptionException("Give the areas' populations with --population COL.");
        call.Refuse("needs --population on a grid", InputFlags.Where);
        return new("population", Calibration.GridPopulations(columns, rows, call.Number(Steepness) ?? 1));
    }

    private static void RunPreset(Invocation call, CalibrationOptions options)
    {
        if (call.MapPath is not null)
            throw new InvalidOptionException("--preset has its own grid; leave out the map.");
        call.Refuse(
            "does not go with --preset",
            [ValueFlags.Population, Mean, InputFlags.Grid, Steepness, .. WeightsFlags.All, .. InputFlags.All]
        );
        IReadOnlyList<CalibrationSetting> settings = NishiYamadaStudy.Run(options);
        IReadOnlyList<RejectionRate> steep = settings.First(setting => setting.MeanPattern == "none").Rates;
        call.Output.Write(
            ResultTables.Rejections(settings),
            ResultTables.RejectionSummary(settings).WriteText,
            () => [$"With steep population: {Findings.Rejections(steep, options.Alpha, planted: false)}"],
            brief: () => ResultTables.RejectionSummary(settings)
        );
        call.Output.Plot(() =>
        {
            AreaMap grid = AreaMap.Grid(NishiYamadaStudy.Columns, NishiYamadaStudy.Rows);
            return Figures.RejectionMaps(
                new(grid.Geometries, IsGeographic: false),
                [.. Enumerable.Range(0, grid.Ids.Count)],
                steep,
                options.Alpha
            );
        });
    }
}
