using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>The links of a weights file, with their ids still as text.</summary>
internal sealed class WeightsText
{
    private readonly string path;
    private readonly bool isOwnWithoutIds;

    public WeightsText(string path)
    {
        this.path = path;
        switch (WeightsFile.FormatOf(path))
        {
            case ".swm":
                var swm = new SwmFile(InputFile.Read(path), path);
                Areas = swm.Areas;
                Links = swm.Links;
                IdField = swm.IdField;
                return;
            case ".csv"
            or ".txt" when MatrixRows(path) is { } rows:
                var matrix = new WeightsMatrix(rows, path);
                Areas.AddRange(matrix.RowNames);
                Links.AddRange(matrix.Links());
                DeclaredCount = Areas.Count;
                IsMatrix = true;
                IsBareMatrix = !matrix.HasNames;
                return;
            case ".csv"
            or ".txt"
            or ".dbf":
                IdField = ReadEdgeList(Table.Read(path));
                return;
        }
        (int Number, string[] Words)[] lines =
        [
            .. TextEncodings
                .Decode(InputFile.Read(path), path, new())
                .Text.ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, index) => (Number: index + 1, Words: line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
                .Where(line => line.Words.Length > 0),
        ];
        if (lines.Length == 0)
            throw new SpatialDataException(Code.DamagedFile, $"{path:@file} is empty.");

        // The header is the number of areas alone, or "0 areas layer id-field".
        string[] header = lines[0].Words;
        bool hasHeader = header.Length != 3 || !NumberText.IsNumber(header[2]);
        if (hasHeader && int.TryParse(header[header.Length > 1 ? 1 : 0], CultureInfo.InvariantCulture, out int declared))
            DeclaredCount = declared;
        isOwnWithoutIds = header is [_, _, WeightsFile.OwnName, WeightsFile.NoIdField];
        if (header is [_, _, _, _, ..] && !isOwnWithoutIds && header[^1].ToUpperInvariant() is not ("UNKNOWN" or "NA" or "NULL" or "NONE"))
            IdField = header[^1];
        if (WeightsFile.FormatOf(path) == ".gal")
        {
            ReadGal(lines, Count(header[header.Length > 1 ? 1 : 0], lines[0].Number));
            return;
        }
        MayHoldDistances = WeightsFile.FormatOf(path) == ".gwt" && header is not [_, _, WeightsFile.OwnName, ..];
        foreach ((int number, string[] words) in lines.Skip(hasHeader ? 1 : 0))
        {
            if (
                words is not [var from, var to, var text]
                || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight)
            )
            {
                throw Damaged(number, "two ids and a weight are expected");
            }

            Links.Add((from, to, weight));
        }
    }

    /// <summary>The areas that a GAL file lists, those without neighbors included.</summary>
    public List<string> Areas { get; } = [];

    public List<(string From, string To, double Weight)> Links { get; } = [];

    public bool MayHoldDistances { get; }

    public bool IsMatrix { get; }

    /// <summary>Whether it is a matrix without labels, whose rows are the map's records.</summary>
    public bool IsBareMatrix { get; }

    /// <summary>The number of areas, if a header gives it.</summary>
    public int? DeclaredCount { get; }

    /// <summary>The map's column that the header says the names come from.</summary>
    public string? IdField { get; }

    /// <summary>Whether it was written here for a map without ids. A program may have written its own ids so, but then in any order.</summary>
    public bool NumbersItsRecords =>
        isOwnWithoutIds && ListsAreasInOrder(name => int.TryParse(name, CultureInfo.InvariantCulture, out int number) ? number : -1);

    public IEnumerable<string> Ids => Areas.Concat(Links.SelectMany(link => new[] { link.From, link.To }));

    /// <summary>Whether the areas whose neighbors are listed come in ascending order of a position.</summary>
    public bool ListsAreasInOrder(Func<string, int> positionOf)
    {
        int[] positions = [.. Links.Select(link => link.From).Distinct().Select(positionOf)];
        return positions.SequenceEqual(positions.Order());
    }

    /// <summary>The rows of a text file, unless one of its first names the columns of a list of links.</summary>
    private static List<SheetRow>? MatrixRows(string path)
    {
        List<SheetRow> rows = DelimitedReader.Cells(InputFile.Read(path), path);
        bool isList = rows.Take(50)
            .Any(row =>
                Enumerable.Range(0, Math.Min(10, row.Count)).Any(column => CellText.Key(row[column]) is "FROM" or "FOCAL" or "NID")
            );
        return isList || rows.Count == 0 ? null : rows;
    }

    private void ReadGal((int Number, string[] Words)[] lines, int declared)
    {
        for (int at = 1; at < lines.Length; at++)
        {
            if (lines[at].Words is not [var id, var countText])
                throw Damaged(lines[at].Number, "an id and its number of neighbors are expected");
            Areas.Add(id);
            int count = Count(countText, lines[at].Number);
            if (count == 0)
                continue;
            at++;
            if (at == lines.Length || lines[at].Words.Length != count)
                throw Damaged(lines[at - 1].Number + 1, $"the {count} neighbors of '{id}' are expected");
            Links.AddRange(lines[at].Words.Select(neighbor => (id, neighbor, 1.0)));
        }
        if (Areas.Count != declared)
        {
            throw new SpatialDataException(
                Code.DamagedFile,
                $"{path:@file} lists {Areas.Count} areas but its header says {declared}. It may be truncated."
            );
        }
    }

    /// <summary>Returns the name of the map's id column, if the table gives it.</summary>
    private string? ReadEdgeList(Table table)
    {
        // libpysal's adjacency lists use "focal" and "neighbor". ArcGIS's tables have the map's id column and then NID.
        TableColumn? beforeNid = table.Columns.Zip(table.Columns.Skip(1)).FirstOrDefault(pair => pair.Second == table.Find("NID")).First;
        TableColumn from = beforeNid ?? table.Find("focal") ?? table.Column("from");
        TableColumn to = table.Find(beforeNid is null ? "neighbor" : "NID") ?? table.Column("to");
        TableColumn? weight = table.Find("weight") ?? table.Find("weights");
        if (weight is null && table.Columns.Count > 2)
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} has a third column, but none named 'weight'. Rename the weights, or keep only 'from' and 'to'."
            );
        }

        for (int row = 0; row < table.RowCount; row++)
            Links.Add((from.Text(row), to.Text(row), weight?.Number(row) ?? 1));
        return beforeNid?.Name;
    }

    private int Count(string text, int line) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            ? count
            : throw Damaged(line, $"'{CellText.Shorten(text)}' is not a count");

    private SpatialDataException Damaged(int line, string problem) => new(Code.DamagedFile, $"{path:@file}, line {line:@row}: {problem}.");
}
