using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Checks of a caller's arguments, for use within expressions.</summary>
internal static class Require
{
    public static T NotNull<T>([NotNull] T? argument, [CallerArgumentExpression(nameof(argument))] string? name = null)
        where T : class => argument ?? throw new ArgumentNullException(name);

    /// <summary>A position among so many.</summary>
    public static int Index(int index, int count, [CallerArgumentExpression(nameof(index))] string? name = null) =>
        (uint)index < count
            ? index
            : throw new ArgumentOutOfRangeException(name, index, Invariant($"A position is from 0 to {count - 1}."));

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
}
