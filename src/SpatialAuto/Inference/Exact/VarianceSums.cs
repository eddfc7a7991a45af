using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// The sums over the whole map that every area's exact test needs, as functions of u. With H = (I + uΣ)⁻¹ and basis Q they
/// are ln det(I + uMΣM), Q'ΣHQ and u(Q'HQ)⁻¹. Their singularities lie at negative u and negative variances, so a
/// Chebyshev series of 20 terms on each octave, of u and of the variances alike, is exact to rounding.
/// </summary>
internal sealed class VarianceSums
{
    // Far beyond any u that the integral reaches. It keeps the octave within the table.
    private const double LargestArgument = 1e100;

    private const int Terms = 20;
    private const int Octaves = 400;
    private static readonly double[][] Cosines =
    [
        .. Enumerable
            .Range(0, Terms)
            .Select(term => Enumerable.Range(0, Terms).Select(node => double.CosPi(term * (node + 0.5) / Terms)).ToArray()),
    ];

    private readonly int rank;

    // A few hundred stand-ins for all areas: a variance, then weights for the count and for each product of basis columns.
    private readonly List<(double Variance, double[] Weights)> nodes = [];
    private readonly Vector256<double>[]?[] series = new Vector256<double>[2 * Octaves][];

    public VarianceSums(double[] variances, double[][] basis)
    {
        rank = basis.Length;
        Length = (1 + 2 * rank * rank + 3) & ~3;
        foreach (IGrouping<int, int> octave in Vectors.Range(variances.Length).GroupBy(area => Math.ILogB(variances[area])))
            Condense(octave.Key, [.. octave], variances, basis);
    }

    /// <summary>The size of the buffer that <see cref="Evaluate"/> fills.</summary>
    public int Length { get; }

    /// <summary>Writes the logarithm, then the two matrices row by row.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Evaluate(double u, Span<double> result)
    {
        // The exponent of u is its octave, and its mantissa, stretched from [1, 2) to [−1, 1), is the place in it.
        long bits = BitConverter.DoubleToInt64Bits(Math.Clamp(u, 1 / LargestArgument, LargestArgument));
        int octave = (int)(bits >> 52) - 1023;
        double x = 2 * BitConverter.Int64BitsToDouble((bits & ((1L << 52) - 1)) | (1023L << 52)) - 3;

        // Two threads may tabulate an octave at once; they get the same numbers.
        Vector256<double>[] coefficients = series[octave + Octaves] ??= Tabulate(octave);
        Span<Vector256<double>> groups = MemoryMarshal.Cast<double, Vector256<double>>(result);
        for (int group = 0; group < groups.Length; group++)
        {
            // Clenshaw's recurrence.
            Vector256<double> near = default;
            Vector256<double> far = default;
            for (int term = Terms - 1; term > 0; term--)
            {
                Vector256<double> nearer = coefficients[group * Terms + term] - far + near * (2 * x);
                far = near;
                near = nearer;
            }
            groups[group] = coefficients[group * Terms] - far + near * x;
        }
    }

    private static double NodeOf(int octave, int node) => Math.ScaleB((Cosines[1][node] + 3) / 2, octave);

    [MethodImpl(Kernel.Hot)]
    private void Condense(int octave, int[] areas, double[] variances, double[][] basis)
    {
        double[] weights = new double[1 + rank * rank];
        double[] polynomials = new double[Terms];
        double[] moments = new double[weights.Length * Terms];
        bool allEqual = Array.TrueForAll(areas, area => variances[area] == variances[areas[0]]);
        double toUnit = Math.ScaleB(2, -octave);
        foreach (int area in areas)
        {
            weights[0] = 1;
            for (int a = 0; a < rank; a++)
            {
                for (int b = 0; b < rank; b++)
                    weights[1 + a * rank + b] = basis[a][area] * basis[b][area];
            }

            if (areas.Length <= Terms)
            {
                nodes.Add((variances[area], [.. weights]));
                continue;
            }
            polynomials[0] = 1;
            polynomials[1] = variances[area] * toUnit - 3;
            for (int term = 2; term < Terms; term++)
                polynomials[term] = 2 * polynomials[1] * polynomials[term - 1] - polynomials[term - 2];
            for (int c = 0; c < weights.Length; c++)
                Vectors.AddScaled(moments.AsSpan(c * Terms, Terms), weights[c], polynomials);
        }

        // Weights at the Chebyshev nodes that have the same moments as the octave's areas.
        for (int node = 0; areas.Length > Terms && node < (allEqual ? 1 : Terms); node++)
        {
            double[] share = new double[weights.Length];
            for (int c = 0; c < share.Length; c++)
            {
                for (int term = 1; term < Terms; term++)
                    share[c] += 2 * moments[c * Terms + term] * Cosines[term][node];
                share[c] = allEqual ? moments[c * Terms] : (moments[c * Terms] + share[c]) / Terms;
            }
            nodes.Add((allEqual ? variances[areas[0]] : NodeOf(octave, node), share));
        }
    }

    private Vector256<double>[] Tabulate(int octave)
    {
        var coefficients = new Vector256<double>[Length / 4 * Terms];
        for (int node = 0; node < Terms; node++)
        {
            ReadOnlySpan<Vector256<double>> values = MemoryMarshal.Cast<double, Vector256<double>>(Compute(NodeOf(octave, node)).AsSpan());
            for (int group = 0; group < values.Length; group++)
            {
                for (int term = 0; term < Terms; term++)
                    coefficients[group * Terms + term] += values[group] * (Cosines[term][node] * (term == 0 ? 1.0 : 2.0) / Terms);
            }
        }
        return coefficients;
    }

    private double[] Compute(double u)
    {
        int cells = rank * rank;
        double[] result = new double[Length];
        double[] damped = new double[cells];
        foreach ((double variance, double[] weights) in nodes)
        {
            double damping = 1 / (1 + u * variance);
            result[0] += weights[0] * Vectors.LogOnePlus(u * variance);
            for (int cell = 0; cell < cells; cell++)
            {
                result[1 + cell] += weights[1 + cell] * variance * damping;
                damped[cell] += weights[1 + cell] * damping;
            }
        }

        Cholesky factor =
            Cholesky.Factor(Cholesky.Triangle(rank, (a, b) => damped[a * rank + b]))
            ?? throw new SpatialDataException(
                Code.InvalidValue,
                $"The variances differ too widely for an exact local test with these covariates."
            );
        result[0] += factor.LogDeterminant;
        double[][] whitened = new double[rank][];
        for (int a = 0; a < rank; a++)
        {
            whitened[a] = new double[rank];
            whitened[a][a] = 1;
            factor.Whiten(whitened[a]);
            for (int b = 0; b <= a; b++)
            {
                double entry = u * Vectors.Dot(whitened[a], whitened[b]);
                result[1 + cells + a * rank + b] = entry;
                result[1 + cells + b * rank + a] = entry;
            }
        }
        return result;
    }
}
