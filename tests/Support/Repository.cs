namespace SpatialAuto.Testing;

/// <summary>Paths in the checkout, and in the folder of real data and reference results that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    public static bool OnCi => Environment.GetEnvironmentVariable("CI") == "true";

    public static string SharedSkipReason =>
        OnCi || Directory.Exists(Shared("data")) ? null : "The reference data in ../shared are absent.";

    public static string At(string path) => Path.Combine(Root, path);

    public static string Shared(string path) => Path.GetFullPath(Path.Combine(Root, "..", "shared", path));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "SpatialAuto.sln")) ? folder.FullName : FindRoot(folder.Parent);
}

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.SharedSkipReason;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.SharedSkipReason;
}

/// <summary>A folder that is removed after the test.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("spatialauto-").FullName;

    public string At(string name) => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
