namespace SpatialAuto.Testing;

/// <summary>Skips where a program is not installed, and on Windows, whose programs have other names.</summary>
internal sealed class ProgramTheoryAttribute : TheoryAttribute
{
    public ProgramTheoryAttribute(string program)
    {
        Program = program;
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        bool isInstalled = !OperatingSystem.IsWindows() && folders.Any(folder => File.Exists(Path.Combine(folder, program)));
        Skip = isInstalled ? null : $"{program} is not on the PATH.";
    }

    public string Program { get; }
}
