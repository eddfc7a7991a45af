using System.CommandLine;

namespace SpatialAuto.Cli;

internal enum RateKind
{
    Raw,
    EmpiricalBayes,
}

/// <summary>Whether the values are read as categories, and whether several <c>--with</c> columns go together or one at a time.</summary>
internal readonly record struct ValueShape(bool Categorical, bool Together)
{
    /// <summary>Whether columns go by their most readable labels rather than as they were typed.</summary>
    public bool IsForReaders { get; init; }
}

/// <summary>The options that say what is tested.</summary>
internal static class ValueFlags
{
    public static readonly Option<string[]> Value = Flag.Many("--value", "COL", "A column to test. Repeatable, or separated by commas.");
    public static readonly Option<string[]> Covariate = Flag.Many(
        "--covariate",
        "COL",
        "Test what a regression on this column leaves. Repeatable."
    );
    public static readonly Option<string> Regression = Flag.One(
        "--regression",
        "least-squares|poisson",
        "How covariates are fitted: to the values (default), or with --per to the counts, which gives expected counts."
    );
    public static readonly Option<string[]> Log = Flag.Many("--log", "COL", "Use the logarithm of this value or covariate. Repeatable.");

    public static readonly Option<bool> AllValues = Flag.Switch("--all-values", "Take every numeric column that has no other role.");

    public static readonly Option<string> Per = Flag.One(
        "--per",
        "COL",
        "Divide the values by this population, or by these expected counts."
    );
    public static readonly Option<string> Kind = Flag.One(
        "--kind",
        "events|proportion|expected|amount",
        "What the values are, with --per. Default: inferred, and shown with the results."
    );
    public static readonly Option<string> Category = Flag.One(
        "--category",
        "NAME",
        "Take each row as one person, and as a case if its value is NAME. For join-count: test only that category."
    );
    public static readonly Option<string> Population = Flag.One("--population", "COL", "The population that each value is an average of.");
    public static readonly Option<string> Se = Flag.One("--se", "COL", "Each value's standard error; with --per, the rate's.");
    public static readonly Option<string> Rate = Flag.One(
        "--rate",
        "raw|empirical-bayes",
        "With --per: test the rates as they are (default), or Assuncao and Reis's scores."
    );
    public static readonly Option<string> Label = Flag.One(
        "--label",
        "COL",
        "A column of names to show beside the ids, or several separated by commas."
    );

    public static readonly Option<string[]> With = Flag.Many(
        "--with",
        "COL",
        "A second variable to relate the value to. Repeatable, or separated by commas."
    );
    public static readonly Option<string> Above = Flag.One("--above", "V", "For join-count: values above V are high, and the others low.");

    public static readonly Option<string> Minus = Flag.One(
        "--minus",
        "COL[=V]",
        "Test the change from another column, or from the group of rows where COL=V."
    );

    public static readonly Option<string> MinusPer = Flag.One(
        "--minus-per",
        "COL",
        "The population of what --minus subtracts, if it is not --per."
    );

    public static Option[] Plain => [Value, AllValues, Per, Kind, .. InputFlags.ForStrata, Population, Se, Rate, Log, Minus, MinusPer];
    public static Option[] All => [.. Plain, Covariate, Regression];

    public static bool AnyGiven(Invocation call) =>
        call.Has(Value) || call.Has(AllValues) || call.Choice<Aggregation>(InputFlags.Aggregate) == Aggregation.Count;

    /// <summary>Column names from a list option. A comma separates names, unless the whole text is a column's name.</summary>
    public static string[] Columns(Invocation call, Option<string[]> option, Dataset dataset) =>
        [
            .. call.Texts(option)
                .SelectMany(text => dataset.HasColumn(text) ? [text] : text.Split(',', StringSplitOptions.TrimEntries))
                .Distinct(),
        ];

    public static IReadOnlyList<string> Names(Invocation call, Dataset dataset, params string?[] otherRoles)
    {
        if (!call.Has(Value))
        {
            string?[] roles =
            [
                call.Text(Per),
                call.Text(Population),
                call.Text(Se),
                .. LabelColumns(call.Text(Label), dataset),
                call.Text(Minus),
                call.Text(MinusPer),
                .. Columns(call, Covariate, dataset),
                .. Columns(call, With, dataset),
                .. otherRoles,
            ];
            return dataset.ValueColumns(roles.OfType<string>());
        }
        call.Refuse("does not go with --value", AllValues);
        string[] names = Columns(call, Value, dataset);

        // A misspelled name stops the run before any work.
        if (Array.Find(names, name => !dataset.HasColumn(name)) is { } unknown)
            dataset.Numbers(unknown);
        return names;
    }

    /// <summary>The options, with the draws that the gate needs for all the variables and pairs.</summary>
    public static T ForGate<T>(Invocation call, Dataset dataset, T options)
        where T : TestOptions =>
        call.Gate.Prepare(options, () => Names(call, dataset).Count * Math.Max(1, Columns(call, With, dataset).Length));

    /// <summary>The areas' names, from <c>--label</c> or else from the given column. Those of several columns are joined.</summary>
    public static IReadOnlyList<string>? AreaLabels(Invocation call, Dataset dataset, string? otherwise = null)
    {
        IReadOnlyList<string>[] parts = [.. LabelColumns(call.Text(Label) ?? otherwise, dataset).Select(dataset.Texts)];
        string Join(int area) => string.Join(", ", parts.Select(part => part[area]).Where(text => text.Length > 0));
        IReadOnlyList<string>? labels =
            parts.Length > 1 ? [.. Enumerable.Range(0, dataset.Ids.Count).Select(Join)] : parts.FirstOrDefault();
        call.Messages.UseNames(labels is null ? null : dataset.Ids.Zip(labels).ToDictionary());
        return labels;
    }

