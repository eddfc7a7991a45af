using System.IO.Compression;

namespace SpatialAuto.IO;

/// <summary>Reads a table from a zip archive, which may itself be a workbook.</summary>
internal static class ArchivedTable
{
    public static Table Read(byte[] bytes, string path, TableOptions options) =>
        InputFile.Guard(
            path,
            "zip archive",
            () =>
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                bool Has(string name) =>
                    archive.Entries.Any(entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));
                if (Has("xl/workbook.bin") || Has("content.xml"))
                {
                    string kind = Has("content.xml") ? "an OpenDocument spreadsheet (.ods)" : "a binary Excel workbook (.xlsb)";
                    throw new SpatialDataException(
                        Code.UnsupportedFormat,
                        $"{path:@file} is {kind}, which cannot be read. Save it as .xlsx or CSV."
                    );
                }
                if (Has("[Content_Types].xml") || Has("xl/workbook.xml"))
                    return WorkbookReader.Read(WorkbookMends.Apply(archive, path, options.CancellationToken), path, options);
                return ReadEntry(archive, path, options);
            }
        );

    private static Table ReadEntry(ZipArchive archive, string path, TableOptions options)
    {
        ZipArchiveEntry[] tables = InputFile.Entries(archive, ".csv", ".tsv", ".tab", ".xlsx", ".xls", ".dbf");
        if (tables.Length == 0)
            tables = InputFile.Entries(archive, ".txt");
        if (tables.Length == 0)
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} holds no shapefile, GeoJSON or table. Unpack it and name the file inside."
            );
        }

        // The Census Bureau and the World Bank pack their metadata beside the data.
        ZipArchiveEntry[] named = Array.FindAll(
            tables,
            entry => options.Sheet == entry.FullName || options.Sheet == Path.GetFileNameWithoutExtension(entry.Name)
        );
        ZipArchiveEntry[] likely =
            tables.Length == 1 || options.Sheet is not null
                ? tables
                : Array.FindAll(tables, entry => !entry.Name.Contains("metadata", StringComparison.OrdinalIgnoreCase));
        if ((named.Length > 0 ? named : likely) is not [var chosen])
        {
            Phrase names = Phrase.List([.. tables.Select(entry => entry.FullName)], 30);
            throw new SpatialDataException(
                Code.UnknownLayer,
                $"{path:@file} holds several tables. Choose with {options.SheetSetting}: {names:@names}."
            );
        }

        string codePageName = Path.ChangeExtension(chosen.FullName, ".cpg");
        string? codePage = archive.GetEntry(codePageName) is { } entry
            ? System.Text.Encoding.UTF8.GetString(InputFile.Read(entry, path))
            : null;
        byte[] bytes = InputFile.Read(chosen, path);

        // An archive that holds itself would never end.
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] && options.IsInArchive)
            throw new SpatialDataException(Code.UnsupportedFormat, $"{path:@file} holds archives within archives. Unpack it first.");
        return Table.Parse(
            bytes,
            $"{path}/{chosen.FullName}",
            codePage,
            options with
            {
                Sheet = named.Length > 0 ? null : options.Sheet,
                IsInArchive = true,
            }
        );
    }
}
