namespace SpatialAuto;

/// <summary>Decides which areas lie inside, from their own gains and their neighbors. A precise area decides for itself, and a noisy one follows.</summary>
internal static class SpotBeliefs
{
    private const int Rounds = 50;
    private const int AreasPerTask = 16_384;

    // What a neighbor that is surely inside adds to an area's log odds. Past so many neighbors, they share the pull of that many.
    private const double Pull = 0.4;
    private const double MostPulling = 6;

    /// <summary>The areas that are more likely inside than not, starting from the given ones.</summary>
    public static int[] Inside(double[] gains, IEnumerable<int> start, SpatialWeights links, RunOptions options)
    {
        // A belief b is kept as 2b − 1, which is what it pulls with.
        double[] leanings = Vectors.Filled(gains.Length, -1);
        foreach (int area in start)
            leanings[area] = 1;
        double[] next = new double[gains.Length];
        void Update(int first, int end)
        {
            for (int area = first; area < end; area++)
            {
                double sum = 0;
                foreach (int neighbor in links.NeighborsOf(area))
                    sum += leanings[neighbor];
                double logOdds = gains[area] + Pull * sum * MostPulling / Math.Max(MostPulling, links.Degree(area));

                // Moving only halfway keeps neighbors from flipping each other back and forth.
                next[area] = (leanings[area] + Math.Tanh(logOdds / 2)) / 2;
            }
        }
        for (int round = 0; round < Rounds; round++)
        {
            Work.ForRanges(gains.Length, AreasPerTask, options with { Progress = null }, Update);
            (leanings, next) = (next, leanings);
        }
        return Vectors.Where(gains.Length, area => leanings[area] > 0);
    }
}
