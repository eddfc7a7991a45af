using System.Runtime.CompilerServices;

namespace SpatialAuto;

internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public static Box Empty => new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public double Width => Right - Left;
    public double Height => Top - Bottom;

    [MethodImpl(Kernel.Hot)]
    public static Box Around(params ReadOnlySpan<Vertex> vertices)
    {
        (double left, double bottom, double right, double top) = Empty;
        foreach ((double x, double y) in vertices)
        {
            left = double.MinNative(left, x);
            right = double.MaxNative(right, x);
            bottom = double.MinNative(bottom, y);
            top = double.MaxNative(top, y);
        }
        return new(left, bottom, right, top);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Union(Box other) =>
        new(
            double.MinNative(Left, other.Left),
            double.MinNative(Bottom, other.Bottom),
            double.MaxNative(Right, other.Right),
            double.MaxNative(Top, other.Top)
        );

    public Box Grown(double margin) => new(Left - margin, Bottom - margin, Right + margin, Top + margin);

    // Both without short circuits, which would be mispredicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(Box other) => other.Left <= Right & other.Right >= Left & other.Bottom <= Top & other.Top >= Bottom;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(Box other) => other.Left >= Left & other.Right <= Right & other.Bottom >= Bottom & other.Top <= Top;
}
