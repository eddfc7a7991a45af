namespace SpatialAuto.IO;

/// <summary>What parts the cells of a row, and so what a short row means.</summary>
internal enum CellParting
{
    /// <summary>A worksheet's columns. A row ends at its last filled cell.</summary>
    Grid,

    /// <summary>A delimiter. A short row most likely lacks its last cells.</summary>
    Delimiter,

    /// <summary>Runs of blanks. A short row may lack any cell.</summary>
    Blanks,
}

/// <summary>Finds the table among title lines, one or more header rows, blank rows and footnotes.</summary>
internal sealed class SheetLayout
{
    private const int MostHeaderRows = 5;
    private const int SampleSize = 100;
    private const int SampleCells = 200_000;

    // Finding repeated labels compares all pairs.
    private const int WidestGrouped = 2_000;

    private readonly List<SheetRow> rows;
    private readonly Kind[] kinds;

    public SheetLayout(List<SheetRow> all, string path, TableOptions options, CellParting parting)
    {
        rows = all.FindAll(row => row.Filled > 0);
        if (options.HeaderRow == 0 && rows.Count > 0)
            rows.Insert(0, new(0, [.. Enumerable.Range(1, rows[0].Count).Select(column => Invariant($"column{column}"))]));
        if (rows.Count < 2)
            throw new SpatialDataException(Code.NoRows, $"{path:@file} has no rows of data under a header.");

        // Titles come first and footnotes last, so the rows in between show best what the columns hold.
        int widest = rows.Take(1000).Max(row => row.Filled);
        SheetRow[] wide = [.. rows.Take(1000).Where(row => 2 * row.Filled >= widest && row.Filled >= Math.Min(2, widest))];
        SheetRow[] sample =
        [
            .. wide.Skip(Math.Min(MostHeaderRows, wide.Length / 2)).Take(Math.Clamp(SampleCells / widest, 10, SampleSize)),
        ];
        kinds = [.. Enumerable.Range(0, wide.Max(row => row.Count)).Select(column => KindOf(sample, column))];

        int first = options.HeaderRow is { } line ? rows.FindIndex(row => row.Line == line) : FirstHeader(rows.IndexOf(wide[0]));
        if (first < 0)
        {
            throw new SpatialDataException(
                Code.NoRows,
                $"{path:@file}: row {options.HeaderRow} is empty or beyond the end, so it cannot be the {Setting.HeaderRow}."
            );
        }

        int last = options.HeaderRow is null ? LastHeader(first) : first;
        if (options.HeaderRow is null && first > 0 && LabelsGroups(rows[first - 1], rows[first]))
            first--;
        List<SheetRow> headers = rows[first..(last + 1)];
        List<SheetRow> body = rows[(last + 1)..];
        int width = headers.Max(row => row.Count);

        if (
            options.HeaderRow is null
            && rows.Take(first).FirstOrDefault(row => row.Filled > 1 && Numbers(row) > 0 && Surprises(row) == 0) is { } skipped
        )
        {
            options.Warn(
                Code.DataAboveHeader,
                $"{path:@file}: row {skipped.Line:@row} looks like data but stands above the header in row {headers[0].Line}. If that is wrong, "
                    + $"give {Setting.HeaderRow}."
            );
        }

        if (options.HeaderRow is null && headers is [var only] && LooksLikeData(only))
        {
            options.Warn(
                Code.DataAboveHeader,
                $"{path:@file}: row {only.Line:@row} was read as the header, but looks like data. If there is no header, give {Setting.HeaderRow.To(0)}."
            );
        }
        if (headers.Count > 1)
        {
            options.Note(
                Code.SeveralHeaderRows,
                $"{path:@file}: rows {headers[0].Line} to {headers[^1].Line} were read as the header; {Setting.HeaderRow} overrides that."
            );
        }
        int footnotes = CountFootnotes(body, width, parting);
        if (footnotes > 0)
        {
            options.Note(
                Code.Footnotes,
                $"{path:@file}: {Phrase.Count(footnotes, "line"):@count} from row {body[^footnotes].Line:@row} on were read as footnotes."
            );
        }
        body.RemoveRange(body.Count - footnotes, footnotes);
        if (body.Count == 0)
            throw new SpatialDataException(Code.NoRows, $"{path:@file} has no rows of data under the header in row {headers[^1].Line}.");
        Limits.CheckAreas(body.Count);

        int named = headers.Max(row => row.Extent);
        if (parting == CellParting.Blanks && body.Find(row => row.Count < named) is { } narrow)
        {
            throw new SpatialDataException(
                Code.RaggedRow,
                $"{path:@file}, row {narrow.Line:@row}: {Phrase.Count(narrow.Count, "cell")} under a header of {named}, and blanks do not show "
                    + $"which is absent. Write NA for a missing value, and quote any name that holds a blank."
            );
        }
        if (parting != CellParting.Grid)
            CheckWidths(body, width, named, path, options);
        HeaderLines = [.. headers.Select(row => row.Line).Where(line => line > 0)];
        Lines = [.. body.Select(row => row.Line)];
        int fullWidth = Math.Max(width, body.Max(row => row.Count));
        Positions = [.. Enumerable.Range(0, fullWidth).Where(column => IsUsed(headers, column) || IsUsed(body, column))];
        Columns = NameColumns(headers, body, fullWidth, Positions);
    }

