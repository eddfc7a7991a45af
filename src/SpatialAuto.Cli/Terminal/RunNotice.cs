namespace SpatialAuto.Cli;

/// <summary>The methods of a command that has no paragraph of its own, for the file of notices.</summary>
internal sealed record RunNotice(string Command, string Version, int? Areas, string? Weights) : IDiagnostic
{
    public string Code => "methods";

    public IReadOnlyDictionary<string, object> Facts
    {
        get
        {
            Dictionary<string, object> facts = new() { ["version"] = Version, ["command"] = Command };
            if (Areas is { } count)
                facts["count"] = count;
            if (Weights is not null)
                facts["weights"] = Weights;
            return facts;
        }
    }

    public IReadOnlyList<SettingReference> Settings => [];

    public string Reword(Func<SettingReference, string> name) => $"The command was `{Command}`. The software was SpatialAuto {Version}.";
}
