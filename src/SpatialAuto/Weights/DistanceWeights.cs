namespace SpatialAuto;

/// <summary>Weights from the distances in a <see cref="Space"/>.</summary>
public static class DistanceWeights
{
    // So that 0.1 + 0.2 lies within a band of 0.3.
    private const double BandSlack = 1 + 1e-12;

    /// <summary>
    /// Links each area to its k nearest. Ties go to the earlier area. But if any areas share a place, each area is linked to all that are
    /// as near as its k-th, since the order of the rows would otherwise choose among them.
    /// </summary>
    /// <exception cref="SpatialDataException">There are not more than k areas, or too many share a place.</exception>
    public static SpatialWeights NearestNeighbors(Space space, int k, RunOptions? options = null)
    {
        SpatialWeights nearest = ExactlyNearest(space, k, options);
        long linksWithinPlaces = LinksWithinPlaces(space, nearest);
        if (linksWithinPlaces == 0)
            return nearest;
        Limits.CheckLinks(linksWithinPlaces, $"Merge the points that lie at one place.");
        void Find(int area, List<int> found)
        {
            double reach = 0;
            foreach (int neighbor in nearest.NeighborsOf(area))
                reach = Math.Max(reach, space.Distance(area, neighbor));
            FindInRing(space, area, double.NegativeInfinity, reach, found);
        }
        return NeighborRows.Collect(space.SearchOrder(), options, () => Find);
    }

