namespace SpatialAuto.IO;

/// <summary>An id made of several columns, such as a state and a district within it.</summary>
internal static class CompoundId
{
    /// <summary>What stands between the parts. Real codes hold hyphens, slashes and spaces, but hardly ever this.</summary>
    public const char Separator = '|';

    /// <summary>A row that lacks any part has no id.</summary>
    public static TableColumn Of(Table table, string name, TableColumn[] parts)
    {
        Cell Join(int row)
        {
            string[] texts = Array.ConvertAll(parts, part => part.Text(row));
            if (Array.Find(texts, text => text.Contains(Separator)) is { } clash)
            {
                throw new SpatialDataException(
                    Code.AmbiguousId,
                    $"{table.Source:@file}, {table.Place(row):@row}: '{clash:@id}' holds '{Separator}', which parts an id of several columns."
                );
            }
            return texts.Contains("") ? Cell.Empty : new(string.Join(Separator, texts));
        }
        return new(table, new([name], Join));
    }
}
