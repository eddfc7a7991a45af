namespace SpatialAuto.IO;

/// <summary>A square matrix in delimited text, with labels for its rows, its columns, both or neither.</summary>
internal sealed class WeightsMatrix
{
    private readonly List<SheetRow> body;
    private readonly int firstColumn;
    private readonly string path;
    private readonly string[] columnNames;

    public WeightsMatrix(List<SheetRow> rows, string path)
    {
        this.path = path;
        int width = rows[^1].Count;
        bool hasHeader = rows.Count == width + 1 || rows[0].Count == width - 1 || (rows.Count == width && !NumberText.IsNumber(rows[0][0]));
        body = rows[(hasHeader ? 1 : 0)..];
        firstColumn = width - body.Count;
        if (firstColumn is not (0 or 1) || body.Exists(row => row.Count != width) || (hasHeader && rows[0].Count < body.Count))
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} is neither a list with the columns 'from' and 'to' nor a square matrix: it has {rows.Count:N0} rows, the last of {width:N0} cells."
            );
        }
        Limits.CheckDense(body.Count, "A matrix of weights");
        string[] numbers = [.. body.Select((_, index) => Invariant($"{index + 1}"))];
        string[]? header = hasHeader
            ? [.. Enumerable.Range(rows[0].Count - body.Count, body.Count).Select(column => rows[0][column])]
            : null;

        // R calls unnamed columns V1 or X1, and pandas numbers them from 0.
        bool isGeneric =
            header is null
            || header.Index().All(name => name.Item.TrimStart('V', 'X') == numbers[name.Index] && name.Item != numbers[name.Index]);
        RowNames =
            firstColumn == 1 ? [.. body.Select(row => row[0])]
            : header is null || isGeneric ? numbers
            : header;
        HasNames = !ReferenceEquals(RowNames, numbers);
        bool namesRows = header?.ToHashSet().SetEquals(RowNames) == true;
        columnNames = header is not null && namesRows ? header : RowNames;
        bool isByPosition =
            isGeneric
            || header?.Index().All(name => name.Item == Invariant($"{name.Index}") || IsMadeByR(name.Item, RowNames[name.Index])) == true;
        if (!(namesRows || isByPosition) || RowNames.Distinct().Count() < body.Count)
        {
            throw new SpatialDataException(
                Code.UnmatchedIds,
                $"{path:@file}: the matrix's rows and columns must have the same labels, each once."
            );
        }
    }

    /// <summary>The rows' labels, or failing those their numbers from 1.</summary>
    public string[] RowNames { get; }

    public bool HasNames { get; }

    /// <summary>
    /// Whether all pairs are linked and no detour is shorter than the direct way. Weights that fall with distance break that: two
    /// close areas have a large weight, and both have small ones with a far area.
    /// </summary>
    public static bool LooksLikeDistances(SpatialWeights weights)
    {
        // A corner of the matrix is evidence enough. The slack is for rounded distances.
        const int MostAreas = 40;
        const double Slack = 1.05;
        int count = Math.Min(MostAreas, weights.Count);
        if (count < 4 || weights.LinkCount != (long)weights.Count * (weights.Count - 1))
            return false;
        double Between(int from, int to) => from == to ? 0 : weights.WeightsOf(from)[to > from ? to - 1 : to];
        int[] areas = Numerics.Vectors.Range(count);
        (int From, int To)[] pairs = [.. areas.SelectMany(from => areas.Where(to => to != from).Select(to => (from, to)))];

        // Where no entry is twice another, any matrix passes.
        double[] entries = Array.ConvertAll(pairs, pair => Between(pair.From, pair.To));
        return entries.Max() > 2 * Slack * entries.Min()
            && Array.TrueForAll(
                pairs,
                pair =>
                    Array.TrueForAll(areas, via => Between(pair.From, pair.To) <= Slack * (Between(pair.From, via) + Between(via, pair.To)))
            );
    }

    /// <summary>R's data frames turn other signs into points, and put an X before a digit.</summary>
    private static bool IsMadeByR(string columnName, string rowName)
    {
        string plain = string.Concat(rowName.Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '.'));
        return columnName == plain || columnName == $"X{plain}" || columnName == $"X{rowName}";
    }

    public IEnumerable<(string From, string To, double Weight)> Links()
    {
        for (int row = 0; row < body.Count; row++)
        {
            for (int column = 0; column < body.Count; column++)
            {
                string cell = body[row][firstColumn + column];
                bool isOwn = RowNames[row] == columnNames[column];
                double weight =
                    NumberText.Read(cell, cell.Contains(',') ? ',' : '.')
                    ?? (
                        isOwn
                            ? 0
                            : throw new SpatialDataException(
                                Code.NotANumber,
                                $"{path:@file}, row {body[row].Line:@row}: '{CellText.Shorten(cell):@value}' is not a weight. Write 0 for no link."
                            )
                    );
                if (weight != 0)
                    yield return (RowNames[row], columnNames[column], weight);
            }
        }
    }
}