    private static SpatialWeights ExactlyNearest(Space space, int k, RunOptions? options)
    {
        ArgumentNullException.ThrowIfNull(space);
        InvalidOptionException.ThrowUnless(k >= 1, Code.InvalidOption, $"The number of nearest neighbors must be at least 1.");
        if (k >= space.Count)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"{k} nearest neighbors need more than {k} areas, and there are {space.Count}. Use a smaller k."
            );
        }

        Limits.CheckLinks((long)k * space.Count, $"Use a smaller k.");
        return NeighborRows.Collect(space.SearchOrder(), options, () => space.NearestFinder(k));
    }

    /// <summary>Links areas that are at most the given distance apart.</summary>
    public static SpatialWeights Band(Space space, double distance, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        return Ring(space, double.NegativeInfinity, distance, options);
    }

    /// <summary>The smallest band that gives every area a neighbor.</summary>
    /// <exception cref="SpatialDataException">There are fewer than two areas.</exception>
    public static double SmallestBandWithoutIslands(Space space, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        return ExactlyNearest(space, 1, options).Links.Max(link => space.Distance(link.From, link.To));
    }

    /// <summary>Weights of distance^−power, for all pairs or those within the cutoff.</summary>
    /// <exception cref="SpatialDataException">Two areas are at one place, or all pairs are too many.</exception>
    public static SpatialWeights Inverse(Space space, double power, double? cutoff = null, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        return Decay(space, power, cutoff, options, distance => power == 2 ? 1 / (distance * distance) : Math.Pow(distance, -power));
    }

    /// <summary>Weights of exp(−distance / bandwidth), for all pairs or those within the cutoff.</summary>
    /// <exception cref="SpatialDataException">All pairs are too many.</exception>
    public static SpatialWeights Exponential(Space space, double bandwidth, double? cutoff = null, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        return Decay(space, bandwidth, cutoff, options, distance => Math.Exp(-distance / bandwidth));
    }

    /// <summary>Weights of exp(−(distance / bandwidth)² / 2), for all pairs or those within the cutoff.</summary>
    /// <exception cref="SpatialDataException">All pairs are too many.</exception>
    public static SpatialWeights Gaussian(Space space, double bandwidth, double? cutoff = null, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        return Decay(space, bandwidth, cutoff, options, distance => Math.Exp(-distance / bandwidth * (distance / bandwidth) / 2));
    }

    /// <summary>The adaptive kernel (1 − (distance / h)²)² on the k nearest, where h is the distance to the next one.</summary>
    /// <exception cref="SpatialDataException">There are not more than k + 1 areas.</exception>
    public static SpatialWeights Bisquare(Space space, int k, RunOptions? options = null)
    {
        InvalidOptionException.ThrowUnless(
            k is >= 1 and < int.MaxValue,
            Code.InvalidOption,
            $"The number of nearest neighbors must be at least 1."
        );
        SpatialWeights nearest = NearestNeighbors(space, k + 1, options);
        double[] reach = new double[space.Count];
        foreach (Link link in nearest.Links)
            reach[link.From] = Math.Max(reach[link.From], space.Distance(link.From, link.To));
        double WeightOf(Link link)
        {
            double share = reach[link.From] == 0 ? 0 : space.Distance(link.From, link.To) / reach[link.From];

            // An area as far as the next one has no weight, whatever the rounding.
            return share * BandSlack >= 1 ? 0 : Math.Pow(1 - share * share, 2);
        }
        return SpatialWeights.FromLinks(space.Count, nearest.Links.Select(link => link with { Weight = WeightOf(link) }));
    }

    /// <summary>Links areas whose distance lies in (from, to].</summary>
    internal static SpatialWeights Ring(Space space, double from, double to, RunOptions? options)
    {
        InvalidOptionException.ThrowUnless(to >= 0, Code.InvalidOption, $"A band or cutoff must be a distance of zero or more.");
        void Find(int area, List<int> found) => FindInRing(space, area, from, to, found);

        // A few rows show whether the whole would fit, before its memory is taken.
        List<int> sample = [];
        int rows = Math.Min(space.Count, 16);
        for (int row = 0; row < rows; row++)
            Find((int)((long)row * space.Count / rows), sample);
        Limits.CheckLinks((long)sample.Count * space.Count / Math.Max(1, rows), $"Give a smaller band or {Setting.Cutoff}.");
        return NeighborRows.Collect(space.SearchOrder(), options, () => Find);
    }

    private static void FindInRing(Space space, int area, double from, double to, List<int> found)
    {
        int kept = found.Count;
        space.FindWithin(area, to * BandSlack, found);
        for (int i = kept; i < found.Count; i++)
        {
            double distance = space.Distance(area, found[i]);
            if (distance > from * BandSlack && distance <= to * BandSlack)
                found[kept++] = found[i];
        }
        found.RemoveRange(kept, found.Count - kept);
    }

    /// <summary>Ties go to the earlier area, so every later area at a place has the place's first among its nearest.</summary>
    private static long LinksWithinPlaces(Space space, SpatialWeights nearest)
    {
        int[] followers = new int[space.Count];
        for (int area = 0; area < followers.Length; area++)
        {
            foreach (int neighbor in nearest.NeighborsOf(area))
            {
                if (neighbor > area)
                    break;
                if (!space.AreAtOnePlace(area, neighbor))
                    continue;
                followers[neighbor]++;
                break;
            }
        }
        return followers.Sum(count => count * (count + 1L));
    }

    private static SpatialWeights Decay(Space space, double parameter, double? cutoff, RunOptions? options, Func<double, double> decay)
    {
        InvalidOptionException.ThrowUnless(
            parameter > 0 && double.IsFinite(parameter),
            Code.InvalidOption,
            $"A decay's power or bandwidth must be positive."
        );
        if (cutoff is null)
            Limits.CheckLinks((long)space.Count * (space.Count - 1), $"Give {Setting.Cutoff} D to stop the decay at distance D.");
        SpatialWeights band = Band(space, cutoff ?? double.PositiveInfinity, options);
        double[] values = new double[band.LinkCount];
        Work.ForRanges(
            space.Count,
            64,
            options,
            (start, end) =>
            {
                for (int area = start; area < end; area++)
                {
                    for (int k = band.Offsets[area]; k < band.Offsets[area + 1]; k++)
                    {
                        values[k] = decay(space.Distance(area, band.Columns[k]));
                        if (double.IsInfinity(values[k]))
                        {
                            throw new SpatialDataException(
                                Code.CoincidentPoints,
                                $"Inverse distance is infinite for points at one place; merge them or use another decay",
                                area,
                                band.Columns[k]
                            );
                        }
                    }
                }
            }
        );

        // A weight that underflows is no link.
        var weights = new SpatialWeights(band.Offsets, band.Columns, values);
        return values.Contains(0) ? SpatialWeights.FromLinks(space.Count, weights.Links) : weights;
    }
}
