using System.Runtime.ExceptionServices;

namespace SpatialAuto.Numerics;

/// <summary>Parallel loops with cancellation, progress and unwrapped exceptions.</summary>
internal static class Work
{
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
        options ??= new();
        var states = new TState[Math.Clamp(count, 1, Math.Min(options.Threads, 256))];
        int next = 0;
        int finished = 0;
        int failedIndex = int.MaxValue;
        ExceptionDispatchInfo? failure = null;

        void Run(int worker)
        {
            int index = -1;
            try
            {
                states[worker] = createState();
                while (Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next) - 1) < count)
                {
                    options.CancellationToken.ThrowIfCancellationRequested();
                    body(states[worker], index);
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

        var helpers = new Thread[states.Length - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            int worker = i + 1;
            helpers[i] = new Thread(() => Run(worker)) { IsBackground = true };
            helpers[i].Start();
        }
        Run(0);
        foreach (Thread helper in helpers)
            helper.Join();
        failure?.Throw();
        return states;
    }
}
