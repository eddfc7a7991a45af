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
            || header?.Index().All(name => name.Item == Invariant($"{name.Index}") || name.Item == $"X{RowNames[name.Index]}") == true;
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
