namespace SpatialAuto.Tests;

public class AnalysisTests
{
    private static readonly SpatialWeights Grid = Contiguity.QueenGrid(6, 5).RowStandardized();
    private static readonly string[] Ids = ["a", "b", "c", "d", "e", "f", "g", "h"];
    private readonly List<Notice> notices = [];

    [Theory]
    [
        InlineData(1e9, 0.001, 1e-4),
        InlineData(0, 1e150, 1e-12),
        InlineData(0, 1e-150, 1e-12),
        InlineData(0, 1e300, 1e-12),
        InlineData(1e9, 0.0009765625, 1e-12)
    ]
    public void OffsetAndScaleChangeNothing(double offset, double scale, double tolerance)
    {
        double[] plain = [.. new Random(1).Uniforms(30).Select(u => Math.Floor(9 * u))];
        double[] moved = [.. plain.Select(x => offset + scale * x)];
        Check.Close(Dense.Moran(plain, Grid), Moran.Statistic(moved, Grid), tolerance, tolerance / 10);
        Check.Close(Geary.ExactTest(plain, Grid).P, Geary.ExactTest(moved, Grid).P, 10 * tolerance);
        Assert.Equal(
            LocalMoran.PermutationTest(plain, Grid).Select(area => area.P),
            LocalMoran.PermutationTest(moved, Grid).Select(area => area.P)
        );
    }

    [Fact]
    public void GlobalGOfValuesFarFromZeroOnEvenWeightsHasMoransZ()
    {
        var ring = SpatialWeights.FromLinks(500, Cases.Mutual(Enumerable.Range(0, 500).Select(area => new Link(area, (area + 1) % 500))));
        double[] x = [.. new Random(5).Normals(500).Select(z => 1000 + z)];
        Check.Close(Moran.RandomizationTest(x, ring).Z.Value, GetisOrd.RandomizationTest(x, ring).Z, 0, 1e-6);
    }

    [Fact]
    public void DegenerateDataSayWhyThereIsNoTest()
    {
        SpatialWeights square = Contiguity.RookGrid(2, 2);
        Check.Refused(() => Moran.NormalTest([0.3, 0.1 + 0.2, 0.3, 0.3], square), "constant");
        Check.Refused(() => Moran.NormalTest([1, 2, 3], Contiguity.RookGrid(3, 1)), "at least 4");
        Check.Refused(() => Moran.NormalTest([1, 2, 3, 4], SpatialWeights.FromLinks(4, [])), "No area has a neighbor", "wider band");
        Check.Refused(() => LocalMoran.PermutationTest([1, 2, 3, 4], Contiguity.QueenGrid(2, 2)), "Every area neighbors every other");
        Check.Refused(() => Moran.NormalTest([1, 2, double.NaN, 4], square), "not finite", "index 2");
        Check.Refused(() => Moran.NormalTest([1, 2, 3, 4, 5], square), "5 values for 4 areas");

        Check.Refused(() => GetisOrd.RandomizationTest([1, -2, 3, 4], square), "non-negative");
    }

    // R's p.adjust.
    [Theory]
    [InlineData(Adjustment.Fdr, new[] { 0.03, 0.048, 0.045, 0.5, 0.03, 0.045 })]
    [InlineData(Adjustment.Holm, new[] { 0.05, 0.12, 0.12, 0.5, 0.03, 0.12 })]
    [InlineData(Adjustment.Bonferroni, new[] { 0.06, 0.24, 0.18, 1, 0.03, 0.18 })]
    public void AdjustmentsMatchR(Adjustment adjustment, double[] expected) =>
        Assert.Equal(expected, MultipleTesting.Adjust([0.01, 0.04, 0.03, 0.5, 0.005, 0.03], adjustment).Select(p => Math.Round(p, 12)));

    [Fact]
    public void LabelsFollowTheStatistic()
    {
        SpatialWeights weights = Contiguity.QueenGrid(12, 12).RowStandardized();
        double[] x =
        [
            .. new Random(2)
                .Uniforms(144)
                .Select(
                    (u, cell) =>
                        20
                        + u
                        + (
                            cell % 12 < 4 && cell < 48 ? 10
                            : cell % 12 >= 8 && cell >= 96 ? -10
                            : 0
                        )
                ),
        ];
        (x[26], x[117]) = (15, 25);
        var options = new LocalOptions { Adjustment = Adjustment.None };
        Cluster[] At(LocalResults results) => [results[0].Cluster, results[143].Cluster, results[26].Cluster, results[117].Cluster];
        Assert.Equal(
            [Cluster.HighHigh, Cluster.LowLow, Cluster.LowHigh, Cluster.HighLow],
            At(LocalMoran.PermutationTest(x, weights, options))
        );
        Assert.Equal(
            [Cluster.HighHigh, Cluster.LowLow, Cluster.Negative, Cluster.Negative],
            At(LocalGeary.PermutationTest(x, weights, options))
        );
        Assert.Equal([Cluster.Hot, Cluster.Cold, Cluster.Hot, Cluster.Cold], At(LocalGStar.PermutationTest(x, weights, options)));
        Assert.Equal(Cluster.Heterogeneous, Losh.ChiSquareTest(x, weights, options)[39].Cluster);
    }

