using System.Text;
using ExcelDataReader;

namespace SpatialAuto.IO;

/// <summary>Picks the sheet of an Excel workbook that is read.</summary>
internal static class WorkbookReader
{
    public static Table Read(byte[] bytes, string path, TableOptions options) =>
        InputFile.Guard(
            path,
            "Excel workbook",
            () =>
            {
                // The reader asks for Windows-1252 by number, whatever the file.
                Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
                using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
                List<string> filled = [];
                Worksheet? chosen = null;
                int number = 0;
                do
                {
                    bool wanted = options.Sheet is null
                        ? reader.VisibleState == "visible"
                        : CellText.Key(options.Sheet) == CellText.Key(reader.Name)
                            || (chosen is null && options.Sheet == Invariant($"{++number}"));
                    if (reader.FieldCount == 0)
                        continue;
                    if (wanted && (chosen is null || options.Sheet is not null))
                    {
                        var sheet = new Worksheet(reader, path, options);
                        if (sheet.IsBlank)
                            continue;
                        chosen = sheet;
                    }
                    filled.Add(reader.Name);
                } while (reader.NextResult());

                if (chosen is null)
                {
                    throw new SpatialDataException(
                        Code.UnknownLayer,
                        $"{path:@file} has no sheet {(options.Sheet is null ? "" : $"'{options.Sheet}' ")}with data. "
                            + $"{options.SheetSetting} takes one of: {Phrase.List(filled, 30):@names}."
                    );
                }

                if (options.Sheet is null && filled.Count > 1)
                {
                    options.Note(
                        Code.SheetChosen,
                        $"{path:@file}: reading the sheet '{chosen.Name:@sheet}'. {options.SheetSetting} takes one of: {Phrase.List(filled, 30):@names}."
                    );
                }

                return chosen.ToTable();
            }
        );
}
