using System.Buffers;
using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// Finds touching areas. Equal vertices are matched by hashing, which on a clean map finds every neighbor. Pairs that it leaves
/// unlinked (T-junctions, slivers, overlaps) go on to the geometric tests of <see cref="BoundaryChains"/>.
/// </summary>
internal sealed class BorderMatcher
{
    private readonly ShapeList shapes;
    private readonly bool rook;

    // For each vertex: its area, and the next vertex at the same place, in a cycle. A ring's closing vertex takes no part.
    private readonly int[] owner;
    private readonly int[] twin;

    private BorderMatcher(ShapeList shapes, bool rook)
    {
        this.shapes = shapes;
        this.rook = rook;
        owner = new int[shapes.VertexCount];
        twin = new int[shapes.VertexCount];
    }

    public static SpatialWeights Match(ShapeList shapes, bool rook, double snap, RunOptions? options)
    {
        InvalidOptionException.ThrowUnless(
            snap >= 0 && double.IsFinite(snap),
            Code.InvalidOption,
            $"The snap distance must be zero or more."
        );
        if (shapes.HasPoints)
        {
            throw new SpatialDataException(
                Code.UnsuitableShapes,
                $"Queen and rook weights need polygons, and this map has points. Use {Setting.Rule} knn:K or band:D."
            );
        }

        if (shapes.HasLines)
            return LineMatcher.Match(shapes, rook, snap, options);
        var matcher = new BorderMatcher(shapes, rook);

        // The index of chains is built on one thread, and so is most of the hashing, so the two run side by side.
        var index = new Lazy<BoundaryChains>(() => new(shapes));
        Work.Beside(options, () => matcher.ChainEqualVertices(options), () => _ = index.Value);

        // In the order of their places, one area's search leaves in the cache the vertices that the next one needs.
        BoundaryChains chains = index.Value;
        SpatialWeights exact = NeighborRows.Collect(
            chains.AreasByPlace(),
            options,
            () => matcher.FindNeighbors,
            areas => matcher.Preload(areas)
        );

        double tolerance = snap + chains.Rounding;

        // Snapped corners overlap by up to twice the tolerance, which is not a shared stretch.
        bool Touches(Contact contact) => rook ? contact.Shared > 2 * tolerance : contact.Gap <= tolerance;
        Dictionary<AreaPair, Contact> contacts = chains.Contacts(exact, tolerance, options);
        if (contacts.Count == 0)
            return exact;
        if (options is not null)
            HairlineGaps.Warn(contacts, Touches, chains.Widths, tolerance, options);
        List<Link> more = [];
        foreach ((AreaPair pair, Contact contact) in contacts)
        {
            if (Touches(contact))
                more.AddRange([new(pair.Low, pair.High), new(pair.High, pair.Low)]);
        }
        return more.Count == 0 ? exact : NeighborRows.Merge(exact, more);
    }

    private void ChainEqualVertices(RunOptions? options)
    {
        // The hash's top bits deal the vertices into buckets whose tables fit in the cache.
        int bucketBits = System.Numerics.BitOperations.Log2((uint)(owner.Length >> 14) + 1);
        int[] starts = new int[(1 << bucketBits) + 1];
        HashVertices(bucketBits, starts);
        for (int bucket = 1; bucket < starts.Length; bucket++)
            starts[bucket] += starts[bucket - 1];
        long[] entries = DealVertices(bucketBits, [.. starts]);
        Work.For(starts.Length - 1, options, bucket => ChainBucket(entries.AsSpan(starts[bucket]..starts[bucket + 1])));
    }

    /// <summary>Leaves each vertex's hash in <see cref="twin"/> for now, and counts the buckets.</summary>
    [MethodImpl(Kernel.Hot)]
    private void HashVertices(int bucketBits, int[] counts)
    {
        Array.Fill(owner, -1);
        for (int area = 0; area < shapes.Count; area++)
        {
            for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
            {
                for (int i = shapes.RingStarts[ring]; i < shapes.RingStarts[ring + 1] - 1; i++)
                {
                    // Adding zero turns −0 into +0.
                    (double x, double y) = shapes.Vertices[i];
                    ulong hash = BitConverter.DoubleToUInt64Bits(x + 0.0);
                    hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15 + BitConverter.DoubleToUInt64Bits(y + 0.0);
                    hash = ((hash ^ (hash >> 32)) * 0xBF58476D1CE4E5B9) >> 32;
                    owner[i] = area;
                    twin[i] = (int)hash;
                    counts[(hash >> (32 - bucketBits)) + 1]++;
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private long[] DealVertices(int bucketBits, int[] next)
    {
        long[] entries = GC.AllocateUninitializedArray<long>(next[^1]);
        for (int i = 0; i < owner.Length; i++)
        {
            if (owner[i] >= 0)
                entries[next[(ulong)(uint)twin[i] >> (32 - bucketBits)]++] = ((long)twin[i] << 32) | (uint)i;
        }

        return entries;
    }

    /// <summary>Chains vertices with equal hashes. The rare false twin is told apart when the chain is read.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ChainBucket(ReadOnlySpan<long> entries)
    {
        int mask = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)entries.Length * 3 / 2 + 1) - 1;
        int[] table = ArrayPool<int>.Shared.Rent(mask + 1 + entries.Length);
        Span<int> firsts = table.AsSpan(0, mask + 1);
        Span<int> next = table.AsSpan(mask + 1, entries.Length);
        firsts.Fill(-1);
        for (int i = 0; i < entries.Length; i++)
        {
            long hash = entries[i] >> 32;
            int slot = (int)hash & mask;
            while (firsts[slot] >= 0 && entries[firsts[slot]] >> 32 != hash)
                slot = (slot + 1) & mask;
            if (firsts[slot] < 0)
                firsts[slot] = i;

            // The vertex joins the cycle right after its first, which a new one is itself.
            next[i] = next[firsts[slot]];
            next[firsts[slot]] = i;
        }
        for (int i = 0; i < entries.Length; i++)
            twin[(int)entries[i]] = (int)entries[next[i]];
        ArrayPool<int>.Shared.Return(table);
    }

    /// <summary>
    /// Brings the areas' vertices into the cache. These reads do not wait for each other, as those of a search do. The sum only keeps
    /// the compiler from dropping them.
    /// </summary>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private double Preload(ReadOnlySpan<int> areas)
    {
        double sum = 0;
        foreach (int area in areas)
        {
            int first = shapes.RingStarts[shapes.AreaStarts[area]];
            int last = shapes.RingStarts[shapes.AreaStarts[area + 1]] - 1;
            if (last < first)
                continue;
            sum += owner[first] + twin[first] + owner[last] + twin[last];
            sum += shapes.Vertices[first].X + shapes.Vertices[(first + last) / 2].X + shapes.Vertices[last].X;
        }
        return sum;
    }

    /// <summary>The edge into a vertex is shared when the edge out of one of its twins leads back to where it came from.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FindNeighbors(int area, List<int> found)
    {
        Vertex[] vertices = shapes.Vertices;
        for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
        {
            int end = shapes.RingStarts[ring + 1] - 1;
            int start = shapes.RingStarts[ring];
            for (int i = start; i < end; i++)
            {
                Vertex here = vertices[i];
                Vertex behind = vertices[i == start ? end - 1 : i - 1];
                for (int other = twin[i]; other != i; other = twin[other])
                {
                    if (owner[other] == area || !Same(vertices[other], here))
                        continue;

                    if (!rook || (Same(vertices[other + 1], behind) && !Same(here, behind)))
                        found.Add(owner[other]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Same(Vertex a, Vertex b) => a.X == b.X & a.Y == b.Y;
}
