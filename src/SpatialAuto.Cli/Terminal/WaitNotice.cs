namespace SpatialAuto.Cli;

/// <summary>An estimate of a wait, for the file of notices.</summary>
internal sealed record WaitNotice(string Sentence, double Seconds) : IDiagnostic
{
    public string Code => "long-wait";

    public IReadOnlyDictionary<string, object> Facts => new Dictionary<string, object> { ["seconds"] = Math.Round(Seconds) };

    public IReadOnlyList<SettingReference> Settings => [];

    public string Reword(Func<SettingReference, string> name) => Sentence;
}