    private enum Kind
    {
        Empty,
        Text,
        Identifier,
        Number,
    }

    public int[] HeaderLines { get; }
    public int[] Lines { get; }
    public ColumnSource[] Columns { get; }

    /// <summary>Where each of the columns stands in the rows. Empty ones are passed over.</summary>
    public int[] Positions { get; }

    /// <summary>The first column in use, which usually holds the ids.</summary>
    private int KeyColumn => Math.Max(0, Array.FindIndex(kinds, kind => kind != Kind.Empty));

    private static Kind KindOf(SheetRow[] sample, int column)
    {
        int filled = 0;
        int numbers = 0;
        bool allHaveDigits = true;
        foreach (SheetRow row in sample)
        {
            string cell = row[column];
            if (CellText.IsMissingMark(cell))
                continue;
            filled++;
            if (NumberText.IsNumber(cell))
                numbers++;
            else
                allHaveDigits &= cell.Any(char.IsDigit);
        }
        return filled == 0 ? Kind.Empty
            : 2 * numbers > filled ? Kind.Number
            : allHaveDigits ? Kind.Identifier
            : Kind.Text;
    }

    private static void CheckWidths(List<SheetRow> body, int width, int named, string path, TableOptions options)
    {
        if (body.Find(row => row.Extent > width) is { } wide)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"{path:@file}, row {wide.Line:@row}: {wide.Count} cells under a header of {width}. "
                    + $"Quote any text or number that holds the delimiter, or give {Setting.Delimiter} or {Setting.HeaderRow}."
            );
        }
        string[] narrow = [.. body.Where(row => row.Count < named).Select(row => Invariant($"{row.Line}"))];
        if (narrow.Length > 0)
        {
            options.Warn(
                Code.RaggedRow,
                $"{path:@file}: fewer cells than the header in row {Phrase.List(narrow):@rows}; the last ones are read as missing."
            );
        }
    }

    private static ColumnSource[] NameColumns(List<SheetRow> headers, List<SheetRow> body, int width, int[] used)
    {
        Func<int, string[], ColumnSource> source = SheetRow.ToColumns(body, width);

        // The names come from the row that tells the most columns apart; of equals, the first.
        SheetRow naming = headers
            .OrderByDescending(row => used.Select(column => row[column]).Where(label => label.Length > 0).Distinct().Count())
            .First();
        return Array.ConvertAll(used, column => source(column, LabelsOf(column, naming, headers)));
    }

    private static bool IsUsed(List<SheetRow> rows, int column) => rows.Exists(row => row[column].Length > 0);

    private static string[] LabelsOf(int column, SheetRow naming, List<SheetRow> headers)
    {
        if (headers.Count == 1 && naming[column] is { Length: > 0 } only)
            return [only];
        IEnumerable<string> own = headers.Prepend(naming).Select(row => row[column]).Where(label => label.Length > 0).Distinct();
        return [.. own.Concat(GroupedLabel(headers, column)).DefaultIfEmpty($"column{column + 1}")];
    }

    /// <summary>Under labels that span several columns, such as Men and Women, a repeated label also answers to "Men cases".</summary>
    private static IEnumerable<string> GroupedLabel(List<SheetRow> headers, int column)
    {
        if (headers is not [.., var groups, var labels] || labels[column].Length == 0 || !IsRepeated(labels, column))
            return [];
        return Enumerable
            .Range(0, column + 1)
            .Select(back => groups[column - back])
            .Where(group => group.Length > 0)
            .Take(1)
            .Select(group => $"{group} {labels[column]}");
    }

    private static bool IsRepeated(SheetRow row, int column) =>
        row.Count <= WidestGrouped && Enumerable.Range(0, row.Count).Any(other => other != column && row[other] == row[column]);

    /// <summary>A sparse row right above a header whose labels repeat says which group each belongs to.</summary>
    private bool LabelsGroups(SheetRow above, SheetRow header) =>
        above.Line == header.Line - 1
        && above.Extent > KeyColumn + 1
        && !Enumerable.Range(0, above.Count).Any(column => NumberText.IsNumber(above[column]) && !IsYear(above[column]))
        && Enumerable.Range(0, header.Count).Any(column => header[column].Length > 0 && IsRepeated(header, column));

    /// <summary>Years that name the columns which the row above left blank under a spanning label.</summary>
    private bool HoldsYearsUnder(SheetRow header, SheetRow row)
    {
        int key = KeyColumn;
        int[] numbered = [.. Enumerable.Range(0, row.Count).Where(column => NumberText.IsNumber(row[column]))];
        bool sharesKey = row[key].Length == 0 || header[key].Length == 0 || row[key] == header[key];
        return sharesKey
            && numbered.All(column => IsYear(row[column]))
            && numbered.Any(column => column > key && header[column].Length == 0);
    }

    /// <summary>Years and ages may name columns, but not beside an id like those below.</summary>
    private bool LooksLikeData(SheetRow header) =>
        Surprises(header) == 0 && Numbers(header) > 0 && kinds[KeyColumn] != Kind.Text && header[KeyColumn].Any(char.IsDigit);

    private static bool IsYear(string cell) => cell is ['1', '8' or '9', _, _] or ['2', '0' or '1', _, _] && CellText.IsDigits(cell);

    private int Numbers(SheetRow row) =>
        Enumerable.Range(0, kinds.Length).Count(column => kinds[column] == Kind.Number && NumberText.IsNumber(row[column]));

    private static bool SamePattern(string first, string second) =>
        (CellText.IsDigits(first) && CellText.IsDigits(second))
        || (first.Length == second.Length && first.Zip(second).All(pair => char.IsDigit(pair.First) == char.IsDigit(pair.Second)));

    /// <summary>The cells that hold words where their column holds numbers or codes.</summary>
    private int Surprises(SheetRow row) =>
        Enumerable
            .Range(0, kinds.Length)
            .Count(column =>
                kinds[column] is Kind.Number or Kind.Identifier
                && row[column] is var cell
                && !CellText.IsMissingMark(cell)
                && (kinds[column] == Kind.Number ? !NumberText.StandsForNumber(cell) : !cell.Any(char.IsDigit))
            );

    /// <summary>Passes over a wide title: one that the next row outdoes in labels, or that a blank line parts from a header.</summary>
    private int FirstHeader(int candidate)
    {
        for (int next = candidate + 1; next < Math.Min(rows.Count - 1, 50) && Numbers(rows[next]) == 0; next++)
        {
            bool parted = rows[next].Line > rows[next - 1].Line + 1 && rows[next].Filled >= rows[candidate].Filled;
            bool outdone = rows[next].Count > rows[candidate].Count && rows[next].Filled > rows[candidate].Filled;
            if ((parted || outdone) && (Surprises(rows[next]) > 0 || rows[candidate][0] is [.., ':' or '：']))
                candidate = next;
        }
        return candidate;
    }

    /// <summary>
    /// A further header row has words over two or more columns of numbers or codes, and more words than numbers; one word
    /// may be a typing error in data. Rows with an empty first cell (years, units) may stand before it.
    /// </summary>
    private int LastHeader(int first)
    {
        int last = first;
        int key = KeyColumn;
        for (int next = first + 1; next < Math.Min(rows.Count - 1, first + MostHeaderRows); next++)
        {
            SheetRow row = rows[next];
            bool keyIsData =
                kinds[key] == Kind.Number ? NumberText.IsNumber(row[key]) : kinds[key] == Kind.Identifier && row[key].Any(char.IsDigit);
            int surprises = Surprises(row);
            int numbers = Numbers(row);
            int needed = row[key].Length == 0 || rows[last][key].Length == 0 ? 1 : 2;
            if (!keyIsData && ((surprises >= needed && surprises > numbers) || HoldsYearsUnder(rows[last], row)))
                last = next;
            else if (row[key].Length > 0)
                break;
        }
        return last;
    }

    /// <summary>
    /// Final lines of prose: marked as notes, or without numbers and set off by a blank line, cut short or unlike the ids.
    /// </summary>
    private int CountFootnotes(List<SheetRow> body, int width, CellParting parting)
    {
        int start = body.Count;
        bool Marked(SheetRow row) => row[KeyColumn].AsSpan().ContainsAny(":：※*") && !body[0][KeyColumn].AsSpan().ContainsAny(":：※*");
        bool AfterBlank(int index) => body[index].Line > body[index - 1].Line + 1;
        bool Sparse(SheetRow row) => Numbers(row) == 0 && (row.Filled == 1 || row.Filled < width);
        while (
            start > 1 && (Sparse(body[start - 1]) || (Marked(body[start - 1]) && (AfterBlank(start - 1) || Numbers(body[start - 1]) == 0)))
        )
        {
            start--;
        }

        bool StartsNotes(int index)
        {
            SheetRow row = body[index];
            bool prose = row[KeyColumn].Contains(' ') || Surprises(row) > 0;
            bool isCutShort = parting != CellParting.Grid && row.Count < width;

            // A row with an id like the others is data, however odd its other cells.
            bool hasId = kinds[KeyColumn] != Kind.Text && SamePattern(row[KeyColumn], body[0][KeyColumn]);
            return Marked(row) || (prose && !hasId && (AfterBlank(index) || isCutShort || kinds[KeyColumn] != Kind.Text));
        }
        bool StandsApart(int index) => body[index].Filled < body[0].Filled && (Marked(body[index]) || AfterBlank(index));
        while (start < body.Count && !StartsNotes(start))
            start++;

        // Lines that outnumber the rest are data, unless they plainly stand apart from it.
        bool outnumber = body.Count - start > start;
        while (outnumber && start < body.Count && !(StartsNotes(start) && StandsApart(start)))
            start++;
        return body.Count - start;
    }
}
