namespace SpatialAuto.Cli;

/// <summary>The headings of a readable result whose test the data reject.</summary>
internal static class Rejection
{
    public const string Recommended = "Recommended, by the test that the data bear out (--test auto):";

    /// <summary>What stands above the results that were asked for.</summary>
    public static string Heading(IEnumerable<TestMethod> rejected, bool forAll)
    {
        string tests = string.Join(" and ", rejected.Distinct().Select(Labels.Of));
        return $"\nFor comparison. The data reject the model of the {tests} test{(forAll ? "" : " for the variables above")}, so do not rely on its rows:";
    }
}
