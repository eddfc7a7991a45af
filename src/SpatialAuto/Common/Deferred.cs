namespace SpatialAuto;

/// <summary>A value computed on first use. It follows from its owner's other members, so it takes no part in the owner's equality.</summary>
internal sealed class Deferred<T>(Func<T> compute)
{
    private readonly Lazy<T> lazy = new(compute);

    public T Value => lazy.Value;

    public override bool Equals(object? obj) => obj is Deferred<T>;

    public override int GetHashCode() => 0;
}
