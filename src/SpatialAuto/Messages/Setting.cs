using System.Globalization;

namespace SpatialAuto;

/// <summary>
/// A property that a <see cref="Message"/> names. It is a ref struct so that putting it in a plain string, where a caller could
/// no longer reword it, does not compile.
/// </summary>
internal readonly ref struct Setting
{
    private Setting(string property, string? value = null, string? literal = null)
    {
        Reference = new(property, value);
        Text = literal is null ? property : $"{property} = {literal}";
    }

    public static Setting Id => new("DatasetOptions.Id");
    public static Setting Data => new("DatasetOptions.Data");
    public static Setting DataId => new("DatasetOptions.DataId");
    public static Setting DataX => new("DatasetOptions.DataX");
    public static Setting DataY => new("DatasetOptions.DataY");
    public static Setting Aggregate => new("DatasetOptions.Aggregate");
    public static Setting By => new("Dataset.OpenGroups");
    public static Setting IdPattern => new("DatasetOptions.IdPattern");
    public static Setting Where => new("DatasetOptions.Where");
    public static Setting Metric => new("DatasetOptions.Metric");
    public static Setting Missing => new("DatasetOptions.Missing");
    public static Setting Layer => new("MapOptions.Layer");
    public static Setting X => new("MapOptions.X");
    public static Setting Y => new("MapOptions.Y");
    public static Setting Encoding => new("TableOptions.Encoding");
    public static Setting MapEncoding => new("MapOptions.Table.Encoding");
    public static Setting Delimiter => new("TableOptions.Delimiter");
    public static Setting DecimalMark => new("TableOptions.DecimalMark");
    public static Setting HeaderRow => new("TableOptions.HeaderRow");
    public static Setting Sheet => new("TableOptions.Sheet");
    public static Setting MissingMarks => new("TableOptions.MissingMarks");
    public static Setting ZeroMarks => new("TableOptions.ZeroMarks");
    public static Setting ApplyScale => new("TableOptions.ApplyScale");
    public static Setting SameCoordinateSystem => new("DatasetOptions.SameCoordinateSystem");
    public static Setting Rule => new("NeighborOptions.Rule");
    public static Setting WeightsFile => new("NeighborOptions.File");
    public static Setting WeightsIds => new("NeighborOptions.FileIds");
    public static Setting Symmetric => new("NeighborOptions.Symmetric");
    public static Setting Space => new("NeighborOptions.Space");
    public static Setting Style => new("NeighborOptions.Style");
    public static Setting Islands => new("NeighborOptions.Islands");
    public static Setting Order => new("WeightsSpec.Order");
    public static Setting Snap => new("WeightsSpec.Snap");
    public static Setting Cutoff => new("WeightsSpec.Cutoff");
    public static Setting Per => new("Variable.Per");
    public static Setting Populations => new("Variable.Populations");
    public static Setting StandardErrors => new("Variable.StandardErrors");
    public static Setting Covariates => new("Variable.Covariates");
    public static Setting Logarithms => new("Variable.Logarithms");
    public static Setting EmpiricalBayes => new("Variable.EmpiricalBayes");
    public static Setting Regression => new("Variable.Regression");
    public static Setting Strata => new("DatasetOptions.Strata");
    public static Setting PopulationData => new("DatasetOptions.PopulationData");
    public static Setting PopulationSheet => new("DatasetOptions.PopulationSheet");
    public static Setting Minus => new("VariableOptions.Minus");
    public static Setting MinusPer => new("VariableOptions.MinusPer");
    public static Setting Quadrants => new("LocalOptions.Quadrants");
    public static Setting Direction => new("ScanOptions.Direction");
    public static Setting MaxShare => new("ScanOptions.MaxShare");
    public static Setting MaxAreas => new("ScanOptions.MaxAreas");
    public static Setting Statistic => new("Statistic");
    public static Setting Test => new("Test");
    public static Setting VarianceModel => new("VarianceModel");
    public static Setting Null => new("LocalOptions.Null");
    public static Setting Alternative => new("TestOptions.Alternative");
    public static Setting FullPrecision => new("TestOptions.FullPrecision");
    public static Setting Permutations => new("TestOptions.Permutations");
    public static Setting Seed => new("TestOptions.Seed");
    public static Setting With => new("Variable.With");
    public static Setting Above => new("Variable.Above");
    public static Setting Category => new("LocalOptions.Category");
    public static Setting Normalization => new("ProfileOptions.Normalization");
    public static Setting VariogramModels => new("VariogramOptions.Correlated");
    public static Setting Kind => new("Variable.Kind");
    public static Setting OfCategory => new("Variable.OfCategory");
    public static Setting Inspect => new("ColumnSummary.Of");

    public SettingReference Reference { get; }

    /// <summary>The setting as C# would write it.</summary>
    public string Text { get; }

    public Setting To(string text) => new(Reference.Property, text, $"\"{text}\"");

    public Setting To(double number)
    {
        string text = number.ToString(CultureInfo.InvariantCulture);
        return new(Reference.Property, text, text);
    }

    public Setting To<T>(T choice)
        where T : struct, Enum => new(Reference.Property, Labels.Of(choice), $"{typeof(T).Name}.{choice}");
}
