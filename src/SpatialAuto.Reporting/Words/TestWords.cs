namespace SpatialAuto.Reporting;

/// <summary>The phrases that the closing sentences of all tests share.</summary>
internal static class TestWords
{
    /// <summary>Two digits, and more where those would round to a usual level from below it.</summary>
    public static string P(double p)
    {
        if (p < Limits.SmallestShownP)
            return "p < 1e-300";
        string brief = Invariant($"{p:g2}");
        return brief is "0.05" or "0.01" or "0.1" ? Invariant($"p = {p:g4}") : $"p = {brief}";
    }

    /// <summary>The automatic test's sentence, if that test has run, and then the warning about the rejected one.</summary>
    public static string Rejection(string subject, TestMethod test, string figures, string? autoSentence)
    {
        string warning = $"data reject the {Labels.Of(test)} test's model, so do not rely on its result ({figures}).";
        return autoSentence is null ? $"{subject}: the {warning} Use the auto test instead." : $"{autoSentence} The {warning}";
    }

    /// <summary>Only a test that really set a trend aside speaks of places of their size.</summary>
    public static string? ForTheirSize(TestMethod test, string? trendIn) =>
        test == TestMethod.Rank && trendIn is not null ? $"for places of their {trendIn}" : null;

    public static string Subject(string variable, TestMethod test, string? trendIn) =>
        ForTheirSize(test, trendIn) is { } limit ? $"{variable}, {limit}," : variable;

    /// <summary>The end of a sentence: its period, and what the other rank test finds if that differs.</summary>
    /// <param name="conclusion">The sentence's own conclusion.</param>
    /// <param name="trendIn">What the values have a trend in.</param>
    /// <param name="pattern">What a significant result shows, such as "it is clustered".</param>
    /// <param name="isAdjusted">Whether the conclusion's p-value is an adjusted one.</param>
    public static string Ending(Conclusion conclusion, string? trendIn, Func<Conclusion, string> pattern, bool isAdjusted = false)
    {
        if (conclusion.OfOtherRank is not { } other || other.Verdict == conclusion.Verdict)
            return ".";
        string figure = $"{(isAdjusted ? "adjusted " : "")}{Labels.Of(other.Test)} {P(other.P)}";
        string butNotBeyond = $", but not beyond what {trendIn} explains";
        return (other.Test, other.IsSignificant) switch
        {
            (TestMethod.Rank, false) => $"{butNotBeyond} ({figure}).",
            (TestMethod.Rank, true) => $". For places of their {trendIn}, {pattern(other)} ({figure}).",
            (_, true) => $". With the trend kept, {pattern(other)} ({figure}){(conclusion.IsSignificant ? "" : butNotBeyond)}.",
            (_, false) => $". With the trend kept, that does not show ({figure}).",
        };
    }

    public static string Pattern(Conclusion conclusion) =>
        conclusion.Verdict == Verdict.Related ? "they are related" : $"it is {Labels.Of(conclusion.Verdict)}";

    public static string Model(VarianceModel? model, double? floor) =>
        model switch
        {
            VarianceModel.Sampling => " allowing for sampling noise",
            VarianceModel.Fitted => Invariant($" with a fitted variance floor of {floor:0.###}"),
            _ => "",
        };
}
