using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Measures rings, valid or not.</summary>
internal static class Rings
{
    /// <summary>Positive for a counterclockwise ring.</summary>
    [MethodImpl(Kernel.Hot)]
    public static double SignedArea(ReadOnlySpan<Vertex> ring)
    {
        double twice = 0;
        for (int i = 2; i < ring.Length; i++)
            twice += Cross(ring[0], ring[i - 1], ring[i]);
        return twice / 2;
    }

    /// <summary>Twice the signed area of a triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Cross(Vertex origin, Vertex a, Vertex b) =>
        (a.X - origin.X) * (b.Y - origin.Y) - (a.Y - origin.Y) * (b.X - origin.X);

    /// <summary>Orders rings as shells, each followed by its holes. A ring directly inside a shell is a hole.</summary>
    public static (Vertex[] Ring, bool IsHole)[] Nest(Vertex[][] rings)
    {
        double[] sizes = Array.ConvertAll(rings, ring => Math.Abs(SignedArea(ring)));
        Box[] boxes = Array.ConvertAll(rings, ring => Box.Around(ring));
        var index = new BoxIndex(boxes);
        int[] shellOf = Vectors.Range(rings.Length);
        List<int> candidates = [];
        foreach (int ring in RadixSort.Order(Array.ConvertAll(sizes, size => -size)))
        {
            int parent = -1;
            index.Find(boxes[ring], candidates);
            foreach (int other in candidates)
            {
                bool closer = sizes[other] > sizes[ring] && (parent < 0 || sizes[other] < sizes[parent]);
                if (closer && boxes[other].Contains(boxes[ring]) && Encloses(rings[other], rings[ring]))
                    parent = other;
            }
            if (parent >= 0 && shellOf[parent] == parent)
                shellOf[ring] = parent;
        }
        double[] keys = new double[rings.Length];
        for (int ring = 0; ring < keys.Length; ring++)
            keys[ring] = shellOf[ring] + (shellOf[ring] == ring ? 0 : 0.5);
        return Array.ConvertAll(RadixSort.Order(keys), ring => (rings[ring], shellOf[ring] != ring));
    }

    /// <summary>A hole may touch its shell, so the midpoints of several edges vote.</summary>
    private static bool Encloses(Vertex[] outer, Vertex[] inner)
    {
        int votes = 0;
        int samples = Math.Min(5, inner.Length);
        for (int sample = 0; sample < samples; sample++)
        {
            int i = (int)((long)sample * (inner.Length - 1) / samples);
            Vertex a = inner[i];
            Vertex b = inner[(i + 1) % inner.Length];
            votes += Contains(outer, new((a.X + b.X) / 2, (a.Y + b.Y) / 2)) ? 1 : -1;
        }
        return votes > 0;
    }

    public static bool Contains(ReadOnlySpan<Vertex> ring, Vertex point)
    {
        bool inside = false;
        Vertex a = ring[^1];
        foreach (Vertex b in ring)
        {
            // Count the edges that a ray to the east crosses: those that pass the point's height with it on their western side.
            bool rises = a.Y <= point.Y && b.Y > point.Y;
            bool falls = a.Y > point.Y && b.Y <= point.Y;
            if ((rises || falls) && rises == (Cross(a, b, point) > 0))
                inside = !inside;
            a = b;
        }
        return inside;
    }
}
