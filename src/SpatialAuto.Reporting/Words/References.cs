namespace SpatialAuto.Reporting;

/// <summary>A published work.</summary>
/// <param name="Citation">How a sentence cites it.</param>
/// <param name="Entry">Its line in a list of references.</param>
internal sealed record Reference(string Citation, string Entry);

/// <summary>The works that a methods paragraph can cite.</summary>
internal static class References
{
    public static readonly Reference Anselin = new(
        "Anselin 1995",
        "Anselin L (1995). Local indicators of spatial association: LISA. Geographical Analysis 27, 93–115."
    );
    public static readonly Reference BenjaminiHochberg = new(
        "Benjamini and Hochberg 1995",
        "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. "
            + "Journal of the Royal Statistical Society B 57, 289–300."
    );
    public static readonly Reference DeJong = new(
        "de Jong, Sprenger and van Veen 1984",
        "de Jong P, Sprenger C, van Veen F (1984). On extreme values of Moran's I and Geary's c. Geographical Analysis 16, 17–24."
    );
    public static readonly Reference Geary = new(
        "Geary 1954",
        "Geary RC (1954). The contiguity ratio and statistical mapping. The Incorporated Statistician 5, 115–145."
    );
    public static readonly Reference GetisOrd = new(
        "Getis and Ord 1992",
        "Getis A, Ord JK (1992). The analysis of spatial association by use of distance statistics. Geographical Analysis 24, 189–206."
    );
    public static readonly Reference Kulldorff = new(
        "Kulldorff 1997",
        "Kulldorff M (1997). A spatial scan statistic. Communications in Statistics: Theory and Methods 26, 1481–1496."
    );
    public static readonly Reference Lee = new(
        "Lee 2001",
        "Lee S-I (2001). Developing a bivariate spatial association measure: an integration of Pearson's r and Moran's I. "
            + "Journal of Geographical Systems 3, 369–385."
    );
    public static readonly Reference Marshall = new(
        "Marshall 1991",
        "Marshall R (1991). Mapping disease and mortality rates using empirical Bayes estimators. Applied Statistics 40, 283–294."
    );
    public static readonly Reference Moran = new(
        "Moran 1950",
        "Moran PAP (1950). Notes on continuous stochastic phenomena. Biometrika 37, 17–23."
    );
    public static readonly Reference NishiYamada = new(
        "Nishi and Yamada 2022",
        "Nishi H, Yamada I (2022). Spatial autocorrelation test for unknown parameter: the distribution of Moran's I statistics "
            + "under the different estimation accuracy. In Japanese."
    );

    public static Reference? Of(GlobalStatistic statistic) =>
        statistic switch
        {
            GlobalStatistic.Moran => Moran,
            GlobalStatistic.Geary => Geary,
            GlobalStatistic.GetisOrd => GetisOrd,
            GlobalStatistic.Lee => Lee,
            _ => null,
        };

    public static Reference? Of(LocalResults results) =>
        results.Statistic switch
        {
            LocalStatistic.Moran or LocalStatistic.Geary when results.With.Count == 0 => Anselin,
            LocalStatistic.G or LocalStatistic.GStar => GetisOrd,
            LocalStatistic.Lee => Lee,
            _ => null,
        };
}
