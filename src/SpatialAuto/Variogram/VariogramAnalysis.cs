namespace SpatialAuto;

/// <summary>The variogram test of one variable in one space.</summary>
/// <param name="Variable">The variable's name.</param>
/// <param name="Space">The space.</param>
/// <param name="Count">The number of areas used.</param>
/// <param name="Correlated">The model with autocorrelation.</param>
/// <param name="Uncorrelated">The model without.</param>
/// <param name="LogLikelihoodRatio">The first model's log-likelihood minus the second's.</param>
/// <param name="Q">The paper's score, always of model 2 against 6. It is far too cautious to use as a z-score.</param>
/// <param name="P">The exact one-sided p-value of the same statistic.</param>
/// <param name="AdjustedP">That p-value adjusted for all the variables tested in this space.</param>
public sealed record VariogramResult(
    string Variable,
    NamedSpace Space,
    int Count,
    VariogramModel Correlated,
    VariogramModel Uncorrelated,
    double LogLikelihoodRatio,
    double Q,
    double P,
    double AdjustedP
)
{
    /// <summary>Whether close areas are alike, by the adjusted p-value.</summary>
    public Conclusion Conclude(double alpha) =>
        new(TestMethod.Exact, AdjustedP < alpha ? Verdict.Clustered : Verdict.NoPattern, AdjustedP, choice: null);
}

/// <summary>Options of <see cref="VariogramAnalysis"/>.</summary>
public sealed record VariogramOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public VariogramOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public VariogramOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not VariogramOptions same)
            return;
        Correlated = same.Correlated;
        Uncorrelated = same.Uncorrelated;
        SelectModel = same.SelectModel;
        Missing = same.Missing;
        OnError = same.OnError;
    }

    /// <summary>The model with autocorrelation: 1, 2 or 3.</summary>
    public VariogramModel Correlated { get; init; } = VariogramModel.Covariance;

    /// <summary>The model without: 4, 5 or 6.</summary>
    public VariogramModel Uncorrelated { get; init; } = VariogramModel.Independent;

    /// <summary>Picks both models, then one of the spaces that share a name, by which has the best AIC for the most variables.</summary>
    public bool SelectModel { get; init; }

    /// <summary>What to do about missing values.</summary>
    public MissingPolicy Missing
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>Receives the error of a variable that cannot be tested, and the others go on. When null, it is thrown.</summary>
    public Action<SpatialDataException>? OnError { get; init; }
}

/// <summary>Screens many variables in many spaces with <see cref="LinearVariogram"/>.</summary>
public static class VariogramAnalysis
{
    private static readonly VariogramModel[] Models = Enum.GetValues<VariogramModel>();

    /// <summary>Returns the results space by space, with the variables in the given order.</summary>
    /// <exception cref="SpatialDataException">A space or a variable cannot be used.</exception>
    public static IReadOnlyList<VariogramResult> Run(
        IReadOnlyList<string> ids,
        IReadOnlyList<Column> variables,
        IReadOnlyList<NamedSpace> spaces,
        VariogramOptions? options = null
    )
    {
        options ??= new();
        Require.NotNull(ids);
        Require.NotNull(variables);
        Require.NotNull(spaces);
        InvalidOptionException.ThrowUnless(
            (int)options.Correlated is >= 1 and <= 3 && (int)options.Uncorrelated is >= 4 and <= 6,
            Code.InvalidOption,
            $"{Setting.VariogramModels} takes one model with autocorrelation (1, 2 or 3) and one without (4, 5 or 6), such as 2,6."
        );
        if (options.Alternative is not (Alternative.TwoSided or Alternative.Greater))
        {
            options.Note(
                Code.UnusedOption,
                $"{Setting.Alternative.To(options.Alternative)} has no effect: the variogram test looks for positive autocorrelation only."
            );
        }
        List<Fit[]> fits = [];
        foreach (IGrouping<string, NamedSpace> candidates in spaces.GroupBy(space => space.Name))
        {
            int usable = candidates.Count();
            foreach (NamedSpace space in candidates)
            {
                try
                {
                    fits.Add(FitSpace(ids, variables, space, options));
                }
                catch (SpatialDataException error) when (options.SelectModel && usable > 1)
                {
                    usable--;
                    options.Note(Code.SpaceSkipped, $"Left out of the choice: {error.Text}");
                }
            }
        }
        fits.RemoveAll(space => space.Length == 0);
        if (options.SelectModel && fits.Count > 0)
            (fits, options) = Select(fits, options);

        return
        [
            .. fits.SelectMany(space =>
                space.Zip(
                    MultipleTesting.Adjust([.. space.Select(fit => fit.P)], options.Adjustment),
                    (fit, adjusted) =>
                        new VariogramResult(
                            fit.Variable,
                            fit.Space,
                            fit.Count,
                            options.Correlated,
                            options.Uncorrelated,
                            fit.Figures[options.Correlated].LogLikelihood - fit.Figures[options.Uncorrelated].LogLikelihood,
                            fit.Q,
                            fit.P,
                            adjusted
                        )
                )
            ),
        ];
    }

