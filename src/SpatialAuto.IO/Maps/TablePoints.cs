using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>Makes points of two columns of coordinates.</summary>
internal static partial class TablePoints
{
    // Among fewer points, one may be the sum of the others by chance.
    private const int FewestForTotal = 7;

    // A total is often saved with fewer digits than its parts.
    private const double TotalRounding = 1e-3;

    public static ShapeList? Read(TableColumn xColumn, TableColumn yColumn, string path, TableOptions options)
    {
        if (LatitudeName().IsMatch(xColumn.Name) && LongitudeName().IsMatch(yColumn.Name))
        {
            options.Warn(
                Code.SwappedAxes,
                $"{path:@file}: '{xColumn.Name:@column}' is given as x and '{yColumn.Name}' as y, but x is the longitude and y the latitude. Swap them."
            );
        }
        double[] x = xColumn.Coordinates();
        double[] y = yColumn.Coordinates();
        int? total = TotalRow(x, y);
        if (total is { } totalRow)
        {
            options.Warn(
                Code.TotalRows,
                $"{path:@file}, {xColumn.Table.Place(totalRow):@row}: the coordinates are the sums of all others, so this is a total and has no place."
            );
        }
        void Add(ShapeListBuilder builder, int row)
        {
            if (row != total && !double.IsNaN(x[row] + y[row]))
                builder.AddPoint(new(x[row], y[row]));
        }
        return BuiltShapes.Of(path, x.Length, x.Length, options, Add).Shapes;
    }

    /// <summary>The row whose coordinates are the sums of the others'. It must lie far out, since a grid around 0 sums to its own center.</summary>
    private static int? TotalRow(double[] x, double[] y)
    {
        double Size(int row) => Math.Abs(x[row]) + Math.Abs(y[row]);
        int[] placed = Array.FindAll(Numerics.Vectors.Range(x.Length), row => !double.IsNaN(Size(row)));
        if (placed.Length < FewestForTotal)
            return null;
        int farthest = placed.MaxBy(Size);
        IEnumerable<int> others = placed.Where(row => row != farthest);
        bool IsSum(double[] axis) => Math.Abs(others.Sum(row => axis[row]) - axis[farthest]) <= TotalRounding * Size(farthest);
        return others.All(row => 2 * Size(row) < Size(farthest)) && IsSum(x) && IsSum(y) ? farthest : null;
    }

    [GeneratedRegex("lat(itude)?(?![a-z])|緯度", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LatitudeName();

    [GeneratedRegex("(lon(g(itude)?)?|lng)(?![a-z])|経度", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LongitudeName();
}
