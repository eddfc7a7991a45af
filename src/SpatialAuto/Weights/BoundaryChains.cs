using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>All boundaries, cut into short chains of edges and indexed, for geometric tests between areas that are not yet linked.</summary>
internal sealed class BoundaryChains
{
    /// <summary>A gap under this share of the smaller area's width is a flaw in the drawing, not a river.</summary>
    public const double Hair = 1e-3;

    // A vertex computed on a slanted line misses it by some units in the last place, more after a trip through text.
    private const double RelativeRounding = 2e-14;

    private const int EdgesPerChain = 16;
    private const int ChainsPerTask = 1024;

    private readonly ShapeList shapes;
    private readonly List<Chain> chains;
    private readonly Box[] boxes;
    private readonly BoxIndex index;

    // The area of each chain, in the index's order.
    private readonly int[] areaAt;

    [MethodImpl(Kernel.Hot)]
    public BoundaryChains(ShapeList shapes)
    {
        this.shapes = shapes;
        chains = new(shapes.Count);
        Widths = new double[shapes.Count];
        for (int area = 0; area < shapes.Count; area++)
        {
            double enclosed = 0;
            for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
            {
                enclosed += Rings.SignedArea(shapes.Ring(ring));
                int last = shapes.RingStarts[ring + 1] - 1;
                for (int first = shapes.RingStarts[ring]; first < last; first += EdgesPerChain)
                    chains.Add(new(area, first, Math.Min(last, first + EdgesPerChain)));
            }
            Widths[area] = Math.Sqrt(Math.Abs(enclosed));
        }

        boxes = new Box[chains.Count];
        Box all = Box.Empty;
        for (int i = 0; i < boxes.Length; i++)
        {
            boxes[i] = Box.Around(VerticesOf(chains[i]));
            all = all.Union(boxes[i]);
        }
        index = new(boxes);
        areaAt = new int[boxes.Length];
        for (int place = 0; place < areaAt.Length; place++)
            areaAt[place] = chains[index.ItemAt(place)].Area;
        Rounding = boxes.Length == 0 ? 0 : RelativeRounding * Vectors.MaxAbs([all.Left, all.Right, all.Bottom, all.Top]);
    }

    /// <summary>The side of a square as large as each area.</summary>
    public double[] Widths { get; }

    /// <summary>How far rounding can have moved a vertex.</summary>
    public double Rounding { get; }

    /// <summary>All areas, in an order in which near ones mostly follow each other.</summary>
    public int[] AreasByPlace()
    {
        int[] order = new int[shapes.Count];
        bool[] isPlaced = new bool[shapes.Count];
        int next = 0;
        for (int place = 0; place < chains.Count + shapes.Count && next < order.Length; place++)
        {
            // Areas with no boundary come last.
            int area = place < chains.Count ? areaAt[place] : place - chains.Count;
            if (!isPlaced[area])
                order[next++] = area;
            isPlaced[area] = true;
        }
        return order;
    }

    /// <summary>The pairs of areas, the lower first, that are not linked but come within the tolerance or a hair of each other.</summary>
    public Dictionary<AreaPair, Contact> Contacts(SpatialWeights known, double tolerance, RunOptions? options)
    {
        var parts = new Dictionary<AreaPair, Contact>[(chains.Count + ChainsPerTask - 1) / ChainsPerTask];
        Work.For(
            parts.Length,
            options,
            () => new Scratch(new Box[Math.Min(chains.Count, ChainsPerTask)], []),
            (scratch, task) => parts[task] = ContactsOf(task * ChainsPerTask, known, tolerance, scratch)
        );

        // Merged in the order of the tasks, so that the sums do not depend on the threads.
        Dictionary<AreaPair, Contact> contacts = [];
        foreach (Dictionary<AreaPair, Contact> part in parts)
        {
            foreach ((AreaPair pair, Contact contact) in part)
            {
                if (!contacts.TryAdd(pair, contact))
                    contacts[pair].Add(contact);
            }
        }
        return contacts;
    }

