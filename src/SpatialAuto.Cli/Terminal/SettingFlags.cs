namespace SpatialAuto.Cli;

/// <summary>Words the library's settings as flags.</summary>
internal static class SettingFlags
{
    /// <summary>The text in flags, without the advice that rests on an option which the command lacks.</summary>
    public static string Word(IDiagnostic diagnostic, IReadOnlySet<string> lacking) =>
        diagnostic.Reword(setting => lacking.Contains(setting.Property) ? "" : Spell(setting));

    public static string FlagOf(string property) =>
        property switch
        {
            "DatasetOptions.Id" => "--id",
            "DatasetOptions.Data" => "--data",
            "DatasetOptions.DataId" => "--data-id",
            "DatasetOptions.DataX" => "--data-x",
            "DatasetOptions.DataY" => "--data-y",
            "DatasetOptions.Aggregate" => "--aggregate",
            "Dataset.OpenGroups" => "--by",
            "DatasetOptions.IdPattern" => "--id-pattern",
            "DatasetOptions.Where" => "--where",
            "DatasetOptions.Metric" => "--metric",
            "DatasetOptions.Missing" => "--missing",
            "MapOptions.Layer" => "--layer",
            "MapOptions.X" => "--x",
            "MapOptions.Y" => "--y",
            "TableOptions.Encoding" => "--encoding",
            "MapOptions.Table.Encoding" => "--map-encoding",
            "TableOptions.Delimiter" => "--delimiter",
            "TableOptions.DecimalMark" => "--decimal",
            "TableOptions.HeaderRow" => "--header-row",
            "TableOptions.Sheet" => "--sheet",
            "TableOptions.MissingMarks" => "--na",
            "TableOptions.ZeroMarks" => "--zero",
            "TableOptions.ApplyScale" => "--apply-scale",
            "DatasetOptions.SameCoordinateSystem" => "--same-crs",
            "NeighborOptions.Rule" => "--weights",
            "NeighborOptions.File" => "--weights FILE",
            "NeighborOptions.FileIds" => "--weights-ids",
            "NeighborOptions.Symmetric" => "--symmetric",
            "NeighborOptions.Space" => "--space",
            "NeighborOptions.Style" => "--style",
            "NeighborOptions.Islands" => "--islands",
            "WeightsSpec.Order" => "--order",
            "WeightsSpec.Snap" => "--snap",
            "WeightsSpec.Cutoff" => "--cutoff",
            "Variable.Per" => "--per",
            "Variable.Populations" => "--population",
            "Variable.StandardErrors" => "--se",
            "Variable.Covariates" => "--covariate",
            "Variable.Logarithms" => "--log",
            "Variable.EmpiricalBayes" => "--rate empirical-bayes",
            "Variable.Regression" => "--regression",
            "DatasetOptions.Strata" => "--strata",
            "DatasetOptions.PopulationData" => "--population-data",
            "DatasetOptions.PopulationSheet" => "--population-sheet",
            "VariableOptions.Minus" => "--minus",
            "VariableOptions.MinusPer" => "--minus-per",
            "LocalOptions.Quadrants" => "--quadrants",
            "ScanOptions.Direction" => "--direction",
            "ScanOptions.MaxShare" => "--max-share",
            "ScanOptions.MaxAreas" => "--max-areas",
            "Statistic" => "--stat",
            "Test" => "--test",
            "VarianceModel" => "--variance",
            "LocalOptions.Null" => "--null",
            "TestOptions.Alternative" => "--alternative",
            "TestOptions.FullPrecision" => "--full-precision",
            "TestOptions.Permutations" => "--permutations",
            "TestOptions.Seed" => "--seed",
            "Variable.With" => "--with",
            "Variable.Above" => "--above",
            "LocalOptions.Category" => "--category",
            "ProfileOptions.Normalization" => "--normalize",
            "VariogramOptions.Correlated" => "--model",
            "Variable.Kind" => "--kind",
            "Variable.OfCategory" => "--category",
            "ColumnSummary.Of" => "`spatialauto inspect FILE`",
            _ => property,
        };

    /// <summary>An argument as a shell would take it.</summary>
    public static string Quote(string argument)
    {
        bool isPlain = argument.Length > 0 && argument.All(letter => char.IsLetterOrDigit(letter) || "-_./:,=@+".Contains(letter));
        return isPlain ? argument : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static string Spell(SettingReference setting) =>
        setting.Value is null ? FlagOf(setting.Property) : $"{FlagOf(setting.Property)} {Quote(setting.Value)}";
}
