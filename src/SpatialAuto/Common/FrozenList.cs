using System.Collections;

namespace SpatialAuto;

/// <summary>A read-only list that compares by its items, so that the records that hold one keep value equality.</summary>
internal sealed class FrozenList<T>(T[] items) : IReadOnlyList<T>
{
    public int Count => items.Length;

    public T this[int index] => items[Require.Index(index, items.Length)];

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is FrozenList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => items.Length;
}
