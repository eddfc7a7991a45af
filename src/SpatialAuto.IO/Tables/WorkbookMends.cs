using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>Copies an .xlsx archive, checks its parts, and rewrites the few things in them that ExcelDataReader would misread.</summary>
internal static partial class WorkbookMends
{
    // A sheet is mended in pieces, so that its text is never in memory whole.
    private const int PieceLength = 1 << 15;

    private const string CellStart = @"<(?<prefix>(\w+:)?)c(?<attributes>(\s[^<>]*)?)(?<!/)>\s*";
    private const string CellEnd = @"\s*</\k<prefix>c>";
    private const string Formula = @"<\k<prefix>f\b[^<>]*(/>|>[^<]*</\k<prefix>f>)\s*";
    private const string Value = @"(?<value><\k<prefix>v\s*/>|<\k<prefix>v>(?<zero>0(\.0)?)?</\k<prefix>v>)";
    private const string TextType = @"\st=""(s|str|inlineStr)""";

    public static byte[] Apply(ZipArchive archive, string path, CancellationToken cancellation)
    {
        InputFile.CheckSize(archive.Entries.Sum(entry => entry.Length), $"{path}, unpacked,");

        // Libraries that cannot calculate save 0 for each formula, and ask the spreadsheet to calculate on opening.
        bool zerosAreUnknown = archive.Entries.Any(entry =>
            entry.Name == "workbook.xml" && CalculateOnOpening().IsMatch(Encoding.UTF8.GetString(InputFile.Read(entry, path)))
        );
        using var mended = new MemoryStream();
        using (var copy = new ZipArchive(mended, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                byte[] bytes = InputFile.Read(entry, path);
                if (InputFile.FormatOf(entry.Name) is not (".xml" or ".rels"))
                    continue;
                using Stream part = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                foreach (string piece in Pieces(bytes))
                {
                    cancellation.ThrowIfCancellationRequested();
                    string text =
                        entry.Name == "styles.xml"
                            ? FormatCode().Replace(piece, code => CellFormat.Mend(code.Value))
                            : MendCells(piece, zerosAreUnknown);
                    part.Write(Encoding.Latin1.GetBytes(text));
                }
            }
        }
        return mended.ToArray();
    }

    /// <summary>Pieces of whole rows. Latin-1 maps bytes to characters one to one, so whatever is not mended stays as it is.</summary>
    private static IEnumerable<string> Pieces(byte[] bytes)
    {
        int start = 0;
        while (start < bytes.Length)
        {
            int least = Math.Min(start + PieceLength, bytes.Length);
            int toRowEnd = bytes.AsSpan(least).IndexOf("row><"u8);
            int end = toRowEnd < 0 ? bytes.Length : least + toRowEnd + "row>".Length;
            yield return Encoding.Latin1.GetString(bytes, start, end - start);
            start = end;
        }
    }

    private static string MendCells(string rows, bool zerosAreUnknown)
    {
        // Text in a cell formatted as a date would be parsed by the customs of this machine.
        rows = StyleOfText().Replace(rows, "");
        return CellWithoutResult().Replace(rows, cell => MendCell(cell, zerosAreUnknown));
    }

    private static string MendCell(Match cell, bool zerosAreUnknown)
    {
        string prefix = cell.Groups["prefix"].Value;
        string attributes = cell.Groups["attributes"].Value;
        bool isFormula = cell.Groups["formula"].Success;
        if (cell.Groups["zero"].Success && !(isFormula && zerosAreUnknown))
            return cell.Value;

        // Only an empty cell that closes itself is left out of the sheet's width. A formula may well give the empty text.
        bool givesEmptyText = cell.Groups["value"].Success && attributes.Contains("t=\"str\"", StringComparison.Ordinal);
        if (!isFormula || givesEmptyText)
            return $"<{prefix}c{attributes}/>";

        // The reader hides formulas, but passes on Excel's own error for a result that is still awaited.
        return $"<{prefix}c{CellType().Replace(attributes, "")} t=\"e\"><{prefix}v>#GETTING_DATA</{prefix}v></{prefix}c>";
    }

    [GeneratedRegex($"{CellStart}(?<formula>{Formula})?{Value}?{CellEnd}", RegexOptions.ExplicitCapture)]
    private static partial Regex CellWithoutResult();

    [GeneratedRegex($@" s=""\d+""((?=[^<>]*{TextType})|(?<={TextType}[^<>]*))", RegexOptions.ExplicitCapture)]
    private static partial Regex StyleOfText();

    [GeneratedRegex(@"\st=""\w*""")]
    private static partial Regex CellType();

    [GeneratedRegex(@"fullCalcOnLoad=""(1|true)""")]
    private static partial Regex CalculateOnOpening();

    [GeneratedRegex(@"(?<=formatCode="")[^""]*")]
    private static partial Regex FormatCode();
}
