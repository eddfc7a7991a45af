using System.ComponentModel;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Writes results as GitHub's Markdown. All text stays text: nothing in it becomes markup, a link or a mention.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Markdown
{
    private const int MostRows = 20;
    private const string Special = "\\`*_[]<>|#~&$";

    // Mentions, issue numbers, emoji and addresses are found after escapes are read, so an invisible word joiner parts them.
    private const string WordJoiner = "&#8288;";

    /// <summary>Writes each text as a paragraph.</summary>
    public static void WriteParagraphs(TextWriter writer, IEnumerable<string> texts)
    {
        ArgumentNullException.ThrowIfNull(writer);
        foreach (string text in Require.Frozen(texts))
            writer.Write($"{WithoutListMark(Escape(text.Trim()))}\n\n");
    }

    /// <summary>Writes the first twenty rows, with rounded numbers and without the columns that are empty there.</summary>
    public static void WriteTable(TextWriter writer, ResultTable table)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ResultCell[][] rows = [.. Enumerable.Range(0, Math.Min(MostRows, Require.NotNull(table).RowCount)).Select(table.Row)];
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count).Where(column => rows.Any(row => row[column].HasValue))];
        if (columns.Length == 0)
            return;
        void WriteRow(Func<int, string> cell) => writer.Write($"| {string.Join(" | ", columns.Select(cell))} |\n");
        WriteRow(column => Escape(table.Columns[column]));
        WriteRow(column => table.Kinds[column] is CellKind.Text or CellKind.Flag ? ":-" : "-:");
        foreach (ResultCell[] row in rows)
            WriteRow(column => Escape(TextTable.Format(row[column], table.Kinds[column], table.Columns[column])));
        writer.Write(table.RowCount > MostRows ? Invariant($"\nThe first {MostRows} of {table.RowCount:N0} rows are shown.\n\n") : "\n");
    }

    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach ((int index, char letter) in text.Index())
        {
            char before = index > 0 ? text[index - 1] : ' ';
            char after = index + 1 < text.Length ? text[index + 1] : ' ';
            bool isWithinWord = letter == '_' && char.IsLetterOrDigit(before) && char.IsLetterOrDigit(after);
            if (Special.Contains(letter) && !isWithinWord)
                escaped.Append('\\');
            escaped.Append(char.IsControl(letter) ? ' ' : letter);
            bool startsAddress = letter == '.' && text.AsSpan(0, index).EndsWith("www", StringComparison.OrdinalIgnoreCase);
            if ((letter is '@' or '#' or ':' || startsAddress) && !char.IsWhiteSpace(after))
                escaped.Append(WordJoiner);
        }
        return escaped.ToString();
    }

    /// <summary>At the start of a line, a sign or a number with a point would begin a list or a rule.</summary>
    private static string WithoutListMark(string line)
    {
        int mark = line.AsSpan().IndexOfAnyExceptInRange('0', '9');
        bool isMark = mark >= 0 && (mark == 0 ? "-+=" : ".)").Contains(line[mark]);
        return isMark ? line.Insert(mark, "\\") : line;
    }
}
