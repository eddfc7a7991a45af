using System.Buffers;
using System.Globalization;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Reads rasters that are text: Esri's ASCII grid, and lines of x, y and a value.</summary>
internal static class TextGridReader
{
    // Coordinates are printed with few digits, so a point may miss its cell's center by this share of a cell.
    private const double OffCenter = 0.05;

    // A few stray points would otherwise make a huge, empty grid.
    private const int MostCellsPerPoint = 1_000;

    public static MapRecords ReadAsc(string path, TableOptions options)
    {
        byte[] bytes = InputFile.ReadUnpacked(path);
        if (!bytes.Contains((byte)','))
            return ParseAsc(bytes, path, options);

        // A comma is a decimal mark or parts two values. Only one reading gives the declared number of cells.
        try
        {
            return ParseAsc(Array.ConvertAll(bytes, letter => letter == ',' ? (byte)'.' : letter), path, options);
        }
        catch (SpatialDataException error) when (error.Code == Labels.Of(Code.DamagedFile) || error.Code == Labels.Of(Code.NotANumber))
        {
            return ParseAsc(bytes, path, options);
        }
    }

    private static MapRecords ParseAsc(byte[] bytes, string path, TableOptions options)
    {
        var words = new Words(bytes, path, options.CancellationToken);
        Dictionary<string, double> header = [];
        while (words.Peek() is [(>= (byte)'A' and <= (byte)'Z') or (>= (byte)'a' and <= (byte)'z'), ..] name && !Words.IsNoNumber(name))
            header[Encoding.ASCII.GetString(words.Take()).ToUpperInvariant()] = words.Number();
        double Entry(string name, string? otherwise = null) =>
            header.TryGetValue(name, out double value) || header.TryGetValue(otherwise ?? name, out value)
                ? value
                : throw new SpatialDataException(Code.DamagedFile, $"{path:@file} is not an Esri ASCII grid: its header has no {name}.");
        long columns = (long)Entry("NCOLS");
        long rows = (long)Entry("NROWS");
        Raster.CheckSize(columns, rows, 1, path);
        double width = Entry("CELLSIZE", "DX");
        double height = Entry("CELLSIZE", "DY");
        double left = header.TryGetValue("XLLCENTER", out double x) ? x - width / 2 : Entry("XLLCORNER");
        double bottom = header.TryGetValue("YLLCENTER", out double y) ? y - height / 2 : Entry("YLLCORNER");

        // The format's default.
        double noData = header.GetValueOrDefault("NODATA_VALUE", -9999);
        // A grid of floats prints its code with other digits than its cells. Whole codes must match exactly, as floats would merge them.
        bool isWhole = double.IsInteger(noData) && Math.Abs(noData) <= uint.MaxValue;
        bool IsNoData(double value) => value == noData || (!isWhole && float.IsFinite((float)noData) && (float)value == (float)noData);
        List<double> values = [];
        while (!words.Peek().IsEmpty)
            values.Add(words.Number() is var value && !IsNoData(value) ? value : double.NaN);
        if (values.Count != columns * rows || !(width > 0 && height > 0))
        {
            throw new SpatialDataException(
                Code.DamagedFile,
                $"{path:@file} has {values.Count:N0} values for {columns:N0} by {rows:N0} cells of size {width}."
            );
        }
        return Records(path, (int)columns, [.. values], new(new(left, bottom + rows * height), new(width, 0), new(0, -height)), options);
    }

    public static MapRecords ReadXyz(string path, TableOptions options)
    {
        byte[] bytes = InputFile.ReadUnpacked(path);
        var words = new Words(bytes, path, options.CancellationToken);
        (int xAt, int yAt) = words.Peek().ContainsAnyInRange((byte)'0', (byte)'9') ? (0, 1) : AxesNamed(words.TakeLine());
        int valueAt = 3 - xAt - yAt;
        List<(double X, double Y, double Value)> points = [];
        while (!words.Peek().IsEmpty)
        {
            ReadOnlySpan<double> line = [words.Number(), words.Number(), words.Number()];
            points.Add((line[xAt], line[yAt], line[valueAt]));
            if (!words.SkipLine() || !double.IsFinite(points[^1].X + points[^1].Y))
                throw NoGrid(path, "a line does not hold just x, y and a value");
        }
        (double left, double width, long columns) = Spacing(points.Select(point => point.X), path);
        (double bottom, double height, long rows) = Spacing(points.Select(point => point.Y), path);
        if ((double)columns * rows > (double)MostCellsPerPoint * points.Count)
            throw NoGrid(path, "its points are scattered");
        Raster.CheckSize(columns, rows, 1, path);
        double[] values = new double[columns * rows];
        Array.Fill(values, double.NaN);
        foreach ((double x, double y, double value) in points)
        {
            ref double cell = ref values[
                (rows - 1 - (long)Math.Round((y - bottom) / height)) * columns + (long)Math.Round((x - left) / width)
            ];
            cell = double.IsNaN(cell) ? value : throw NoGrid(path, Invariant($"({x}, {y}) is given twice"));
        }
        var placement = new GridPlacement(new(left - width / 2, bottom + (rows - 0.5) * height), new(width, 0), new(0, -height));
        return Records(path, (int)columns, values, placement, options);
    }

