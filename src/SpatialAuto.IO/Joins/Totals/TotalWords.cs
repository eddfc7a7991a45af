using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>What statistical offices call a total. A word only lowers the proof that the sums must give.</summary>
internal static partial class TotalWords
{
    public static bool Match(string label) => Pattern().IsMatch(CellText.Key(label));

    [GeneratedRegex(
        @"^(((GRAND )?TOTAL|ALL|BOTH)(?!.*OTHER)([ _,:-].*)?|.*[ _,:-]TOTAL|PERSONS|OVERALL|_T|TOTAAL|TOTAL[ET]|TOTAUX|(INS)?GESAMT|ZUSAMMEN|ENSEMBLE"
            + @"|TOUS( .*)?|TOD[OA]S( .*)?|AMBOS SEXOS|OGÓŁEM|RAZEM|YHTEENSÄ|I ALT|ВСЕГО|総数|総計|合計|男女計|計|全年齢|总计|合计|계|합계|전체)$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
