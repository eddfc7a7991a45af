namespace SpatialAuto;

/// <summary>Turns the findings of one side into spots. Areas go by their positions among those of the sample.</summary>
internal sealed class SpotOutliner(SpotSurface surface, SpatialWeights links, HotSpotOptions options)
{
    // The total gain that a finding's further pieces need, beside its strongest.
    private const double LeastEvidence = 4;

    // The share of its neighbors, a little under two thirds, beyond which an area lies among them.
    private const double MostlyAmong = 0.66;

    private readonly StudySample sample = surface.Sample;
    private readonly SpotGains gains = new(surface, links);

    /// <summary>The spots, strongest first. They leave out the areas of the other side's.</summary>
    public List<HotSpot> Spots(ScanDirection side, SpotFinding[] findings, IEnumerable<HotSpot> others)
    {
        int sign = side == ScanDirection.High ? 1 : -1;
        int[][] seeds = Array.ConvertAll(findings, finding => Positions(finding.Areas));
        double[] levels = Array.ConvertAll(seeds, seed => gains.LevelOf(seed, sign));
        double leastCut = gains.LeastCut(sign, options.MaxShare);
        double[] cuts = CutOfEachArea(seeds, Array.ConvertAll(levels, level => Math.Max(leastCut, gains.CutFor(level, sign))));
        double[] own = [.. cuts.Select((cut, area) => gains.Gain(area, cut, sign))];

        // A local cluster speaks of its areas' neighbors, so it is no spot unless the values bear out an outline.
        // A large outlier can raise the map's level above every clipped value, so it goes by its own.
        bool MayStand(int seed) =>
            findings[seed].Kind switch
            {
                FindingKind.Local => false,
                FindingKind.Outlier => sign * surface.Excess(seeds[seed][0]) > 0,
                _ => levels[seed] > leastCut,
            };

        // Among rare events a cold outline would only collect the zeros, so the findings stand as they are.
        HashSet<int> inside = sign < 0 && surface.HasFewEvents ? [.. seeds.SelectMany(seed => seed)] : Grow(seeds, own, MayStand);
        inside.UnionWith(Gaps(inside, sign));
        inside.ExceptWith(others.SelectMany(spot => Positions(spot.Areas)));
        ILookup<int, SpotFinding> findingsAt = findings
            .Zip(seeds)
            .SelectMany(pair => pair.Second, (pair, area) => (area, finding: pair.First))
            .ToLookup(pair => pair.area, pair => pair.finding);
        return
        [
            .. SpotLinks
                .Pieces(links, [.. inside.Order()])
                .SelectMany(piece => OnItsSide(piece, sign))
                .Where(piece => piece.Any(findingsAt.Contains))
                .OrderByDescending(piece => piece.Sum(area => own[area]))
                .ThenByDescending(piece => sign * piece.Sum(surface.Excess))
                .Select(piece =>
                    Describe(
                        piece,
                        side,
                        piece.SelectMany(area => findingsAt[area]).Distinct<SpotFinding>(ReferenceEqualityComparer.Instance)
                    )
                ),
        ];
    }

    private int[] Positions(IEnumerable<int> areas) => [.. areas.Select(area => sample.Areas.BinarySearch(area))];

    /// <summary>Each area takes the cut of the finding that is fewest links away. Within findings the earlier decides, and between them the higher cut.</summary>
    private double[] CutOfEachArea(int[][] seeds, double[] seedCuts)
    {
        double[] cuts = Vectors.Filled(links.Count, seedCuts.Max());
        int[] steps = new int[links.Count];
        var queue = new Queue<int>();
        foreach ((int[] seed, double cut) in seeds.Zip(seedCuts))
        {
            foreach (int area in seed.Where(area => steps[area] == 0))
            {
                steps[area] = 1;
                cuts[area] = cut;
                queue.Enqueue(area);
            }
        }
        while (queue.TryDequeue(out int area))
        {
            foreach (int neighbor in links.NeighborsOf(area))
            {
                if (steps[neighbor] == 0)
                {
                    steps[neighbor] = steps[area] + 1;
                    cuts[neighbor] = cuts[area];
                    queue.Enqueue(neighbor);
                }
                else if (steps[neighbor] == steps[area] + 1)
                {
                    cuts[neighbor] = Math.Max(cuts[neighbor], cuts[area]);
                }
            }
        }
        return cuts;
    }

