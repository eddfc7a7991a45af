using System.IO.Compression;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Checks a workbook's archive. A Strict Open XML workbook is the usual kind under other namespaces, so it is renamed.</summary>
internal static class StrictWorkbook
{
    private static readonly (string Strict, string Usual)[] Namespaces =
    [
        ("http://purl.oclc.org/ooxml/spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        ("http://purl.oclc.org/ooxml/officeDocument/relationships", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
    ];

    /// <summary>The bytes of a strict workbook as a usual one, or null if it already is.</summary>
    public static byte[]? Checked(ZipArchive archive, string path)
    {
        InputFile.CheckSize(archive.Entries.Sum(entry => entry.Length), $"{path}, unpacked,");
        byte[] mark = Encoding.ASCII.GetBytes(Namespaces[0].Strict);
        bool isStrict = false;
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            byte[] bytes = InputFile.Read(entry, path);
            isStrict |= entry.Name == "workbook.xml" && bytes.AsSpan().IndexOf(mark) >= 0;
        }
        if (!isStrict)
            return null;

        using var renamed = new MemoryStream();
        using (var copy = new ZipArchive(renamed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                // Latin-1 maps bytes to characters one to one, so everything else stays as it is.
                string text = Encoding.Latin1.GetString(InputFile.Read(entry, path));
                foreach ((string strict, string usual) in Namespaces)
                    text = text.Replace(strict, usual, StringComparison.Ordinal);
                using Stream part = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                part.Write(Encoding.Latin1.GetBytes(text));
            }
        }
        return renamed.ToArray();
    }
}
