using System.Runtime.ExceptionServices;

namespace SpatialAuto.Numerics;

/// <summary>Parallel loops with cancellation, progress and unwrapped exceptions.</summary>
internal static class Work
{
    private const int MostThreads = 256;

    public static void For(int count, RunOptions? options, Action<int> body) => For(count, options, () => 0, (_, index) => body(index));

    /// <summary>Does independent jobs at the same time, threads allowing.</summary>
    public static void Beside(RunOptions? options, params Action[] jobs) =>
        For(jobs.Length, (options ?? new()) with { Progress = null }, job => jobs[job]());

    /// <summary>Calls the body on consecutive ranges [start, end) whose limits do not depend on the thread count.</summary>
    public static void ForRanges(int count, int size, RunOptions? options, Action<int, int> body) =>
        For((count + size - 1) / size, options, range => body(range * size, (int)Math.Min(count, (range + 1L) * size)));

    /// <summary>Gives each thread its own state, and returns the states for the caller to merge.</summary>
    public static TState[] For<TState>(int count, RunOptions? options, Func<TState> createState, Action<TState, int> body)
    {
        var loop = new Loop<TState>(count, options ?? new(), createState, body);
        return loop.Run();
    }

    /// <summary>
    /// The calling thread works through the indices, and pool threads help as they become free. It waits only for those that did
    /// come, so a busy pool or a loop within a loop cannot stall it.
    /// </summary>
    private sealed class Loop<TState>(int count, RunOptions options, Func<TState> createState, Action<TState, int> body)
    {
        private readonly List<TState> states = [];
        private int next;
        private int finished;
        private int working;
        private bool isClosed;
        private int failedIndex = int.MaxValue;
        private volatile ExceptionDispatchInfo? failure;

        public TState[] Run()
        {
            int helpers = Math.Min(count, Math.Min(options.Threads, MostThreads)) - 1;
            for (int helper = 0; helper < helpers; helper++)
                ThreadPool.QueueUserWorkItem(_ => Help());
            TakeIndices();
            lock (states)
            {
                isClosed = true;
                while (working > 0)
                    Monitor.Wait(states);
            }
            failure?.Throw();
            return [.. states];
        }

        private void Help()
        {
            lock (states)
            {
                if (isClosed || Volatile.Read(ref next) >= count)
                    return;
                working++;
            }
            TakeIndices();
            lock (states)
            {
                working--;
                Monitor.Pulse(states);
            }
        }

        private void TakeIndices()
        {
            int index = -1;
            try
            {
                TState state = createState();
                lock (states)
                    states.Add(state);
                while (failure is null)
                {
                    index = Interlocked.Increment(ref next) - 1;
                    if (index >= count)
                        return;
                    options.CancellationToken.ThrowIfCancellationRequested();
                    body(state, index);
                    options.Progress?.Report((double)Interlocked.Increment(ref finished) / count);
                }
            }
            catch (Exception error)
            {
                lock (states)
                {
                    // The earliest failure wins, so that the message is the one a single thread would give.
                    if (index < failedIndex)
                    {
                        failedIndex = index;
                        failure = ExceptionDispatchInfo.Capture(error);
                    }
                }
            }
        }
    }
}
