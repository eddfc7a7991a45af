namespace SpatialAuto;

/// <summary>Samples that one thread is about to analyze in turn. The first that needs shuffles draws them for the later ones too.</summary>
internal sealed class SampleGroup : IDisposable
{
    /// <summary>With this many, drawing the shuffles is a small part of the work.</summary>
    public const int BestSize = 64;

    // Fewer leave so many lanes empty that each is quicker on its own.
    private const int FewestTogether = 5;

    // At most twice this many sums, 32 MB, wait for their samples.
    private const int MostSumsKept = 2_000_000;

    private readonly Lock gate = new();
    private readonly StudySample[] samples;
    private readonly List<Drawn> drawn = [];

    public SampleGroup(IEnumerable<StudySample> members)
    {
        samples = [.. members];
        foreach (StudySample sample in samples)
            sample.Group = this;
    }

    /// <summary>The sums of a pass over the shuffles of some values, or null if too few samples can share them.</summary>
    /// <param name="sample">The sample that asks.</param>
    /// <param name="values">What it shuffles.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="bind">Makes its calculation on another sample.</param>
    /// <param name="options">The seed and the number of shuffles.</param>
    public double[][]? Sums(
        StudySample sample,
        double[] values,
        IMapPass pass,
        Func<StudySample, GlobalCalculation> bind,
        TestOptions options
    )
    {
        lock (gate)
        {
            if (drawn.Find(known => known.Serves(values, pass, options)) is { } waiting)
                return waiting.Sums;
            int room = (int)(MostSumsKept / ((long)pass.SumCount * options.Permutations));
            IEnumerable<StudySample> later = samples
                .SkipWhile(other => other != sample)
                .Where(other => other != sample && other.Weights == sample.Weights && other.Input == sample.Input);
            double[][] columns =
            [
                .. later.Select(other => ShuffledValues(other, bind, pass)).OfType<double[]>().Prepend(values).Take(room),
            ];
            if (columns.Length < FewestTogether)
                return null;
            double[][][] sums = SharedShuffles.Sums(columns, pass, options);
            if (drawn.Sum(known => (long)known.Sums.Length * known.Sums[0].Length) > MostSumsKept)
                drawn.Clear();
            drawn.AddRange(columns.Zip(sums, (column, its) => new Drawn(column, pass, options.Seed, its)));
            return sums[0];
        }
    }

    public void Dispose()
    {
        foreach (StudySample sample in samples)
            sample.Group = null;
    }

    private static double[]? ShuffledValues(StudySample sample, Func<StudySample, GlobalCalculation> bind, IMapPass pass)
    {
        try
        {
            GlobalCalculation calculation = bind(sample);
            bool takesPass = calculation.Pass == pass || calculation.Pass.Fuller == pass;
            return takesPass ? (calculation.Shuffles as ShuffleSource)?.Values : null;
        }
        catch (Exception error) when (error is SpatialDataException or InvalidOptionException)
        {
            // It will fail again in its own turn, and be reported then.
            return null;
        }
    }

    private sealed record Drawn(double[] Values, IMapPass Pass, long Seed, double[][] Sums)
    {
        public bool Serves(double[] values, IMapPass pass, TestOptions options) =>
            Pass == pass && Seed == options.Seed && Sums[0].Length == options.Permutations && Values.AsSpan().SequenceEqual(values);
    }
}
