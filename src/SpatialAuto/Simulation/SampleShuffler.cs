namespace SpatialAuto;

/// <summary>Makes copies of a sample with its geography destroyed.</summary>
internal sealed class SampleShuffler
{
    // Runs of 36 on Japan's 1,692 municipalities: short enough for the spread to be even within one.
    private const double RunPerRoot = 0.875;

    private readonly StudySample sample;
    private readonly Shuffle shuffle;
    private readonly Variable variable;
    private readonly string[] ids;
    private readonly int[] order;

    public SampleShuffler(StudySample sample, Shuffle shuffle)
    {
        sample.Weights.Derived.RequireTestable(sample.Centered.Count);
        InvalidOptionException.ThrowUnless(
            shuffle == Shuffle.Scatter || sample.Sizes is not null,
            Code.ConflictingOptions,
            $"A shuffle by size needs {Setting.Populations}, {Setting.StandardErrors} or {Setting.Per}."
        );
        this.sample = sample;
        this.shuffle = shuffle;
        ids = Array.ConvertAll(sample.Areas.ToArray(), area => sample.Ids[area]);
        variable = Pick(sample.Variable, sample.Areas.ToArray());

        // Without its islands, the variable could be taken for another kind.
        if (variable.Kind != sample.Kind)
            variable = variable with { Kind = sample.Kind };

        // Areas of equal size often follow each other on the map too, so their order must not be the rows'.
        order = Vectors.Range(ids.Length);
        Runs = 1;
        if (shuffle == Shuffle.BySize && sample.Sizes is { AreEqual: false } sizes)
        {
            order = [.. NormalDecks.Scramble(ids.Length, index: 0).OrderBy(area => sizes.LogSizes[area])];
            Runs = Math.Max(1, (int)Math.Round(order.Length / Math.Ceiling(RunPerRoot * Math.Sqrt(order.Length))));
        }
    }

    private int Runs { get; }

    public StudySample Draw(long seed, int replicate)
    {
        var rng = new Rng(seed, RandomStream.Replicates, replicate);
        int[] sources = Vectors.Range(order.Length);
        for (int run = 0; run < Runs; run++)
        {
            int start = (int)((long)run * order.Length / Runs);
            int end = (int)((run + 1L) * order.Length / Runs);
            for (int i = start + 1; i < end; i++)
            {
                int other = order[start + rng.Below(i - start + 1)];
                (sources[order[i]], sources[other]) = (sources[other], sources[order[i]]);
            }
        }
        Variable moved = shuffle == Shuffle.Scatter ? Pick(variable, sources) : MoveValuesOnly(sources);
        return new(
            moved,
            ids,
            Vectors.Range(ids.Length),
            new bool[ids.Length],
            sample.Weights,
            sample.Style,
            sample.Places is { } places ? () => places.Value : null
        );
    }

    private static Variable Pick(Variable whole, int[] rows)
    {
        Column? Rows(Column? column) => column is null ? null : column with { Values = Vectors.Pick(column.Values.Span, rows) };
        return whole with
        {
            Values = Vectors.Pick(whole.Values.Span, rows),
            Per = Rows(whole.Per),
            Populations = Rows(whole.Populations),
            StandardErrors = Rows(whole.StandardErrors),
            AtRisk = Rows(whole.AtRisk),
        };
    }

    /// <summary>A rate in another population is no longer a whole count, so it moves as a plain value.</summary>
    private Variable MoveValuesOnly(int[] sources)
    {
        if (variable is { EmpiricalBayes: true, Per.Values: var people })
        {
            double[] events = [.. sources.Select((source, area) => variable.Values.Span[source] / people.Span[source] * people.Span[area])];
            return variable with { Values = events };
        }
        return new(variable.Name, Vectors.Pick(sample.Values, sources))
        {
            Populations = variable.StandardErrors is null ? variable.Populations ?? variable.Per : null,
            StandardErrors = variable.TestedErrors(),
        };
    }
}
