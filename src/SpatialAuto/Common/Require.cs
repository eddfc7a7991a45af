using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Checks of a caller's arguments, for use within expressions.</summary>
internal static class Require
{
    public static T NotNull<T>([NotNull] T? argument, [CallerArgumentExpression(nameof(argument))] string? name = null)
        where T : class => argument ?? throw new ArgumentNullException(name);

    /// <summary>A position among so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index(int index, int count, [CallerArgumentExpression(nameof(index))] string? name = null)
    {
        if ((uint)index >= (uint)count)
            ThrowOutOfRange(index, count, name);
        return index;
    }

    public static void Indices(ReadOnlySpan<int> indices, int count, [CallerArgumentExpression(nameof(indices))] string? name = null)
    {
        foreach (int index in indices)
            Index(index, count, name);
    }

    /// <summary>A copy that neither the caller nor a later reader can change.</summary>
    public static IReadOnlyList<T> Frozen<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string? name = null)
    {
        T[] copy = [.. NotNull(items, name)];
        return Array.TrueForAll(copy, item => item is not null)
            ? new FrozenList<T>(copy)
            : throw new ArgumentException("An item is null.", name);
    }

    // Apart from the check, so that hot loops inline only that.
    [DoesNotReturn]
    private static void ThrowOutOfRange(int index, int count, string? name) =>
        throw new ArgumentOutOfRangeException(name, index, Invariant($"A position is from 0 to {count - 1}."));
}
