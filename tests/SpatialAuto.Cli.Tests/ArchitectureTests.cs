using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SpatialAuto.Cli.Tests;

/// <summary>Holds the code to docs/architecture.md. Folders are not namespaces, so the compiler is asked where each name is declared.</summary>
public partial class ArchitectureTests
{
    private static readonly string[] Libraries = ["SpatialAuto", "SpatialAuto.IO", "SpatialAuto.Reporting"];

    [Theory]
    [InlineData("SpatialAuto"), InlineData("SpatialAuto.IO"), InlineData("SpatialAuto.Reporting"), InlineData("SpatialAuto.Cli")]
    public void FoldersDependOneWayInTheOrderThatTheManualDraws(string project)
    {
        string line = File.ReadLines(Repository.At("docs/architecture.md"))
            .Single(text => text.StartsWith($"{project}:", StringComparison.Ordinal));
        List<string> order = [.. line.Split(':')[1].Split('←', StringSplitOptions.TrimEntries)];
        string FolderOf(string path) =>
            Path.GetRelativePath(Repository.At($"src/{project}"), path).Split(Path.DirectorySeparatorChar) is [var folder, _, ..]
                ? folder
                : "top";
        Assert.Equal(order.Order(), Sources(project).Select(FolderOf).Distinct().Order());

        (string From, string To, string Name)[] uses = [.. Uses(project)];
        Assert.Contains(uses, use => FolderOf(use.From) != FolderOf(use.To));
        IEnumerable<string> backward = uses.Where(use => order.IndexOf(FolderOf(use.To)) > order.IndexOf(FolderOf(use.From)))
            .Select(use => $"{Path.GetFileName(use.From)} uses {use.Name} of {FolderOf(use.To)}");
        Assert.True(!backward.Any(), string.Join('\n', backward.Distinct()));
    }

    [Fact]
    public void TheEnginesKnowNoStatisticByName()
    {
        string[] engines = ["Inference", "Global", "Local"];
        IEnumerable<string> files = engines
            .SelectMany(folder => Sources($"SpatialAuto/{folder}"))
            .Where(path =>
                Path.GetFileName(Path.GetDirectoryName(path)) != "Statistics" && !path.EndsWith("Registry.cs", StringComparison.Ordinal)
            );
        Assert.All(files, path => Assert.DoesNotMatch(@"(Global|Local)Statistic\.|Definition\.Instance", File.ReadAllText(path)));
    }

    [Fact]
    public void TheLibrariesSpeakNoFlagsAndKeepTheirInternalsFromTheTool()
    {
        foreach (string library in Libraries)
        {
            Assert.DoesNotContain("SpatialAuto.Cli", File.ReadAllText(Repository.At($"src/{library}/{library}.csproj")));
            Assert.All(
                Sources(library),
                path =>
                    Assert.DoesNotMatch(
                        "[^-!]--[a-z]{2,}[ .,\"<]|new (SpatialData|InvalidOption)Exception\\(\\s*[$\"]",
                        File.ReadAllText(path)
                    )
            );
        }
    }

    [Fact]
    public void TheToolHasAFlagForEverySetting()
    {
        HashSet<string> flags =
        [
            .. App.Root.Subcommands.SelectMany(command => command.Options).Select(option => option.Name),
            "`spatialauto",
        ];
        MatchCollection settings = SettingProperty().Matches(File.ReadAllText(Repository.At("src/SpatialAuto/Messages/Setting.cs")));
        Assert.NotEmpty(settings);
        Assert.All(settings, setting => Assert.Contains(SettingFlags.FlagOf(setting.Groups[1].Value).Split(' ')[0], flags));
    }

    [Fact]
    public void TheManualListsExactlyTheCodesThatExist()
    {
        IEnumerable<string> ofLibraries = CodeMember()
            .Matches(File.ReadAllText(Repository.At("src/SpatialAuto/Messages/Code.cs")))
            .Select(member => WordStart().Replace(member.Groups[1].Value, "-").ToLowerInvariant());
        IEnumerable<string> ofTool = Sources("SpatialAuto.Cli")
            .SelectMany(path => ToolCode().Matches(File.ReadAllText(path)))
            .Select(code => code.Groups[1].Value);
        IEnumerable<string> listed = File.ReadLines(Repository.At("docs/messages.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(line => line.Split('|')[1].Split(',', StringSplitOptions.TrimEntries))
            .Select(code => code.Trim('`'));
        Assert.Equal(ofLibraries.Union(ofTool).Order(), listed.Order());
    }

    private static IEnumerable<string> Sources(string folder) =>
        Directory
            .GetFiles(Repository.At($"src/{folder}"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"));

    private static IEnumerable<(string From, string To, string Name)> Uses(string project)
    {
        string usings = Directory
            .GetFiles(Repository.At($"src/{project}/obj"), "*GlobalUsings.g.cs", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc);
        SyntaxTree[] trees =
        [
            .. Sources(project).Append(usings).Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        ];
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != project)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(project, trees, references);
        foreach (SyntaxTree tree in trees[..^1])
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                if (
                    model.GetSymbolInfo(name).Symbol
                        is { Kind: not SymbolKind.Namespace, Locations: [{ SourceTree: { } declared }, ..] } symbol
                    && declared != trees[^1]
                )
                {
                    yield return (tree.FilePath, declared.FilePath, symbol.Name);
                }
            }
        }
    }

    [GeneratedRegex(@"=> new\(""([\w.]+)""\)")]
    private static partial Regex SettingProperty();

    [GeneratedRegex(@"^    (\w+),", RegexOptions.Multiline)]
    private static partial Regex CodeMember();

    [GeneratedRegex(@"(?:(?:\.Note|\.Error)\(\s*|Code =>? )""([a-z-]+)""")]
    private static partial Regex ToolCode();

    [GeneratedRegex("(?<=.)(?=[A-Z])")]
    private static partial Regex WordStart();
}
