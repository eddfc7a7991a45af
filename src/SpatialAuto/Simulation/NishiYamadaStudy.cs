namespace SpatialAuto;

/// <summary>One setting of <see cref="NishiYamadaStudy"/>.</summary>
/// <param name="PopulationPattern"><c>steep</c>, <c>gradual</c> or <c>flat</c>.</param>
/// <param name="MeanPattern">Where the cluster is: <c>populous</c>, <c>sparse</c> or <c>none</c>.</param>
/// <param name="Rates">The rejection rates, with cells numbered row by row.</param>
public sealed record CalibrationSetting(string PopulationPattern, string MeanPattern, IReadOnlyList<RejectionRate> Rates);

/// <summary>
/// Nishi and Yamada's (2022) nine settings on a 20 × 5 queen grid. The paper gives its numbers only in figures, so these are
/// our own: population grows across the columns by a factor of 20, 5 or 1, and a cluster raises the 3 × 3 cells next to
/// one end by 1.5 standard deviations of a cell of mean population.
/// </summary>
public static class NishiYamadaStudy
{
    private const int Settings = 9;

    /// <summary>The grid's width.</summary>
    public static int Columns => 20;

    /// <summary>The grid's height.</summary>
    public static int Rows => 5;

    /// <summary>Runs all nine settings, each with its own random numbers. The options' means are not used.</summary>
    public static IReadOnlyList<CalibrationSetting> Run(CalibrationOptions? options = null)
    {
        options ??= new();
        SpatialWeights weights = Contiguity.QueenGrid(Columns, Rows).RowStandardized();
        List<CalibrationSetting> settings = [];
        foreach ((string population, double steepness) in new[] { ("steep", 20.0), ("gradual", 5), ("flat", 1) })
        {
            double[] populations = Calibration.GridPopulations(Columns, Rows, steepness);
            double height = 1.5 * options.StandardDeviation / Math.Sqrt(populations.Average());
            foreach ((string mean, int? center) in new (string, int?)[] { ("populous", Columns - 3), ("sparse", 2), ("none", null) })
            {
                bool InCluster(int cell) =>
                    center is { } column && Math.Abs(cell % Columns - column) <= 1 && Math.Abs(cell / Columns - Rows / 2) <= 1;
                settings.Add(
                    new(
                        population,
                        mean,
                        Calibration.Run(
                            weights,
                            populations,
                            options with
                            {
                                Means = Array.ConvertAll(Vectors.Range(weights.Count), cell => InCluster(cell) ? height : 0),
                                Seed = unchecked(options.Seed * Settings + settings.Count),
                                Progress = options.Progress is null ? null : new PartProgress(options.Progress, settings.Count, Settings),
                            }
                        )
                    )
                );
            }
        }
        return settings;
    }

    private sealed class PartProgress(IProgress<double> whole, int part, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((part + value) / parts);
    }
}