    /// <summary>The places of x and y among the header's three names; the first two, unless it names both.</summary>
    private static (int X, int Y) AxesNamed(string header)
    {
        string[] names = header.ToUpperInvariant().Split([' ', '\t', '\r', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries);
        int Find(string letter, params string[] starts) =>
            Array.FindIndex(
                names,
                name => name == letter || Array.Exists(starts, start => name.StartsWith(start, StringComparison.Ordinal))
            );
        int x = Find("X", "LON", "LNG", "EAST");
        int y = Find("Y", "LAT", "NORTH");
        return names.Length == 3 && x >= 0 && y >= 0 ? (x, y) : (0, 1);
    }

    private static (double First, double Step, long Count) Spacing(IEnumerable<double> coordinates, string path)
    {
        double[] all = [.. coordinates.Distinct().Order()];
        if (all.Length < 2)
            throw NoGrid(path, "it has fewer than two rows or columns");
        double[] gaps = [.. all.Zip(all.Skip(1), (first, second) => second - first)];
        double least = gaps.Min();
        double steps = gaps.Sum(gap => Math.Round(gap / least));
        double step = (all[^1] - all[0]) / steps;
        return
            steps <= Limits.Areas && Array.TrueForAll(all, value => Math.Abs(Math.IEEERemainder(value - all[0], step)) <= OffCenter * step)
            ? (all[0], step, (long)steps + 1)
            : throw NoGrid(path, "its points are not evenly spaced");
    }

    private static SpatialDataException NoGrid(string path, string reason) =>
        new(
            Code.UnsupportedFormat,
            $"{path:@file} is not a grid: {reason}. Save scattered points as CSV, and give {Setting.X} and {Setting.Y}."
        );

    private static MapRecords Records(string path, int columns, double[] values, GridPlacement placement, TableOptions options)
    {
        var sidecars = new RasterSidecars(path);
        MapRecords records = Raster.Records(path, columns, [sidecars.Amend(new(values), 0)], placement, options);
        string? system = ShapefileParts.Sibling(path, ".prj") ?? sidecars.System;
        return records with { Crs = records.Shapes is null ? null : CoordinateSystem.Parse(system, records.Shapes) };
    }

    private ref struct Words(ReadOnlySpan<byte> text, string path, CancellationToken cancellation)
    {
        private ReadOnlySpan<byte> rest = text.TrimStart(Encoding.UTF8.Preamble);

        private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n,;"u8);

        public static bool IsNoNumber(ReadOnlySpan<byte> word) =>
            Ascii.EqualsIgnoreCase(word.TrimStart((byte)'-'), "nan"u8) || Ascii.EqualsIgnoreCase(word, "null"u8);

        public ReadOnlySpan<byte> Peek()
        {
            rest = rest.IndexOfAnyExcept(Blanks) is >= 0 and var start ? rest[start..] : [];
            return rest.IndexOfAny(Blanks) is >= 0 and var end ? rest[..end] : rest;
        }

        public ReadOnlySpan<byte> Take()
        {
            ReadOnlySpan<byte> word = Peek();
            rest = rest[word.Length..];
            return word;
        }

        public string TakeLine()
        {
            ReadOnlySpan<byte> before = rest;
            SkipLine();
            return Encoding.UTF8.GetString(before[..^rest.Length]);
        }

        public double Number()
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> word = Take();
            return IsNoNumber(word) ? double.NaN
                : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
                : throw new SpatialDataException(
                    Code.NotANumber,
                    $"{path:@file}: '{CellText.Shorten(Encoding.UTF8.GetString(word)):@value}' stands where a number should."
                );
        }

        /// <summary>Returns whether the rest of the line was blank.</summary>
        public bool SkipLine()
        {
            int end = rest.IndexOf((byte)'\n') is >= 0 and var found ? found : rest.Length;
            bool isBlank = !rest[..end].ContainsAnyExcept(Blanks);
            rest = rest[end..];
            return isBlank;
        }
    }
}
