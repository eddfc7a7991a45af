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
        for (int fit = 1; fit < MostFits && !remaining.SequenceEqual(usual) && counts.CanBeFitted(remaining); fit++)
        {
            usual = remaining;
            Model = Fit(usual, earlier: null);
            p = TestAll();
            remaining = Screen(p);
        }
        AdjustedP = MultipleTesting.AdjustPresent(p, options.Adjustment);
    }

    public RiskModel Model { get; }
    public Tails[] Tails { get; }
    public double[] AdjustedP { get; }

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
            if (!counts.CanBeFitted(without))
                break;
            model = Fit(without, model);
            if (P(extreme) < PeelingLevel / count)
                usual = without;
        }
        return usual;
    }
}
