namespace SpatialAuto;

/// <summary>How one variable's concentration changed between two dates.</summary>
/// <param name="Uniform">The change in <see cref="ConcentrationIndices.WassersteinUniform"/>.</param>
/// <param name="Distance">The change in <see cref="ConcentrationIndices.WassersteinDistance"/>.</param>
/// <param name="IsUnusual">
/// Whether the pair lies outside the 95% normal ellipse of all variables' changes; null when they are too few or too alike to tell.
/// </param>
public sealed record ConcentrationChange(double Uniform, double Distance, bool? IsUnusual)
{
    // Changes of shares that vary less than this are all the same but for rounding.
    private const double NoVariance = 1e-24;

    // With 1 − r² below this, the points lie on a line.
    private const double Collinear = 1e-12;

    // Among m points, none can be further out than (m − 1)²/m, which passes the limit only from m = 8.
    private const int FewestVariables = 8;

    /// <summary>Compares the same variables, in the same order, at two dates.</summary>
    /// <exception cref="SpatialDataException">The lists differ in length, or were computed without distances.</exception>
    public static IReadOnlyList<ConcentrationChange> Between(
        IReadOnlyList<ConcentrationIndices> before,
        IReadOnlyList<ConcentrationIndices> after
    )
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        if (before.Count != after.Count)
            throw new SpatialDataException(Code.InvalidValue, $"The two dates must have the same variables.");
        double[] x = [.. after.Zip(before, (a, b) => a.WassersteinUniform - b.WassersteinUniform)];
        double[] y =
        [
            .. after.Zip(
                before,
                (a, b) =>
                    a.WassersteinDistance - b.WassersteinDistance
                    ?? throw new SpatialDataException(
                        Code.InvalidValue,
                        $"Comparing two dates needs distances: give a map, or {Setting.X} and {Setting.Y}."
                    )
            ),
        ];
        (double meanX, double varianceX) = Vectors.Moments(x);
        (double meanY, double varianceY) = Vectors.Moments(y);
        double covariance = x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum() / (x.Length - 1);
        double determinant = varianceX * varianceY - covariance * covariance;

        // The 95% point of chi-square with two degrees of freedom, for the squared Mahalanobis distance.
        double limit = -2 * Math.Log(0.05);
        bool hasEllipse = x.Length >= FewestVariables && varianceX > NoVariance && determinant > Collinear * varianceX * varianceY;
        bool Outside(double dx, double dy) => (dx * dx * varianceY - 2 * dx * dy * covariance + dy * dy * varianceX) / determinant > limit;
        return [.. x.Zip(y, (a, b) => new ConcentrationChange(a, b, hasEllipse ? Outside(a - meanX, b - meanY) : null))];
    }
}
