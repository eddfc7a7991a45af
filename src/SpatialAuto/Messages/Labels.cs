using System.Runtime.CompilerServices;
using System.Text;

namespace SpatialAuto;

/// <summary>The lower-case, hyphenated spelling of this library's enums, as used in files and on the command line.</summary>
public static class Labels
{
    /// <summary>Spells a value: <c>HighHigh</c> is <c>high-high</c>.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum
    {
        // Tables spell the same few values millions of times.
        string?[] known = Spellings<T>.ByValue;
        int index = Unsafe.SizeOf<T>() == sizeof(int) ? Unsafe.As<T, int>(ref value) : -1;
        return (uint)index < (uint)known.Length ? known[index] ??= Spell(value) : Spell(value);
    }

    private static string Spell(Enum value)
    {
        string name = Enum.GetName(value.GetType(), value) ?? throw new ArgumentOutOfRangeException(nameof(value));
        var text = new StringBuilder();
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && text.Length > 0)
                text.Append('-');
            text.Append(char.ToLowerInvariant(letter));
        }
        return text.ToString();
    }

    private static class Spellings<T>
    {
        public static readonly string?[] ByValue = new string?[128];
    }
}
