using System.Collections.Concurrent;

namespace SpatialAuto;

/// <summary>Judges each count against a fit of the usual areas. Outliers would widen that fit, so it is made without them.</summary>
internal sealed class OutlierSearch
{
    // The set of outliers nearly always stays after two or three fits.
    private const int MostFits = 20;
    private const int AreasPerTask = 1024;

    // However lenient the level, only clear outliers leave the fit.
    private const double LargestScreeningLevel = 0.05;

    private const int MostPeeled = 20;
    private const int AreasPerPeeled = 5;

    // Over the number of areas. Peeling narrows the fit even without outliers, so only an unmistakable one counts.
    private const double PeelingLevel = 1e-4;

    // The next area to peel is sought among so many, the most extreme under the first fit.
    private const int Candidates = 1_000;

    private readonly AreaCounts counts;
    private readonly TestOptions options;
    private readonly int[] fitted;
    private readonly ConcurrentDictionary<int, double> inflations = [];

    public OutlierSearch(AreaCounts counts, TestOptions options)
    {
        this.counts = counts;
        this.options = options;
        Tails = new Tails[counts.Observed.Length];
        int[] usual = Vectors.Range(Tails.Length);
        Model = Fit(usual, earlier: null);
        double[] p = TestAll();
        int[] remaining = WithoutMasking(p);
        if (remaining.Length == usual.Length)
            remaining = Screen(p);
        for (int fit = 1; fit < MostFits && !remaining.SequenceEqual(usual) && remaining.Length > 0; fit++)
        {
            usual = remaining;
            Model = Fit(usual, earlier: null);
            p = TestAll();
            remaining = Screen(p);
        }
        fitted = usual;
        AdjustedP = MultipleTesting.AdjustPresent(p, options.Adjustment);
    }

    public RiskModel Model { get; }
    public Tails[] Tails { get; }
    public double[] AdjustedP { get; }

    /// <summary>
    /// The factor that raises an area's p-value to allow for the spread being an estimate. A fit without the extreme areas is a little too narrow,
    /// which does no harm at 5%, but makes p-values near 0.0003 come seven times too often.
    /// </summary>
    public double Inflation(int area) => inflations.GetOrAdd(area, FindInflation);

    /// <summary>The greatest tail under any wider spread, each discounted by its likelihood ratio, over the tail under the best fit.</summary>
    private double FindInflation(int area)
    {
        const double SearchWidth = 0.02;
        if (AdjustedP[area] == 0)
            return 1;
        double Surprise(double logShape)
        {
            RiskModel model = counts.Fit(fitted, Model, CancellationToken.None, Math.Exp(logShape));
            double p = counts.TailsOf(area, model).P(options.Alternative);
            return -Math.Log(Math.Max(p, double.Epsilon)) - (model.LogLikelihood ?? 0);
        }
        double best = Math.Log(Model.Shape);
        double wider = GoldenSection.Minimize(Surprise, Math.Log(RiskModel.LeastShape), best, SearchWidth);
        return Math.Exp(Math.Max(0, Surprise(best) - Surprise(wider)));
    }

    private RiskModel Fit(int[] areas, RiskModel? earlier) => counts.Fit(areas, earlier, options.CancellationToken);

    private double[] TestAll()
    {
        Work.ForRanges(
            Tails.Length,
            AreasPerTask,
            options,
            (start, end) =>
            {
                for (int area = start; area < end; area++)
                    Tails[area] = counts.TailsOf(area, Model);
            }
        );
        return Array.ConvertAll(Tails, each => each.P(options.Alternative));
    }

    private int[] Screen(double[] p)
    {
        // Without an adjustment, one area in twenty would leave at each fit, and the fit would shrink without end.
        double[] adjusted = MultipleTesting.AdjustPresent(p, options.Adjustment == Adjustment.None ? Adjustment.Fdr : options.Adjustment);
        return Vectors.Where(p.Length, area => adjusted[area] >= Math.Min(options.Alpha, LargestScreeningLevel));
    }

    /// <summary>
    /// A large city, or several outliers together, can widen the first fit so that none passes. So the most extreme areas are peeled off one
    /// by one, and all leave up to the last that is unmistakable under the fit without it.
    /// </summary>
    private int[] WithoutMasking(double[] firstP)
    {
        int count = firstP.Length;
        List<int> candidates = [.. RadixSort.Order(firstP).Take(Candidates)];
        List<int> rest = [.. Vectors.Range(count)];
        int[] usual = [.. rest];
        RiskModel model = Model;
        double P(int area) => counts.TailsOf(area, model).P(options.Alternative);
        for (int peeled = 0; peeled < Math.Min(MostPeeled, count / AreasPerPeeled); peeled++)
        {
            // Equal p-values, such as those that underflow, go by the counts and not by the rows.
            int extreme = candidates.MinBy(area => (P(area), -counts.Observed[area], counts.Expected[area]));
            candidates.Remove(extreme);
            rest.Remove(extreme);
            int[] without = [.. rest];
            model = Fit(without, model);
            if (P(extreme) < PeelingLevel / count)
                usual = without;
        }
        return usual;
    }
}
