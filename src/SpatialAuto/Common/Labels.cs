using System.Text;

namespace SpatialAuto;

/// <summary>The lower-case, hyphenated spelling of this library's enums, as used in files and on the command line.</summary>
public static class Labels
{
    /// <summary>Spells a value: <c>HighHigh</c> is <c>high-high</c>.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => Spellings<T>.ByValue[value];

    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>().ToDictionary(value => value, Spell);

        private static string Spell(T value)
        {
            var text = new StringBuilder();
            foreach (char letter in value.ToString())
            {
                if (char.IsUpper(letter) && text.Length > 0)
                    text.Append('-');
                text.Append(char.ToLowerInvariant(letter));
            }
            return text.ToString();
        }
    }
}