    public static void Require(Invocation call)
    {
        if (!AnyGiven(call))
            throw new InvalidOptionException("Say what to test with --value COL or --all-values.");
    }

    /// <summary>Analyzes each variable. When one of several cannot be used, it is reported and the others still run.</summary>
    public static List<(StudySample Sample, T Result)> Analyze<T>(
        Invocation call,
        Dataset dataset,
        Func<StudySample, T> analyze,
        Func<StudyRegion>? buildRegion = null
    ) =>
        Analyze(
            call,
            dataset,
            (sample, _) => (sample, analyze(sample)),
            default,
            buildRegion,
            call.Run with
            {
                Threads = 1,
                Progress = null,
            }
        );

    /// <summary>The same with threads across the variables, keeping only what the analysis returns.</summary>
    public static List<T> Analyze<T>(
        Invocation call,
        Dataset dataset,
        Func<StudySample, RunOptions, T> analyze,
        ValueShape shape,
        Func<StudyRegion>? buildRegion = null,
        RunOptions? run = null
    )
    {
        IReadOnlyList<string> names = Names(call, dataset);
        var reader = new VariableReader(dataset, ReadOptions(call, dataset, names, shape.Categorical));
        StudyRegion region = buildRegion?.Invoke() ?? WeightsFlags.Region(call, dataset);
        string[] partners = Columns(call, With, dataset);
        Variable Labeled(Variable variable) => shape.IsForReaders ? dataset.WithLabels(variable) : variable;
        string[][] groups = shape.Together || partners.Length == 0 ? [partners] : [.. partners.Chunk(1)];
        Job[] jobs = [.. names.SelectMany(name => groups.Select(group => new Job(name, group)))];
        call.Gate.Expect(jobs.Length);
        return Collect(
            call,
            jobs.Length,
            ManyVariables.Analyze(
                jobs,
                job => region.Select(Labeled(Read(call, reader, job.Name, job.With, shape.Categorical))),
                (_, sample, own) => analyze(sample, own),
                run ?? call.Run
            )
        );
    }

    public static List<T> Each<TJob, T>(Invocation call, IReadOnlyList<TJob> jobs, Func<TJob, T> analyze) =>
        Collect(call, jobs.Count, ManyVariables.Analyze(jobs, analyze));

    /// <summary>Reads a variable, and puts its account of rows in the file of notices.</summary>
    public static Variable Read(Invocation call, VariableReader reader, string name, string[] with, bool keepsCategories = false)
    {
        VariableReading reading = reader.Read(name, with);
        if (call.Output.NoticesPath is not null)
            call.Messages.Record(reading.Rows.ToNotice(reading.Variable.Name));
        Variable variable = call.Choice<VariableKind>(Kind) is { } kind ? reading.Variable with { Kind = kind } : reading.Variable;
        return !keepsCategories && call.Text(Category) is { } category ? variable.OfCategory(category) : variable;
    }

    private static string[] LabelColumns(string? text, Dataset dataset)
    {
        if (text is null)
            return [];
        return dataset.HasColumn(text) ? [text] : text.Split(',', StringSplitOptions.TrimEntries);
    }

    private static VariableOptions ReadOptions(Invocation call, Dataset dataset, IReadOnlyList<string> names, bool categorical)
    {
        if (!categorical)
            call.Refuse("goes with --stat join-count", Above);
        if (call.Has(Minus))
            call.Refuse("does not go with --minus, since a change is always an amount", categorical ? [Kind] : [Kind, Category]);
        if (!call.Has(Covariate))
            call.Refuse("goes with --covariate", Regression);
        string[] covariates = Columns(call, Covariate, dataset);
        string Logged(string log) =>
            names
                .Concat(covariates)
                .Concat(Columns(call, With, dataset))
                .FirstOrDefault(name => name.Equals(log, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidOptionException($"--log {log}: name the column as in --value, --with or --covariate.");
        return new()
        {
            Per = call.Text(Per),
            Populations = call.Text(Population),
            StandardErrors = call.Text(Se),
            Covariates = covariates,
            Regression = call.Choice<RegressionKind>(Regression) ?? default,
            Logarithms = Array.ConvertAll(Columns(call, Log, dataset), Logged),
            EmpiricalBayes = call.Choice<RateKind>(Rate) == RateKind.EmpiricalBayes,
            AsCategories = categorical || call.Has(Category),
            Above = call.Number(Above),
            Minus = call.Text(Minus),
            MinusPer = call.Text(MinusPer),
        };
    }

    private static List<T> Collect<TJob, T>(Invocation call, int count, IEnumerable<VariableOutcome<TJob, T>> outcomes)
    {
        List<T> results = [];
        IProgress<double> loop = call.Messages.FollowLoop();

        foreach ((int index, VariableOutcome<TJob, T> outcome) in outcomes.Index())
        {
            // If the last one fails too, there is nothing to write, and its error ends the run.
            if (outcome is { Error: null, Result: { } result })
                results.Add(result);
            else if (outcome.Error is { } error && results.Count == 0 && index == count - 1)
                throw error;
            else if (outcome.Error is not null)
                call.Messages.Error(outcome.Error);
            loop.Report((index + 1.0) / count);
        }
        return results;
    }

    private sealed record Job(string Name, string[] With);
}
