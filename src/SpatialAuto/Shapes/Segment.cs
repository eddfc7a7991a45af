using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>An edge of positive length.</summary>
internal readonly record struct Segment(Vertex Start, Vertex End)
{
    public Box Box
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            new(
                double.MinNative(Start.X, End.X),
                double.MinNative(Start.Y, End.Y),
                double.MaxNative(Start.X, End.X),
                double.MaxNative(Start.Y, End.Y)
            );
    }

    /// <summary>A quick test: whether another segment lies wholly on one side of this one's line, beyond the reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsClearOf(Segment other, double reach)
    {
        // A cross product is the distance from the line times the length, which is at most the sum of its two extents.
        double margin = 2 * reach * (Math.Abs(End.X - Start.X) + Math.Abs(End.Y - Start.Y));
        double first = Rings.Cross(Start, End, other.Start);
        double second = Rings.Cross(Start, End, other.End);
        return double.MinNative(first, second) > margin | double.MaxNative(first, second) < -margin;
    }

    /// <summary>The least distance between two segments.</summary>
    public double GapTo(Segment other)
    {
        // The boxes rule out collinear segments that rounding makes appear to straddle each other.
        if (Straddles(other) && other.Straddles(this) && Box.Meets(other.Box))
            return 0;
        return Math.Min(Math.Min(GapTo(other.Start), GapTo(other.End)), Math.Min(other.GapTo(Start), other.GapTo(End)));
    }

    /// <summary>The length over which another segment lies beside this one, and the widest gap between them on that stretch.</summary>
    public (double Length, double Gap) Beside(Segment other)
    {
        (double startAlong, double startAcross, double length) = Locate(other.Start);
        (double endAlong, double endAcross, _) = Locate(other.End);
        double from = Math.Max(0, Math.Min(startAlong, endAlong));
        double to = Math.Min(length, Math.Max(startAlong, endAlong));
        double GapAt(double along) => Math.Abs(startAcross + (endAcross - startAcross) * (along - startAlong) / (endAlong - startAlong));
        return to > from ? (to - from, Math.Max(GapAt(from), GapAt(to))) : (0, double.PositiveInfinity);
    }

    private bool Straddles(Segment other) => Rings.Cross(Start, End, other.Start) * Rings.Cross(Start, End, other.End) < 0;

    private double GapTo(Vertex point)
    {
        (double along, double across, double length) = Locate(point);
        double beyond = along - Math.Clamp(along, 0, length);
        return Math.Sqrt(beyond * beyond + across * across);
    }

    /// <summary>A point's coordinates along this segment and across it.</summary>
    private (double Along, double Across, double Length) Locate(Vertex point)
    {
        double dx = End.X - Start.X;
        double dy = End.Y - Start.Y;
        double length = Math.Sqrt(dx * dx + dy * dy);
        return (((point.X - Start.X) * dx + (point.Y - Start.Y) * dy) / length, Rings.Cross(Start, End, point) / length, length);
    }
}