    /// <summary>The least distance from an area's boundary to another's, or infinity if that is beyond the reach.</summary>
    public double GapAround(int area, double reach)
    {
        List<int> own = [];
        List<int> near = [];
        Dictionary<AreaPair, Contact> contacts = [];
        index.Find(Box.Around(shapes.VerticesOf(area)), own);
        foreach (int chain in own.Where(chain => chains[chain].Area == area))
        {
            index.Find(boxes[chain].Grown(reach), near);
            foreach (int other in near.Where(other => chains[other].Area != area))
                Compare(chain, other, reach, hair: 0, contacts);
        }
        return contacts.Values.Select(contact => contact.Gap).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    [MethodImpl(Kernel.Hot)]
    private Dictionary<AreaPair, Contact> ContactsOf(int start, SpatialWeights known, double tolerance, Scratch scratch)
    {
        int end = Math.Min(chains.Count, start + ChainsPerTask);

        // A pair's hair is the smaller of its two, so a search from either side finds it.
        Span<Box> queries = scratch.Queries.AsSpan(0, end - start);
        for (int place = start; place < end; place++)
            queries[place - start] = boxes[index.ItemAt(place)].Grown(Math.Max(tolerance, Hair * Widths[areaAt[place]]));
        index.FindLater(start, queries, scratch.Meetings);

        Dictionary<AreaPair, Contact> contacts = [];
        foreach (Meeting meeting in CollectionsMarshal.AsSpan(scratch.Meetings))
        {
            int area = areaAt[meeting.Place];
            int otherArea = areaAt[meeting.LaterPlace];
            if (area == otherArea || Links(known, area, otherArea))
                continue;
            int chain = index.ItemAt(meeting.Place);
            int other = index.ItemAt(meeting.LaterPlace);
            double hair = Hair * Math.Min(Widths[area], Widths[otherArea]);
            Compare(area < otherArea ? chain : other, area < otherArea ? other : chain, tolerance, hair, contacts);
        }
        return contacts;
    }

    /// <summary>A short row is compared as one vector, since the end of a loop over it would be mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Links(SpatialWeights known, int area, int other)
    {
        int start = known.Offsets[area];
        int length = known.Offsets[area + 1] - start;
        if (length > Vector512<int>.Count || start > known.LinkCount - Vector512<int>.Count)
            return known.HasLink(area, other);
        ulong matches = Vector512.Equals(Vector512.Create(known.Columns, start), Vector512.Create(other)).ExtractMostSignificantBits();
        return (matches & ((1UL << length) - 1)) != 0;
    }

    [MethodImpl(Kernel.Hot)]
    private void Compare(int chain, int other, double tolerance, double hair, Dictionary<AreaPair, Contact> contacts)
    {
        double reach = Math.Max(tolerance, hair);
        ReadOnlySpan<Vertex> first = VerticesOf(chains[chain]);
        ReadOnlySpan<Vertex> second = VerticesOf(chains[other]);
        for (int i = 1; i < first.Length; i++)
        {
            var edge = new Segment(first[i - 1], first[i]);
            Box around = edge.Box.Grown(reach);
            if (!around.Meets(boxes[other]) || edge.Start == edge.End)
                continue;
            for (int j = 1; j < second.Length; j++)
            {
                var otherEdge = new Segment(second[j - 1], second[j]);
                if (!around.Meets(otherEdge.Box) || otherEdge.Start == otherEdge.End)
                    continue;
                if (edge.IsClearOf(otherEdge, reach) || otherEdge.IsClearOf(edge, reach))
                    continue;
                double gap = edge.GapTo(otherEdge);
                if (!(gap <= reach))
                    continue;
                var pair = new AreaPair(chains[chain].Area, chains[other].Area);
                if (!contacts.TryGetValue(pair, out Contact? contact))
                    contacts[pair] = contact = new();
                contact.Gap = Math.Min(contact.Gap, gap);
                (double length, double widest) = edge.Beside(otherEdge);
                contact.Shared += widest <= tolerance ? length : 0;
                if (widest > hair)
                    continue;
                contact.Alongside += length;
                contact.WidestHair = Math.Max(contact.WidestHair, widest);
            }
        }
    }

    private ReadOnlySpan<Vertex> VerticesOf(Chain chain) => shapes.Vertices.AsSpan(chain.First, chain.Last - chain.First + 1);

    private readonly record struct Chain(int Area, int First, int Last);

    private sealed record Scratch(Box[] Queries, List<Meeting> Meetings);
}
