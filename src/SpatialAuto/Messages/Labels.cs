using System.Collections.Concurrent;
using System.Text;

namespace SpatialAuto;

/// <summary>The lower-case, hyphenated spelling of this library's enums, as used in files and on the command line.</summary>
public static class Labels
{
    private static readonly ConcurrentDictionary<string, string> Spellings = [];

    /// <summary>Spells a value: <c>HighHigh</c> is <c>high-high</c>.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => Spellings.GetOrAdd(Enum.GetName(value) ?? throw new ArgumentOutOfRangeException(nameof(value)), Spell);

    private static string Spell(string name)
    {
        var text = new StringBuilder();
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && text.Length > 0)
                text.Append('-');
            text.Append(char.ToLowerInvariant(letter));
        }
        return text.ToString();
    }
}
