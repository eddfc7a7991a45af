namespace SpatialAuto;

/// <summary>Sizes beyond which work is refused before memory is taken. docs/input.md lists them.</summary>
internal static class Limits
{
    public const int Areas = 50_000_000;
    public const int Links = 400_000_000;
    public const int Permutations = 100_000_000;
    public const int DenseAreas = 15_000;

    // Join counts have a row for each pair, and indicators a column for each category.
    public const int Categories = 30;

    // A page holds every shape, and takes about 4 KB of memory an area to make.
    public const int ReportAreas = 1_000_000;
    public const int Vertices = 500_000_000;
    public const double Coordinate = 1e30;

    public static void CheckAreas(long count)
    {
        if (count > Areas)
            throw new SpatialDataException(Code.LimitExceeded, $"{count:@count:N0} areas are more than the limit of {Areas:@limit:N0}.");
    }

    public static void CheckLinks(long count, Message remedy)
    {
        // A link takes 12 bytes, and a test keeps about four forms of the matrix.
        long limit = Math.Min(Links, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 48);
        if (count > limit)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"These weights need {count:@count:N0} links or more; the limit here is {limit:@limit:N0}. {remedy}"
            );
        }
    }

    public static void CheckDense(int count, string what)
    {
        if (count > DenseAreas)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"{what} needs all pairs of {count:@count:N0} areas; the limit is {DenseAreas:@limit:N0} areas."
            );
        }
    }

    public static int CheckReplicates(int count) =>
        count >= 1 ? count : throw new InvalidOptionException(Code.InvalidOption, $"The number of replicates must be at least 1.");

    /// <summary>A smaller p-value is shown as a bound, since near the end of a double's range it loses its digits.</summary>
    public const double SmallestShownP = 1e-300;
}
