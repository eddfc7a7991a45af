namespace SpatialAuto.Cli;

/// <summary>A notice with the group and the variable that it is about.</summary>
internal sealed record Said(string? Group, string? Variable, Notice Notice)
{
    public string Context => Group is null ? "" : $"{Group}: ";
}

/// <summary>Gathers the notices that recur for variable after variable, or group after group, so that each sort is shown once.</summary>
internal sealed class RepeatedNotices
{
    private const int OthersNamed = 3;

    private readonly OrderedDictionary<Sort, List<(string Subject, Notice Worded)>> sorts = [];

    /// <summary>False for a notice about the run as a whole, which is to be shown at once.</summary>
    public bool TryHold(Said said, Notice worded)
    {
        (_, string? variable, Notice notice) = said;
        string context = said.Context;
        if (variable is null && context.Length == 0)
            return false;
        var sort = new Sort(
            notice.Code,
            notice.IsWarning,
            notice.Facts.GetValueOrDefault("test") as string,
            notice.Facts.GetValueOrDefault("kind") as string,
            string.Join(' ', notice.Settings.Select(setting => setting.Property)),
            variable is null ? notice.Message : null
        );
        sorts.TryAdd(sort, []);
        sorts[sort].Add(($"{context}{variable}".TrimEnd(':', ' '), worded));
        return true;
    }

    public IEnumerable<string> Lines() => sorts.Values.Select(Line);

    private static string Line(List<(string Subject, Notice Worded)> notices)
    {
        if (notices.Count == 1)
            return notices[0].Worded.ToString();
        string others = string.Join(", ", notices.Skip(1).Take(OthersNamed).Select(notice => notice.Subject));
        string rest = notices.Count - 1 > OthersNamed ? " and others" : "";
        return FormattableString.Invariant(
            $"{notices[0].Worded} [{notices.Count:N0} like this: also for {others}{rest}. --notices has each.]"
        );
    }

    /// <summary>Notices are of one sort if they agree in all of this. Only those about no variable must agree in their text.</summary>
    private sealed record Sort(string Code, bool IsWarning, string? Test, string? Kind, string Remedies, string? Text);
}
