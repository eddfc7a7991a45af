using MathNet.Numerics.Distributions;

namespace SpatialAuto.Levels;

/// <summary>How well hot spots fit planted ones, on the maps where any was found, and how many maps had a hot and a cold spot.</summary>
/// <param name="Outlined">The areas in hot spots, over all maps.</param>
/// <param name="Raised">The truly raised areas, on the maps with a hot spot.</param>
/// <param name="Both">The areas that are outlined and raised.</param>
/// <param name="WithHot">The maps with a hot spot.</param>
/// <param name="WithCold">The maps with a cold spot.</param>
/// <param name="Maps">All maps.</param>
internal sealed record SpotScore(int Outlined, int Raised, int Both, int WithHot, int WithCold, int Maps)
{
    public double TrulyRaised => (double)Both / Outlined;
    public double Covered => (double)Both / Raised;

    public static SpotScore Sum(IReadOnlyList<SpotScore> scores) =>
        new(
            scores.Sum(score => score.Outlined),
            scores.Sum(score => score.Raised),
            scores.Sum(score => score.Both),
            scores.Sum(score => score.WithHot),
            scores.Sum(score => score.WithCold),
            scores.Sum(score => score.Maps)
        );

    public override string ToString() =>
        $"truly raised {TrulyRaised:P0}, covered {Covered:P0}; maps with a hot spot {(double)WithHot / Maps:P1}, a cold one {(double)WithCold / Maps:P1}";
}

/// <summary>Measures the outlines and the false alarms of hot spots, at the seed that users keep.</summary>
internal static class SpotStudy
{
    public static readonly string[] Planted = ["five", "circle-1.8", "circle-3", "belt-1.8", "belt-3", "two-circles", "field"];

    // In a smooth field, a risk beyond this counts as raised.
    private const double RaisedFrom = 1.22;

    private static readonly HotSpotOptions Quick = new() { Threads = 1 };

    /// <summary>Plants a truth in overdispersed counts. The hardship is "wild", "dense" or none.</summary>
    public static SpotScore Outlines(StudyMap map, string truth, int maps, double medianEvents, string hardship = "")
    {
        StudyRegion region =
            hardship == "dense"
                ? new(map.Region.Ids, DistanceWeights.Inverse(map.Places, 1), new() { Space = () => map.Places })
                : map.Region;
        SpotScore Score(int replicate)
        {
            var random = new Random(replicate);
            double[] risks = Risks(map, truth, replicate, random);
            double Events(double people, double risk) =>
                Poisson.Sample(random, Gamma.Sample(random, 8, 8) * risk * medianEvents * people / map.MedianPopulation);
            double[] events = [.. map.Populations.Zip(risks, Events)];
            if (hardship == "wild")
            {
                int wild = random.Next(map.Count);
                risks[wild] = 30;
                events[wild] = Events(map.Populations[wild], risks[wild]);
            }
            IReadOnlyList<HotSpot> spots = HotSpotAnalysis
                .Run(region.Select(new("x", events) { Per = new("people", map.Populations) }), Quick)
                .Spots;
            int[] outlined = [.. spots.Where(spot => spot.Direction == ScanDirection.High).SelectMany(spot => spot.Areas)];
            return new(
                outlined.Length,
                outlined.Length > 0 ? risks.Count(risk => risk > RaisedFrom) : 0,
                outlined.Count(area => risks[area] > RaisedFrom),
                outlined.Length > 0 ? 1 : 0,
                spots.Any(spot => spot.Direction == ScanDirection.Low) ? 1 : 0,
                Maps: 1
            );
        }
        return SpotScore.Sum([.. Enumerable.Range(0, maps).AsParallel().Select(Score)]);
    }

    /// <summary>The share of maps with a spot that rests on more than outliers.</summary>
    public static double FalseAlarms(int maps, Func<int, StudySample> draw) =>
        Enumerable
            .Range(0, maps)
            .AsParallel()
            .Count(replicate => HotSpotAnalysis.Run(draw(replicate), Quick).Spots.Any(spot => !spot.RestsOnOutliers)) / (double)maps;

    private static double[] Risks(StudyMap map, string truth, int replicate, Random random)
    {
        double[] Raise(IEnumerable<bool> inside, double risk) => [.. inside.Select(isInside => isInside ? risk : 1)];
        bool[] Circle(int size, int turn = 0) => ScanStudy.Circle(map, replicate + turn, size);
        return truth switch
        {
            "five" => Raise(Circle(5), 2.5),
            "circle-1.8" => Raise(Circle(13), 1.8),
            "circle-3" => Raise(Circle(13), 3),
            "belt-1.8" => Raise(Belt(map, random), 1.8),
            "belt-3" => Raise(Belt(map, random), 3),
            "two-circles" => Raise(Circle(13).Zip(Circle(13, turn: 1_000), (first, second) => first || second), 2.2),
            "field" => [.. Truths.SmoothColumn(map, random).Values.ToArray().Select(value => Math.Exp(value / 3))],
            _ => throw new ArgumentException($"No truth is called {truth}."),
        };
    }

    /// <summary>The 19 areas that are the least detour on a way about eight links long.</summary>
    private static bool[] Belt(StudyMap map, Random random)
    {
        double link = map.Weights.Links.Average(each => map.Places.Distance(each.From, each.To));
        int start = random.Next(map.Count);
        int end = Enumerable.Range(0, map.Count).MinBy(area => Math.Abs(map.Places.Distance(start, area) - 8 * link));
        HashSet<int> inside =
        [
            .. Enumerable.Range(0, map.Count).OrderBy(area => map.Places.Distance(start, area) + map.Places.Distance(area, end)).Take(19),
        ];
        return [.. Enumerable.Range(0, map.Count).Select(inside.Contains)];
    }
}
