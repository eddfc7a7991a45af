namespace SpatialAuto;

/// <summary>Says what a rank test does with a trend in size.</summary>
internal static class RankNotes
{
    public static void Give(StudySample sample, TestMethod test, TestOptions options)
    {
        string[] names = [sample.Variable.Name, .. sample.Variable.With.Select(partner => partner.Name)];
        string size = sample.Variable.StandardErrors is null ? "population" : "precision";
        if (sample.Scores.SizeAsColumn is { } column)
        {
            options.Note(
                Code.SizeTrend,
                $"'{names[0]:@variable}': '{names[column]:@column}' only restates the areas' {size}, so the rank test ranks all areas together."
            );
        }
        foreach ((string name, SizeTrend trend) in names.Zip(sample.Scores.Trends).Where(pair => pair.Second.IsReal))
        {
            Message treatment =
                test == TestMethod.Rank
                    ? Message.Of($"The rank test sets that aside; {Setting.Test.To(TestMethod.RankTrend)} keeps it.")
                    : Message.Of($"The rank-trend test keeps that; {Setting.Test.To(TestMethod.Rank)} sets it aside.");
            string whose = name == names[0] ? "values" : $"values of '{name}'";
            double correlation = Ranks.Correlation(
                sample.Scores.ValuesOf(Array.IndexOf(names, name)),
                sample.Scores.MatchedSizes?.LogSizes ?? []
            );
            options.Note(
                Code.SizeTrend,
                $"'{names[0]:@variable}': {whose} {(trend.Rises ? "rise" : "fall")} with {size} "
                    + $"(rank correlation {correlation:@correlation:0.00}). {treatment}"
            );
        }
    }
}
