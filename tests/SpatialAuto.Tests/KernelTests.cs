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
    [InlineData(1), InlineData(16), InlineData(33), InlineData(90_001)]
    public void MapsShuffledInTurnAreThoseShuffledSideBySide(int areas)
    {
        // On the largest map, some random words fail Lemire's test.
        var source = new ShuffleSource(new Random(areas).Normals(areas));
        var inTurn = new LaneBuffer(areas);
        var sideBySide = new LaneBuffer(areas);
        source.DrawInTurn(seed: 3, first: 8, inTurn.Vectors);
        source.DrawSideBySide(seed: 3, first: 8, sideBySide.Vectors);
        Assert.True(inTurn.Values.SequenceEqual(sideBySide.Values));
    }

    [Theory]
    [InlineData(5, 3), InlineData(19, 21), InlineData(9, 301)]
    public void VariablesInTheLanesGiveEachOnesOwnSums(int variables, int permutations)
    {
        var random = new Random(variables);
        LinkPass pass = LinkPass.Of(random.Irregular(150, 3));
        double[][] columns = [.. Enumerable.Range(0, variables).Select(_ => random.Normals(150))];
        var options = new TestOptions { Permutations = permutations };
        double[][][] alone = [.. columns.Select(column => RandomMaps.Sums(new ShuffleSource(column), pass, options))];
        Assert.Equal(alone, SharedShuffles.Sums(columns, pass, options));
        Assert.Equal(alone.Select(sums => sums[..1]), SharedShuffles.Sums(columns, pass.CrossOnly, options));
    }

    [Theory]
    [InlineData(1), InlineData(8), InlineData(9), InlineData(700)]
    public void TheIndexFindsEachMeetingPairOnce(int count)
    {
        var random = new Random(count);
        Box[] boxes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Box.Around(new Vertex(random.Next(30), random.Next(30))).Grown(count < 10 ? 9 : random.Next(3))),
        ];
        var index = new BoxIndex(boxes);
        Box[] placed = [.. Enumerable.Range(0, count).Select(place => boxes[index.ItemAt(place)])];
        List<Meeting> found = [];
        int first = count / 3;
        index.FindLater(first, placed.AsSpan(first), found);
        IEnumerable<Meeting> expected =
            from place in Enumerable.Range(first, count - first)
            from later in Enumerable.Range(place + 1, count - place - 1)
            where placed[place].Meets(placed[later])
            select new Meeting(place, later);
        Assert.Equal(expected, found.OrderBy(meeting => (meeting.Place, meeting.LaterPlace)));
    }

    [Theory]
    [InlineData(3), InlineData(1029)]
    public void ExtremesPassOverNaNWhereverTheyLie(int count)
    {
        var random = new Random(count);
        for (int trial = 0; trial < 40; trial++)
        {
            double[] values = random.Normals(count);
            values[trial % count] = double.NaN;
            values[^(1 + trial % count)] *= 100;
            double[] present = Array.FindAll(values, double.IsFinite);
            Assert.Equal(new(present.Min(), present.Max()), Vectors.ExtremesOf(values));
            Assert.Equal(present.Max(Math.Abs), Vectors.MaxAbs(values));
        }
    }

    [Fact]
    public void LoopsWithinLoopsVisitEveryIndexOnceAndReportTheEarliestFailure()
    {
        var many = new RunOptions { Threads = 16 };
        int[] visits = new int[40 * 40];
        Work.For(40, many, outer => Work.For(40, many, inner => Interlocked.Increment(ref visits[40 * outer + inner])));
        Assert.All(visits, count => Assert.Equal(1, count));
        Exception first = Record.Exception(() => Work.For(1000, many, index => ArgumentOutOfRangeException.ThrowIfGreaterThan(index, 500)));
        Assert.Equal(501, Assert.IsType<ArgumentOutOfRangeException>(first).ActualValue);
    }

    [Theory]
    [InlineData(5), InlineData(64), InlineData(201)]
    public void LinkPassGivesThePlainSums(int n)
    {
        var random = new Random(n);
        SpatialWeights weights = random.Irregular(n, 3);
        var maps = new LaneBuffer(n);
        random.Normals(8 * n).CopyTo(maps.Values);
        var sums = new LaneBuffer(2).Vectors;
        new LinkPass(weights.Derived.Symmetric).Sum(maps.Vectors, sums);
        for (int lane = 0; lane < 8; lane++)
        {
            double X(int area) => maps.Vectors[area][lane];
            Check.Close(weights.Links.Sum(link => link.Weight * X(link.From) * X(link.To)), sums[0][lane], 1e-12, 1e-12);
            Check.Close(
                weights.Links.Sum(link => link.Weight * Math.Pow(X(link.From) - X(link.To), 2)) / 2,
                sums[1][lane] - sums[0][lane],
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
