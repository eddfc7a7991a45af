using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SpatialAuto.Numerics;

namespace SpatialAuto.Tests;

/// <summary>Each tuned kernel against a plain version.</summary>
public class KernelTests
{
    [Theory]
    [InlineData(false, false), InlineData(false, true), InlineData(true, false), InlineData(true, true)]
    public void SharedDrawsGiveThePlainCounts(bool unequal, bool squared)
    {
        const int N = 60;
        const int Draws = 700;
        var random = new Random(1);
        SpatialWeights weights = unequal ? random.Irregular(N, 9) : random.Irregular(N, 9).Binary().RowStandardized();
        var values = new CenteredValues([.. random.Normals(N).Select(z => Math.Round(z, 1))]);
        TailCounts counts = ConditionalPermutation.Count(
            values,
            weights,
            weights.Lag(values.Z),
            squared ? NeighborTerm.SquaredDifference : NeighborTerm.Value,
            new([.. Enumerable.Range(0, weights.Count)], 0, Draws),
            new() { Permutations = Draws, Seed = 5 }
        );

        var block = new DrawBlock(values.Z, weights.Summarize().MostNeighbors);
        int[][] table =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(row =>
                {
                    block.Fill(5, row, 1);
                    return Enumerable.Range(0, block.Width).Select(column => block.Areas[column * block.Rows]).ToArray();
                }),
        ];
        Assert.All(table, row => Assert.Equal(row.Length, row.Distinct().Count()));
        for (int area = 0; area < N; area++)
        {
            double[] w = weights.WeightsOf(area).ToArray();
            double Sum(IEnumerable<int> others) =>
                others.Zip(w, (j, weight) => weight * (squared ? Math.Pow(values.Z[area] - values.Z[j], 2) : values.Z[j])).Sum();
            double observed = Sum(weights.NeighborsOf(area).ToArray());
            double[] sums = [.. table.Select(row => Sum(row.Select(drawn => drawn == area ? row[w.Length] : drawn)))];
            Assert.Equal(
                (sums.Count(sum => sum >= observed - 1e-11), sums.Count(sum => sum <= observed + 1e-11)),
                (counts.AtLeast[area], counts.AtMost[area])
            );
        }
    }

    [Theory]
    [InlineData(5), InlineData(64), InlineData(201)]
    public void LinkPassGivesThePlainSums(int n)
    {
        var random = new Random(n);
        SpatialWeights weights = random.Irregular(n, 3);
        var maps = new LaneBuffer(n);
        random.Normals(8 * n).CopyTo(maps.Values);
        var sums = new LinkPass(weights.Derived.Symmetric).Sum(maps.Vectors);
        for (int lane = 0; lane < 8; lane++)
        {
            double X(int area) => maps.Vectors[area][lane];
            Check.Close(weights.Links.Sum(link => link.Weight * X(link.From) * X(link.To)), sums.Cross[lane], 1e-12, 1e-12);
            Check.Close(
                weights.Links.Sum(link => link.Weight * Math.Pow(X(link.From) - X(link.To), 2)) / 2,
                sums.Squares[lane] - sums.Cross[lane],
                1e-12
            );
        }
    }

    [Fact]
    public void VectorShuffleIsThePlainOneOnTheScalarGenerator()
    {
        const int N = 101;
        var maps = new LaneBuffer(N);
        new ShuffleSource([.. Enumerable.Range(0, N).Select(i => (double)i)]).Draw(3, 16, maps.Vectors);
        for (int lane = 0; lane < 8; lane++)
        {
            var rng = new Rng(3, RandomStream.Maps, 16 + lane);
            double[] plain = new double[N];
            ulong word = 0;
            for (int i = 0; i < N; i++)
            {
                word = i % 2 == 0 ? rng.Next() : word >> 32;
                int j = (int)((uint)word * (ulong)(i + 1) >> 32);
                (plain[i], plain[j]) = (plain[j], i);
            }
            Assert.Equal(plain, Enumerable.Range(0, N).Select(area => maps.Vectors[area][lane]));
        }
    }

    [Theory]
    [InlineData(1), InlineData(2), InlineData(9), InlineData(75)]
    public void TridiagonalReductionKeepsTheEigenvalues(int n)
    {
        Matrix<double> matrix = Dense.Symmetric(Matrix<double>.Build.Dense(n, n, new Random(n).Normals(n * n)));
        double[] found = Tridiagonal.Reduce(Cholesky.Triangle(n, (i, j) => matrix[i, j])).Eigenvalues();
        Assert.All(
            matrix.Evd(Symmetricity.Symmetric).EigenValues.Zip(found.Order()),
            pair => Check.Close(pair.First.Real, pair.Second, 0, 1e-12)
        );
    }

    [Fact]
    public void FrontalEliminationGivesTheDeterminant()
    {
        const int N = 41;
        Matrix<double> s = Dense.Symmetric(Matrix<double>.Build.Dense(N, N, new Random(1).Normals(N * N)));
        var t = new Complex(0.1, 0.3);
        var front = new FrontalMatrix(N);
        front.Reset(N);
        for (int i = 0; i < N; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                front.Row(i)[j] = new(
                    System.Runtime.Intrinsics.Vector512.Create((i == j ? 1 : 0) - t.Real * s[i, j]),
                    System.Runtime.Intrinsics.Vector512.Create(-t.Imaginary * s[i, j])
                );
            }
        }

        var logs = new Complex[8];
        front.Eliminate(N, logs, default);
        Complex expected = s.Evd(Symmetricity.Symmetric)
            .EigenValues.Aggregate(Complex.Zero, (sum, lambda) => sum + Complex.Log(1 - t * lambda));
        Assert.All(logs, log => Check.Close(0, (log - expected).Magnitude, 0, 1e-11));
    }
}
