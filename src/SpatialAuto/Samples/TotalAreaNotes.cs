namespace SpatialAuto;

/// <summary>Warns of an area that is the total of the others, as a row for the nation is in a table without a map.</summary>
internal static class TotalAreaNotes
{
    // Among fewer, one may well be as large as the rest.
    private const int FewestAreas = 7;

    // A capital can hold about half of the people, but hardly to within this.
    private const double Rounding = 1e-4;

    public static void Give(StudySample sample, RunOptions options)
    {
        if (sample.Variable.People is not { } column || sample.Areas.Length < FewestAreas)
            return;
        double[] people = sample.Take(column.Values);
        double largest = people.Max();
        if (Math.Abs(Vectors.Sum(people) - 2 * largest) > Rounding * largest)
            return;
        string id = sample.Ids[sample.Areas[Array.IndexOf(people, largest)]];
        options.Warn(
            Code.TotalRows,
            $"The '{column.Name:@column}' of {id:@id} is that of all other areas together. If it is their total, leave it out with {Setting.Where}."
        );
    }
}