    /// <summary>Each finding keeps the strongest piece that it touches, and the others that are strong. If it touches none, it may stand as it is.</summary>
    private HashSet<int> Grow(int[][] seeds, double[] own, Func<int, bool> mayStand)
    {
        List<int[]> pieces = SpotLinks.Pieces(links, SpotBeliefs.Inside(own, seeds.SelectMany(seed => seed), links, options));
        double[] strengths = [.. pieces.Select(piece => piece.Sum(area => own[area]))];
        int?[] pieceOf = new int?[own.Length];
        foreach (int piece in Vectors.Where(pieces.Count, piece => strengths[piece] > 0))
            Array.ForEach(pieces[piece], area => pieceOf[area] = piece);

        HashSet<int> kept = [];
        HashSet<int> standing = [];
        foreach ((int index, int[] seed) in seeds.Index())
        {
            int[] touched = [.. seed.Select(area => pieceOf[area]).OfType<int>().Distinct()];
            if (touched.Length == 0)
            {
                standing.UnionWith(mayStand(index) ? seed : []);
                continue;
            }
            double strongest = touched.Max(piece => strengths[piece]);
            kept.UnionWith(
                touched.Where(piece => strengths[piece] == strongest || (pieces[piece].Length > 1 && strengths[piece] >= LeastEvidence))
            );
        }
        return [.. standing, .. kept.SelectMany(piece => pieces[piece])];
    }

    /// <summary>The areas that just miss the cut, but lie on the spot's side of the map's level and mostly among its members. They would be holes.</summary>
    private int[] Gaps(HashSet<int> inside, int sign)
    {
        IEnumerable<int> around = inside.SelectMany(area => links.NeighborsOf(area).ToArray()).Where(area => !inside.Contains(area));
        bool IsGap(int area, int membersAround) => membersAround > MostlyAmong * links.Degree(area) && sign * surface.Excess(area) > 0;
        return [.. around.CountBy(area => area).Where(tally => IsGap(tally.Key, tally.Value)).Select(tally => tally.Key)];
    }

    /// <summary>One large or wild area can put a piece's pooled value on the wrong side of the map's. Such areas go, the worst first.</summary>
    private IEnumerable<int[]> OnItsSide(int[] piece, int sign)
    {
        double[] excesses = Array.ConvertAll(piece, area => sign * surface.Excess(area));
        double total = Vectors.Sum(excesses);
        if (total > 0)
            return [piece];
        double limit = double.NegativeInfinity;
        foreach (double excess in excesses.Order().TakeWhile(_ => total <= 0))
        {
            total -= excess;
            limit = excess;
        }
        return SpotLinks.Pieces(links, [.. piece.Where((_, index) => excesses[index] > limit)]).SelectMany(part => OnItsSide(part, sign));
    }

    private HotSpot Describe(int[] piece, ScanDirection side, IEnumerable<SpotFinding> findings)
    {
        int sign = side == ScanDirection.High ? 1 : -1;
        double Around(int area) => links.NeighborsOf(area).ToArray().Count(neighbor => sign * surface.Excess(neighbor) > 0);
        string IdOf(int area) => sample.Ids[sample.Areas[area]];
        Vertex? CenterOf(int area) => (sample.Places?.Value as PointSpace)?.CoordinatesOf(area);

        // Among equals, such as single cases, the one in the thick of them names the spot. Ids come last, since they may be row numbers.
        int[] ordered =
        [
            .. piece
                .OrderByDescending(area => sign * surface.Excess(area))
                .ThenByDescending(Around)
                .ThenBy(area => (CenterOf(area)?.X, CenterOf(area)?.Y))
                .ThenBy(IdOf, StringComparer.Ordinal),
        ];
        PooledFigures pooled = surface.Figures.Pool(piece);
        Vertex? center = CenterOf(ordered[0]);
        return new()
        {
            Direction = side,
            Areas = Require.Frozen(ordered.Select(area => sample.Areas[area])),
            Ids = Require.Frozen(ordered.Select(IdOf)),
            Observed = pooled.Observed,
            Expected = pooled.Expected,
            Value = pooled.Mean,
            Ratio = pooled.Ratio is null || surface.Level <= 0 ? null : pooled.Mean / surface.Level,
            Findings = Require.Frozen(findings.OrderBy(finding => finding.P).ThenBy(finding => finding.Kind)),
            X = center?.X,
            Y = center?.Y,
        };
    }
}
