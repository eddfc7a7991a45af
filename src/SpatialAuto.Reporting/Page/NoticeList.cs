using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>A panel's notices, with areas called by name and files without their folders. Only those that bear on the conclusion stay open.</summary>
internal sealed class NoticeList
{
    // Past this share of untested areas, what was left out bears on the conclusion.
    private const double FewLeftOut = 0.1;

    private static readonly string[] AboutLeftOut =
    [
        Labels.Of(Code.Islands),
        Labels.Of(Code.MissingValues),
        Labels.Of(Code.RecordsLeftOut),
    ];

    private readonly ILookup<bool, Notice> byWeight;
    private readonly int untested;

    public NoticeList(IEnumerable<Notice> notices, ReportPanel panel)
    {
        StudySample sample = panel.Report.Sample;
        Dictionary<string, string> names = sample.Ids.Zip(panel.Labels ?? []).DistinctBy(pair => pair.First).ToDictionary();
        untested = sample.Ids.Count - sample.Areas.Length;
        bool IsRoutine(Notice notice) =>
            !notice.IsWarning || (AboutLeftOut.Contains(notice.Code) && untested <= FewLeftOut * sample.Ids.Count);

        byWeight = notices
            .Distinct()
            .Select(notice => WithoutFolder(notice.WithAreaNames(names), notices))
            .OrderBy(notice => !notice.IsWarning)
            .ToLookup(notice => !IsRoutine(notice));
    }

    public string Warnings() => byWeight.Contains(true) ? List(byWeight[true]) : "";

    public string Notes()
    {
        string leftOut = untested > 0 ? $"; {Phrase.Count(untested, "area")} without a local test" : "";
        return byWeight.Contains(false)
            ? $"<details><summary>{Phrase.Count(byWeight[false].Count(), "note")} on the data and the test{leftOut}</summary>{List(byWeight[false])}</details>"
            : "";
    }

    private static string? FileOf(Notice notice) => notice.Facts.GetValueOrDefault("file") as string;

    /// <summary>Two files of one name keep their folders.</summary>
    private static Notice WithoutFolder(Notice notice, IEnumerable<Notice> all) =>
        FileOf(notice) is { Length: > 0 } path
        && !all.Select(FileOf).Any(other => other != path && Path.GetFileName(other) == Path.GetFileName(path))
            ? notice with
            {
                Message = notice.Message.Replace(path, Path.GetFileName(path), StringComparison.Ordinal),
            }
            : notice;

    private static string List(IEnumerable<Notice> notices) => $"<ul class=\"notices\">{string.Concat(notices.Select(Item))}</ul>";

    private static string Item(Notice notice) =>
        $"<li class=\"{(notice.IsWarning ? "warning" : "note")}\"><b>{(notice.IsWarning ? "Warning" : "Note")}</b> {Escape(notice.Message)}</li>";
}
