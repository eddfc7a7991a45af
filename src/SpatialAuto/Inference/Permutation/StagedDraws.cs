namespace SpatialAuto;

/// <summary>So many more draws for these areas, each of which has had <paramref name="First"/> already.</summary>
/// <param name="Areas">The areas.</param>
/// <param name="First">The index of the first draw.</param>
/// <param name="Draws">The number of draws.</param>
internal sealed record DrawRequest(int[] Areas, int First, int Draws);

/// <summary>Some draws of one area, and how many gave at least, and at most, its observed statistic.</summary>
internal readonly record struct DrawnRound(int Draws, int AtLeast, int AtMost);

/// <summary>One thread's source of random statistics, for one area at a time.</summary>
internal interface IAreaDrawer
{
    void Load(int area);

    /// <summary>Makes a few draws for the loaded area, and no more than are wanted.</summary>
    DrawnRound Draw(int area, ref Rng rng, int wanted);
}

/// <summary>
/// Spends an automatic number of draws only on the areas that need them. An area stops once both its tails hold enough draws. That
/// keeps p valid, as in Besag and Clifford's sequential test: an area that stops has a p above any level that it went on for.
/// </summary>
internal sealed class StagedDraws
{
    /// <summary>With this many draws in the tail, p is known to about 15%.</summary>
    public const int FewestInTail = 40;

    private const int Growth = 8;
    private const int AreasPerTask = 128;

    private readonly TestOptions options;

    public StagedDraws(int areas, TestOptions options)
    {
        this.options = options;
        Counts = new(areas);
        Draws = new int[areas];
    }

    /// <summary>The draws in both tails at which an area stops.</summary>
    public int Settled { get; init; } = FewestInTail;
    public TailCounts Counts { get; }

    /// <summary>How many draws each area has had.</summary>
    public int[] Draws { get; }

    public Tails Of(int area) => Counts.Of(area, Draws[area]);

    /// <summary>A number of draws that was asked for is always made in full.</summary>
    private bool MayStop => options.GivenPermutations is null;

    public bool IsSettled(int area) => MayStop && Math.Min(Counts.AtLeast[area], Counts.AtMost[area]) >= Settled;

    /// <summary>Runs stages that add to <see cref="Counts"/> and <see cref="Draws"/>, up to the options' permutations.</summary>
    /// <param name="areas">The areas to test.</param>
    /// <param name="firstStage">The draws of the first stage.</param>
    /// <param name="tailsOf">An area's tails so far, as its p-value is taken from them.</param>
    /// <param name="draw">Makes one stage's draws.</param>
    public void Run(int[] areas, int firstStage, Func<int, Tails> tailsOf, Action<DrawRequest> draw)
    {
        int[] open = areas;
        int drawn = 0;
        int target = MayStop ? Math.Min(firstStage, options.Permutations) : options.Permutations;
        while (open.Length > 0)
        {
            draw(new(open, drawn, target - drawn));
            drawn = target;
            if (drawn == options.Permutations)
                return;
            target = (int)Math.Min((drawn + 1L) * Growth - 1, options.Permutations);
            open = StillOpen(areas, open, tailsOf);
        }
    }

    /// <summary>Runs the stages for a test that draws each area on its own.</summary>
    /// <param name="areas">The areas to test.</param>
    /// <param name="tailsOf">An area's tails so far, as its p-value is taken from them.</param>
    /// <param name="createDrawer">Makes one thread's drawer.</param>
    public void RunByArea(int[] areas, Func<int, Tails> tailsOf, Func<IAreaDrawer> createDrawer)
    {
        void DrawArea(IAreaDrawer drawer, int area, DrawRequest request)
        {
            drawer.Load(area);
            var rng = new Rng(options.Seed, RandomStream.Neighborhoods, ((long)request.First << 32) | (uint)area);
            int end = request.First + request.Draws;
            while (Draws[area] < end && !IsSettled(area))
            {
                DrawnRound round = drawer.Draw(area, ref rng, end - Draws[area]);
                Counts.AtLeast[area] += round.AtLeast;
                Counts.AtMost[area] += round.AtMost;
                Draws[area] += round.Draws;
            }
        }
        void DrawStage(DrawRequest request)
        {
            // Later stages have few areas with many draws each.
            int[][] tasks = [.. request.Areas.Chunk(request.First == 0 ? AreasPerTask : 1)];
            Work.For(
                tasks.Length,
                options,
                createDrawer,
                (drawer, task) => Array.ForEach(tasks[task], area => DrawArea(drawer, area, request))
            );
        }
        Run(areas, TestOptions.DefaultPermutations, tailsOf, DrawStage);
    }

    /// <summary>Areas deep in a tail never settle, so those that pass the adjustment with room to spare stop too.</summary>
    private int[] StillOpen(int[] areas, int[] open, Func<int, Tails> tailsOf)
    {
        double[] p = new double[Draws.Length];
        Array.Fill(p, double.NaN);
        foreach (int area in areas)
            p[area] = tailsOf(area).P(options.Alternative);
        double[] adjusted = MultipleTesting.AdjustPresent(p, options.Adjustment);

        // A one-sided p of a half or more belongs to an area in the other tail.
        return Array.FindAll(open, area => !IsSettled(area) && adjusted[area] >= options.StrictestLevel / 2 && p[area] < 0.5);
    }
}
