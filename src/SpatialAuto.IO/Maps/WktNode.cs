using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>A keyword of a coordinate system's well-known text, in either version, with what its brackets hold.</summary>
internal sealed record WktNode(string Keyword, string Text, List<string> Values, List<WktNode> Children)
{
    private const int MaxDepth = 32;

    public bool IsCompound => Keyword is "COMPD_CS" or "COMPOUNDCRS";

    public bool IsGeographic => Keyword is "GEOGCS" or "GEOGCRS" or "GEODCRS" or "GEOGRAPHICCRS" or "GEODETICCRS";

    /// <summary>The system that the x and y coordinates are in, without any vertical part or transformation.</summary>
    public WktNode Horizontal => (IsCompound || Keyword is "BOUNDCRS" or "SOURCECRS") && Children.Count > 0 ? Children[0].Horizontal : this;

    /// <summary>The angular unit of a geographic system. Version 2 may give it on each axis instead.</summary>
    public double? RadiansPerUnit =>
        (Child("UNIT", "ANGLEUNIT") ?? Child("AXIS")?.Child("UNIT", "ANGLEUNIT"))?.Number(1) is > 0 and <= 1 and var radians
            ? radians
            : null;

    /// <summary>The first node of the text; null if its brackets do not close.</summary>
    public static WktNode? Parse(string text)
    {
        int position = text.IndexOf('[');
        return position < 0 ? null : Read(text, 0, ref position, depth: 0);
    }

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    public double? Number(int index) =>
        double.TryParse(Values.ElementAtOrDefault(index), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : null;

    /// <summary>Reads from the opening bracket, and leaves the position on the closing one.</summary>
    private static WktNode? Read(string text, int start, ref int position, int depth)
    {
        string keyword = text[start..position].Trim().ToUpperInvariant();
        List<string> values = [];
        List<WktNode> children = [];
        int itemStart = position + 1;
        bool inQuotes = false;
        for (position++; position < text.Length && depth < MaxDepth; position++)
        {
            char letter = text[position];
            inQuotes ^= letter == '"';
            if (inQuotes || letter is not ('[' or ',' or ']'))
                continue;
            if (letter == '[')
            {
                if (Read(text, itemStart, ref position, depth + 1) is not { } child)
                    return null;
                children.Add(child);
            }
            else if (text[itemStart..position].Trim() is { Length: > 0 } value)
            {
                values.Add(value.Trim('"'));
            }
            itemStart = position + 1;
            if (letter == ']')
                return new(keyword, text[start..itemStart].Trim(), values, children);
        }
        return null;
    }
}