    [Fact]
    public void AnAreaWhoseNeighborsAreMissingIsIsolated()
    {
        LocalResults results = LocalAnalysis.Run(Line(IslandPolicy.Drop).Select(new("x", new[] { 9, double.NaN, 1, 2, 4, 3, 7, 5 })));
        Assert.Equal((Cluster.Isolated, 9, Cluster.Missing, 6), (results[0].Cluster, results[0].X, results[1].Cluster, results.Tested));
        Check.Close(Dense.LocalMoran([1, 2, 4, 3, 7, 5], Contiguity.RookGrid(6, 1).RowStandardized(), 0), results[2].Value, 1e-12);
        Check.Mentions(
            string.Join('\n', notices),
            "'x' is missing for 1 area, left out: b",
            "1 island (no neighbor) left out of the tests on neighbors: a"
        );
    }

    [Fact]
    public void OtherPoliciesKeepLinkOrRefuse()
    {
        var variable = new Variable("x", new[] { 9, double.NaN, 1, 2, 4, 3, 7, 5 });
        Assert.Equal([0], Line(IslandPolicy.Keep).Select(variable).Weights.Islands);
        Assert.Equal(Contiguity.RookGrid(7, 1).RowStandardized().Links, Line(IslandPolicy.Nearest).Select(variable).Weights.Links);
        Check.Refused(() => Line(IslandPolicy.Error).Select(variable), "1 island", ": a.");
        Check.Refused(() => Line(IslandPolicy.Drop, MissingPolicy.Error).Select(variable), "missing", ": b.");
    }

    [Fact]
    public void APopulationOfZeroIsMissingAndANegativeOneIsAnError()
    {
        Variable With(double last) =>
            new("x", new double[] { 9, 8, 1, 2, 4, 3, 7, 5 }) { Per = new("people", new[] { 5, 6, 7, 8, 9, 4, 3, last }) };
        Assert.Equal(7, Line(IslandPolicy.Drop).Select(With(0)).Weights.Count);
        Check.Mentions(Assert.Single(notices).Message, "'people' is zero", ": h.");
        Check.Refused(() => Line(IslandPolicy.Drop).Select(With(-1)), "'people' must be positive", "(at h)");
    }

    [Fact]
    public void VariablesThatLackTheSameAreasShareTheirWeights()
    {
        StudyRegion region = Line(IslandPolicy.Drop);
        Assert.Same(region.Select(new("x", new Random(1).Normals(8))).Weights, region.Select(new("y", new Random(2).Normals(8))).Weights);
    }

    [Fact]
    public void CollinearCovariatesAreNamedAndResidualsAreNeverShuffled()
    {
        var random = new Random(3);
        double[] y = random.Normals(8);
        double[] a = random.Normals(8);
        double[] b = random.Normals(8);
        double[] c = random.Normals(8);
        Check.Refused(
            () => RegressionFit.Fit(y, new("a", a), new("b", b), new("c", c), new("sum", a.Zip(c, (p, q) => p + 2 * q + 1).ToArray())),
            "'sum' is collinear with 'a', 'c'."
        );
        Check.Refused(() => RegressionFit.Fit(y, new Column("one", new double[8])), "'one' is constant");
        StudySample sample = Line(IslandPolicy.Drop).Select(new("y", y) { Covariates = [new("a", a)] });
        Assert.Throws<InvalidOptionException>(() => GlobalAnalysis.Run(sample, new() { Tests = [TestMethod.Permutation] }));
        Assert.Throws<InvalidOptionException>(() => LocalAnalysis.Run(sample, new() { Test = TestMethod.Randomization }));
    }

    [Fact]
    public void ThePopulationModelWarnsAboutOnePercentOfTheTimeOrLess()
    {
        const int Maps = 4000;
        var random = new Random(4);
        double[] populations = random.Populations(150, 3);
        ErrorVariances variances = ErrorVariances.FromPopulation(populations);
        Assert.InRange(
            Enumerable.Range(0, Maps).Average(_ => variances.Fit(random.Noise(populations)).Rejects(VarianceModel.Sampling) ? 1.0 : 0),
            0.001,
            0.01 + 2 * Math.Sqrt(0.01 / Maps)
        );
        Assert.True(variances.Fit(random.Normals(150)).Rejects(VarianceModel.Sampling));
        Assert.True(variances.Fit(random.Noise(populations)).Rejects(VarianceModel.Equal));
        Assert.Equal(
            variances.Relative.ToArray().Select(v => Math.Round(v, 9)),
            ErrorVariances
                .FromStandardErrors([.. populations.Select(p => 3 / Math.Sqrt(p))])
                .Relative.ToArray()
                .Select(v => Math.Round(v, 9))
        );
    }

    private StudyRegion Line(IslandPolicy islands, MissingPolicy missing = MissingPolicy.Drop) =>
        new(
            Ids,
            Contiguity.RookGrid(8, 1),
            new()
            {
                Islands = islands,
                Missing = missing,
                OnNotice = notices.Add,
                Space = () => PointSpace.FromCoordinates([0, 1, 2, 3, 4, 5, 6, 7], new double[8]),
            }
        );
}