    private static (List<Fit[]>, VariogramOptions) Select(List<Fit[]> fits, VariogramOptions options)
    {
        static T Winner<T>(IEnumerable<T> votes)
            where T : notnull => votes.CountBy(vote => vote).MaxBy(tally => tally.Value).Key;
        VariogramModel Best(VariogramModel[] models) =>
            Winner(fits.SelectMany(space => space).Select(fit => models.MinBy(model => fit.Figures[model].Aic)));
        options = options with { Correlated = Best(Models[..3]), Uncorrelated = Best(Models[3..]) };
        HashSet<NamedSpace> chosen =
        [
            .. fits.SelectMany(space => space)
                .GroupBy(fit => fit.Space.Name)
                .Select(candidates =>
                    Winner(
                        candidates
                            .GroupBy(fit => fit.Variable)
                            .Select(rivals => rivals.OrderBy(fit => fit.Figures[options.Correlated].Aic).First().Space)
                    )
                ),
        ];
        return (fits.FindAll(space => chosen.Contains(space[0].Space)), options);
    }

    private static Fit[] FitSpace(IReadOnlyList<string> ids, IReadOnlyList<Column> variables, NamedSpace space, VariogramOptions options)
    {
        int[] covered = [.. space.Areas];
        Limits.CheckDense(covered.Length, "The variogram test");
        var fits = new Fit?[variables.Count];
        var errors = new SpatialDataException?[variables.Count];

        // Variables that lack the same areas share one factorization.
        foreach (
            IGrouping<string, int> group in Enumerable
                .Range(0, variables.Count)
                .GroupBy(index => string.Join(',', Absent(variables[index])))
        )
        {
            int[] members = [.. group];
            int[] absent = Absent(variables[members[0]]);
            int[] present = [.. Vectors.Range(covered.Length).Except(absent)];
            int[] areas = Vectors.Pick<int>(covered, present);
            Policies.ReportMissing($"'{variables[members[0]].Name}'", [.. absent.Select(i => ids[covered[i]])], options.Missing, options);
            LinearVariogram? variogram =
                areas.Length < 4
                    ? null
                    : SpatialDataException.WithIds(
                        i => ids[areas[i]],
                        $"In the space {space.Label}",
                        () => new LinearVariogram(absent.Length == 0 ? space.Space : space.Space.Subset(present), options)
                    );
            Work.For(
                members.Length,
                options,
                member =>
                {
                    (string name, ReadOnlyMemory<double> all) = variables[members[member]];
                    double[] values = Vectors.Pick(all.Span, areas);
                    try
                    {
                        fits[members[member]] = SpatialDataException.WithIds(
                            i => ids[areas[i]],
                            $"'{name}'",
                            () => FitVariable(name, values, space, variogram)
                        );
                    }
                    catch (SpatialDataException error) when (options.OnError is not null)
                    {
                        errors[members[member]] = error;
                    }
                }
            );
        }
        foreach (SpatialDataException error in errors.OfType<SpatialDataException>())
            options.OnError?.Invoke(error);
        return [.. fits.OfType<Fit>()];

        int[] Absent(Column variable)
        {
            Vectors.RequireLength(variable.Values.Length, ids.Count, $"values of '{variable.Name}'");
            return Vectors.Where(covered.Length, i => double.IsNaN(variable.Values.Span[covered[i]]));
        }
    }

    private static Fit FitVariable(string name, double[] values, NamedSpace space, LinearVariogram? variogram)
    {
        if (variogram is null)
            throw new SpatialDataException(Code.TooFewAreas, $"A test needs at least 4 areas; there are {values.Length:@count}.");
        (double q, double p) = variogram.Test(values);
        return new(
            name,
            space,
            values.Length,
            q,
            p,
            Models.ToDictionary(model => model, model => (variogram.LogLikelihood(values, model), variogram.Aic(values, model)))
        );
    }

    private sealed record Fit(
        string Variable,
        NamedSpace Space,
        int Count,
        double Q,
        double P,
        Dictionary<VariogramModel, (double LogLikelihood, double Aic)> Figures
    );
}
