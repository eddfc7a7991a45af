namespace SpatialAuto;

/// <summary>A further test, run when it is first asked for. It follows from its owner's other members, so it takes no part in the owner's equality.</summary>
internal sealed class Deferred<T>
    where T : class
{
    private readonly Func<CancellationToken, T> get;
    private readonly Func<T?> peek;

    /// <summary>A run that is cancelled leaves nothing behind, and can be asked for again.</summary>
    public Deferred(Func<CancellationToken, T> run)
    {
        T? made = null;
        object turn = new();
        peek = () => Volatile.Read(ref made);
        get = token =>
        {
            lock (turn)
                return made ??= run(token);
        };
    }

    private Deferred(Func<CancellationToken, T> get, Func<T?> peek)
    {
        this.get = get;
        this.peek = peek;
    }

    /// <summary>The result if the test has run, and otherwise null.</summary>
    public T? Ready => peek();

    public T Get(CancellationToken token = default) => get(token);

    /// <summary>Something that is read off the result, and is ready when that is.</summary>
    public Deferred<TPart> Then<TPart>(Func<T, TPart> read)
        where TPart : class => new(token => read(Get(token)), () => Ready is { } ready ? read(ready) : null);

    public override bool Equals(object? obj) => obj is Deferred<T>;

    public override int GetHashCode() => 0;
}
