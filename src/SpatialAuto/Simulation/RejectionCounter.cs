namespace SpatialAuto;

/// <summary>One thread's count of rejections in a calibration study. Slot n of each array is the global test.</summary>
internal sealed class RejectionCounter
{
    private readonly SpatialWeights weights;
    private readonly LocalOptions options;
    private readonly ExactTester sampling;
    private readonly ExactTester equal;
    private readonly int[][] counts;

    public RejectionCounter(SpatialWeights weights, ErrorVariances variances, TestOptions study)
    {
        this.weights = weights;
        options = new(study)
        {
            Threads = 1,
            Progress = null,
            Adjustment = Adjustment.None,
        };
        sampling = new(weights, variances, options);
        equal = new(weights, ErrorVariances.Equal(weights.Count), options);
        counts = [.. Calibration.Tests.Select(_ => new int[weights.Count + 1])];
    }

    public int Rejections(SimulatedTest test, int? area) => counts[(int)test][area ?? weights.Count];

    public void Add(CenteredValues values, long seed)
    {
        LocalOptions seeded = options with { Seed = seed };
        var input = new StatisticInput(values, weights);
        int[] permutation = counts[(int)SimulatedTest.Permutation];
        LocalResults local = new LocalTests(LocalMoranDefinition.Instance, input, seeded).Permutation();
        for (int area = 0; area < local.Count; area++)
            permutation[area] += local[area].P < options.Alpha ? 1 : 0;
        permutation[^1] += new GlobalTests(input, seeded).Permutation(MoranDefinition.Instance).P < options.Alpha ? 1 : 0;

        ErrorVariances fitted = VarianceFit.Estimate(values, sampling.Variances).Variances;
        sampling.Count(values, counts[(int)SimulatedTest.ExactSampling]);
        equal.Count(values, counts[(int)SimulatedTest.ExactEqual]);
        (
            fitted.Floor == 0 ? sampling
            : fitted.Floor == 1 ? equal
            : new(weights, fitted, options)
        ).Count(values, counts[(int)SimulatedTest.ExactFitted]);
    }

    /// <summary>The exact tests under fixed variances, remembering what earlier maps showed about the critical values.</summary>
    private sealed class ExactTester
    {
        private readonly SpatialWeights weights;
        private readonly TestOptions options;
        private readonly StarTail star;
        private readonly KnownRegions[] known;

        public ExactTester(SpatialWeights weights, ErrorVariances variances, TestOptions options)
        {
            this.weights = weights;
            Variances = variances;
            this.options = options;
            double[][] basis = Vectors.ConstantBasis(weights.Count);
            star = new(weights, basis, variances.Values, new(variances.Values, basis));
            known = new KnownRegions[weights.Count + 1];
            Array.Fill(known, new KnownRegions());
        }

        public ErrorVariances Variances { get; }

        public void Count(CenteredValues values, int[] rejections)
        {
            double[] lags = weights.Lag(values.Z);
            for (int slot = 0; slot < known.Length; slot++)
            {
                bool global = slot == weights.Count;
                if (!global && weights.Degree(slot) == 0)
                    continue;
                double ratio = (global ? Vectors.Dot(values.Z, lags) : values.Z[slot] * lags[slot]) / values.Count;
                if (known[slot].Decide(ratio) is not { } rejects)
                {
                    ExactTail? tail = global
                        ? QuadraticRatio.Tail(weights.Derived.Symmetric, weights, values, Variances.Values, options)
                        : star.Compute(slot, ratio);
                    Tails tails = tail?.Tails ?? Tails.Tied;
                    rejects = tails.P(options.Alternative) < options.Alpha;

                    known[slot].Learn(ratio, rejects, tails.IsUpper(options.Alternative));
                }
                rejections[slot] += rejects ? 1 : 0;
            }
        }
    }

    /// <summary>A tail is monotone in the ratio, so most maps are decided by comparison with those already tested.</summary>
    private struct KnownRegions()
    {
        private double rejectedBelow = double.NegativeInfinity;
        private double rejectedAbove = double.PositiveInfinity;
        private double acceptedFrom = double.PositiveInfinity;
        private double acceptedTo = double.NegativeInfinity;

        public readonly bool? Decide(double ratio) =>
            ratio <= rejectedBelow || ratio >= rejectedAbove ? true
            : ratio >= acceptedFrom && ratio <= acceptedTo ? false
            : null;

        public void Learn(double ratio, bool rejected, bool upward)
        {
            if (!rejected)
            {
                acceptedFrom = Math.Min(acceptedFrom, ratio);
                acceptedTo = Math.Max(acceptedTo, ratio);
            }
            else if (upward)
            {
                rejectedAbove = ratio;
            }
            else
            {
                rejectedBelow = ratio;
            }
        }
    }
}
