using System.Globalization;
using System.Runtime.CompilerServices;

namespace SpatialAuto.Testing;

internal static class Check
{
    public static void Close(
        double expected,
        double? actual,
        double relative,
        double absolute = 0,
        [CallerArgumentExpression(nameof(actual))] string what = null
    ) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= absolute + relative * Math.Abs(expected),
            $"{what}: expected {expected:R}, got {actual:R}"
        );

    /// <summary>A share of random trials lies within four and a half standard errors of its probability.</summary>
    public static void Share(double probability, double? share, int trials, [CallerArgumentExpression(nameof(share))] string what = null) =>
        Close(probability, share, 0, 4.5 * Math.Sqrt(Math.Max(0, probability * (1 - probability)) / trials) + 1.0 / trials, what);

    /// <summary>The data are refused with a message that has all the given parts.</summary>
    public static void Refused(Func<object> work, params string[] parts) =>
        Mentions(Assert.Throws<SpatialDataException>(work).Message, parts);

    public static void Mentions(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text, StringComparison.Ordinal));

    /// <summary>Tests write numbers into files and arguments, whatever the machine's language.</summary>
    [ModuleInitializer]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2255", Justification = "A test assembly is not a library.")]
    public static void UseInvariantCulture() =>
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
}
