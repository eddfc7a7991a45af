namespace SpatialAuto.IO;

/// <summary>Lets a caller stop waiting for a reader at once. Parsers that others wrote, and sorts, cannot be stopped midway.</summary>
internal static class Interruptible
{
    /// <summary>Reads on a thread of its own, if the token can be cancelled. An abandoned reader ends at its next check.</summary>
    public static T Read<T>(Func<T> read, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!cancellation.CanBeCanceled)
            return read();
        Task<T> reading = Task.Factory.StartNew(read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([reading], cancellation);
        return reading.GetAwaiter().GetResult();
    }
}
