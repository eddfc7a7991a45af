namespace SpatialAuto.IO;

/// <summary>A column whose cells name classes, such as age groups, at some rows. Labels are compared like ids, so 01 is 1.</summary>
/// <param name="Column">The column.</param>
/// <param name="Labels">Each label as it was first written.</param>
/// <param name="Keys">Each row's position among the labels.</param>
internal sealed record LabelColumn(TableColumn Column, string[] Labels, RowKeys Keys)
{
    public string Name => Column.Name;

    /// <summary>Null if the rows have more labels than the limit.</summary>
    public static LabelColumn? TryRead(TableColumn column, int[] rows, int mostLabels)
    {
        var coder = new Coder();
        int[] codes = new int[rows.Length];
        for (int index = 0; index < rows.Length; index++)
        {
            codes[index] = coder.CodeOf(column.Text(rows[index]));
            if (coder.Labels.Count > mostLabels)
                return null;
        }
        return new(column, [.. coder.Labels], new(codes, coder.Labels.Count));
    }

    /// <summary>These rows and then those of another table, under one list of labels.</summary>
    public LabelColumn Concat(LabelColumn other)
    {
        var coder = new Coder();
        foreach (string label in Labels)
            coder.CodeOf(label);
        int[] renumbered = Array.ConvertAll(other.Labels, coder.CodeOf);
        int[] codes = [.. Keys.Codes, .. other.Keys.Codes.Select(code => renumbered[code])];
        return new(Column, [.. coder.Labels], new(codes, coder.Labels.Count));
    }

    /// <summary>A label's position, or −1.</summary>
    public int CodeOf(string label)
    {
        string key = CellText.IdKey(label);
        return Array.FindIndex(Labels, own => CellText.IdKey(own) == key);
    }

    private sealed class Coder
    {
        private readonly Dictionary<string, int> byText = [];
        private readonly Dictionary<string, int> byKey = [];

        public List<string> Labels { get; } = [];

        public int CodeOf(string text)
        {
            if (byText.TryGetValue(text, out int code))
                return code;
            string key = CellText.IdKey(text);
            if (byKey.TryAdd(key, Labels.Count))
                Labels.Add(text);
            byText[text] = byKey[key];
            return byKey[key];
        }
    }
}
