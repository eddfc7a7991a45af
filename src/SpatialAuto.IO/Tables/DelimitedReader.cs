using System.Text;
using CsvHelper;

namespace SpatialAuto.IO;

/// <summary>Reads comma-, semicolon-, tab-, bar- and blank-separated text, and R's tables.</summary>
internal static class DelimitedReader
{
    private const int SampleRows = 200;
    private const int SampleLength = 1 << 20;
    private const string RowNames = "row.names";

    public static Table Read(byte[] bytes, string path, TableOptions options)
    {
        // Of plain UTF-8 only the start is decoded, which is enough to tell the layout.
        int? firstByte = TextEncodings.StartOfPlainUtf8(bytes, options);
        (string text, Encoding encoding) = firstByte is { } first
            ? (Encoding.UTF8.GetString(bytes, first, Math.Min(bytes.Length - first, SampleLength)), Encoding.UTF8)
            : TextEncodings.Decode(bytes, path, options);
        if (text.AsSpan().TrimStart() is ['<', ..] or ['{', ..])
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} holds markup or JSON, not a table. Save it as CSV or .xlsx."
            );
        }
        ReadOnlySpan<char> start = text.AsSpan().TrimStart('"');
        char? hint =
            start.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && start.Length > 4
            && start[4] is < '\x7F' and not ('"' or '\r' or '\n')
                ? start[4]
                : null;
        char delimiter = options.Delimiter ?? hint ?? Detect(text, path);
        List<SheetRow>? rows =
            firstByte is null || delimiter == ' '
                ? null
                : DelimitedBytes.TrySplit(bytes, firstByte.Value, delimiter, options.CancellationToken);
        CellParting parting = CellParting.Delimiter;
        if (rows is null)
        {
            string whole = firstByte is null ? text : TextEncodings.Decode(bytes, path, options).Text;
            rows = Parse(whole, delimiter, path, options);
            if (delimiter == ' ')
            {
                rows = BlankSeparated.IfAligned(whole, rows, options.CancellationToken) ?? rows;
                parting = CellParting.Blanks;
            }
        }
        rows.RemoveRange(0, hint is null ? 0 : 1);
        if (options.HeaderRow != 0 && HasRowNames(rows, text, delimiter))
        {
            rows[0] = new(rows[0].Line, [RowNames, .. Enumerable.Range(0, rows[0].Count).Select(column => rows[0][column])]);
            options.Note(
                Code.RowNames,
                $"{path:@file}: the header is one cell short, as R writes it. The first column is called '{RowNames:@column}'."
            );
        }
        rows = EurostatLayout.Unpack(rows, path, options);
        var layout = new SheetLayout(rows, path, options, parting);
        return new(path, layout.Lines.Length, layout.Columns, options)
        {
            Encoding = encoding.WebName,
            Delimiter = delimiter,
            HeaderRows = layout.HeaderLines,
            Lines = layout.Lines,
        };
    }

    /// <summary>The rows that are not empty, with no search for a header. Failing another delimiter, runs of blanks part the cells.</summary>
    public static List<SheetRow> Cells(byte[] bytes, string path)
    {
        string text = TextEncodings.Decode(bytes, path, new()).Text;
        char delimiter = Detect(text, path);
        IEnumerable<SheetRow> rows =
            text.Contains(delimiter) && delimiter != ' ' ? Parse(text, delimiter, path, new()) : BlankSeparated.Rows(text);
        return [.. rows.Where(row => row.Filled > 0)];
    }

    /// <summary>The full parser, for any quoting.</summary>
    public static List<SheetRow> Parse(string text, char delimiter, string path, TableOptions options)
    {
        List<SheetRow> rows = [];
        foreach (SheetRow row in Rows(text, delimiter, path, strict: true))
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            rows.Add(row);
        }
        return rows;
    }

    /// <summary>
    /// The delimiter that splits the most rows into one same number of cells. A comma is last, as it also occurs in numbers.
    /// </summary>
    private static char Detect(string text, string path)
    {
        string sample = text[..Math.Min(text.Length, SampleLength)];
        int spacedRows = BlankSeparated.TableRows([.. BlankSeparated.Rows(sample).Take(SampleRows)]);
        (char Delimiter, int Rows) best = (',', 0);
        foreach (char delimiter in "\t;|,")
        {
            // The comma wins by default, so it need not be tried without a rival.
            if (!sample.Contains(delimiter) || (delimiter == ',' && best.Rows + spacedRows == 0))
                continue;
            Dictionary<int, int> rowsByWidth = [];
            foreach (SheetRow row in Rows(sample, delimiter, path, strict: false).Take(SampleRows))
            {
                rowsByWidth.TryGetValue(row.Count, out int rows);
                rowsByWidth[row.Count] = ++rows;
                if (row.Count > 1 && rows > best.Rows)
                    best = (delimiter, rows);
            }
        }

        // Commas may be decimal marks between blanks. Any other delimiter yields only if it leaves most rows whole.
        bool IsWithinNumber(int at) =>
            at > 0 && at + 1 < sample.Length && char.IsAsciiDigit(sample[at - 1]) && char.IsAsciiDigit(sample[at + 1]);
        bool MayBeDecimalMarks() =>
            best.Delimiter == ',' && Enumerable.Range(0, sample.Length - 1).All(at => sample[at] != ',' || IsWithinNumber(at));
        if (spacedRows > best.Rows && (spacedRows > 2 * best.Rows || MayBeDecimalMarks()))
            return ' ';

        // R's write.table separates quoted names by spaces.
        bool isSpaced = sample.StartsWith('"') && sample.Split('\n', 2)[0].Contains("\" \"", StringComparison.Ordinal);
        return isSpaced && Rows(sample, best.Delimiter, path, strict: false).First().Count == 1 ? ' ' : best.Delimiter;
    }

    /// <summary>Whether every row starts with a name of its own that the header has no cell for.</summary>
    private static bool HasRowNames(List<SheetRow> rows, string text, char delimiter)
    {
        if (rows.Count < 3 || rows[1].Count != rows[0].Count + 1 || rows[0].Filled != rows[0].Count)
            return false;
        SheetRow[] body = [.. rows.Skip(1).Where(row => row.Filled > 0)];

        // Decimal commas also give every row one cell more, but R quotes its names.
        bool isQuoted = text.StartsWith('"') && text.AsSpan(text.IndexOf('\n') + 1).StartsWith('"');
        bool isNumbered = delimiter != ',' && body.Index().All(row => row.Item[0] == Invariant($"{row.Index + 1}"));
        bool endsInData =
            Array.Exists(body, row => row.Extent == row.Count)
            && Array.Exists(Numerics.Vectors.Range(rows[1].Count)[1..], column => NumberText.IsNumber(rows[1][column]));
        return (isQuoted || isNumbered)
            && endsInData
            && Array.TrueForAll(body, row => row.Count == rows[1].Count)
            && body.DistinctBy(row => row[0]).Count() == body.Length;
    }

    private static IEnumerable<SheetRow> Rows(string text, char delimiter, string path, bool strict)
    {
        bool unclosed = false;
        using CsvReader reader = CsvReader.FromText(
            text,
            new CsvReaderOptions
            {
                Separator = delimiter,
                DetectSeparatorHint = false,
                HasHeader = false,
                SkipEmptyLines = false,
                TrackLineNumbers = true,
                TrimWhitespace = delimiter != ' ',
                WhitespaceCharacters = delimiter == ' ' ? "\t" : " ",
                OnMalformedRecord = record =>
                    unclosed |=
                        record.Reason == CsvMalformedReason.UnterminatedQuote
                        || (record.Reason == CsvMalformedReason.TextAfterClosingQuote && record.RawRecord.AsSpan().ContainsAny('\r', '\n')),
            }
        );
        while (reader.Read())
        {
            if (unclosed && strict)
            {
                throw new SpatialDataException(
                    Code.DamagedFile,
                    $"{path:@file}, row {reader.LineNumber:@row}: a quote is opened and not closed. Close or remove it."
                );
            }
            string[] cells = new string[reader.FieldCount];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = CellText.Clean(reader.GetString(i));
            yield return new((int)reader.LineNumber, cells);
        }
    }
}
