using System.Collections.Concurrent;

namespace SpatialAuto.IO;

/// <summary>Keeps a dataset's notices as it passes them on, so that a report can show them without being handed them.</summary>
internal sealed class NoticeRecord(Action<Notice>? listener)
{
    private readonly ConcurrentQueue<Notice> notices = new();

    /// <summary>Starts a record for work that has none.</summary>
    public static DatasetOptions Attach(DatasetOptions? options) =>
        (options ?? new()) with
        {
            OnNotice = new NoticeRecord(options?.OnNotice).Add,
        };

    /// <summary>The notices so far and to come of the work that these options run.</summary>
    public static IEnumerable<Notice> Of(RunOptions options) => (options.OnNotice?.Target as NoticeRecord)?.notices ?? [];

    private void Add(Notice notice)
    {
        notices.Enqueue(notice);
        listener?.Invoke(notice);
    }
}
