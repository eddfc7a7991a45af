using System.Text.RegularExpressions;

namespace SpatialAuto.Cli.Tests;

/// <summary>The manual's commands run, its output is real, its C# is compiled, and its links and option lists are whole.</summary>
public sealed partial class DocsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Pages =>
        [
            "README.md",
            "samples/README.md",
            .. Directory.GetDirectories(Repository.At("src")).Select(path => $"src/{Path.GetFileName(path)}/README.md"),
            .. Directory
                .GetFiles(Repository.At("docs"), "*.md", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/')),
        ];

    public void Dispose() => folder.Dispose();

    /// <summary>In a console block, the lines after a command must appear in what it prints; "..." stands for any others.</summary>
    [Theory, MemberData(nameof(Pages))]
    public void CommandsRunAndPrintWhatIsShown(string page)
    {
        foreach (string block in Blocks(page, "console"))
        {
            foreach (string[] lines in $"\n{block}".Split("\n$ ").Skip(1).Select(example => example.Split('\n')))
            {
                Outcome outcome = Tool.Succeed(Arguments(lines[0]));
                string[] printed = (outcome.Errors + outcome.Output).ReplaceLineEndings("\n").Split('\n');
                Assert.All(lines.Skip(1).Where(line => line is not ("..." or "")), line => Assert.Contains(line, printed));
            }
        }

        // Simulations shown without output are run at a small size.
        foreach (
            string command in Blocks(page, "sh")
                .SelectMany(block => block.Split('\n'))
                .Where(line => Program().IsMatch(line))
                .Select(Arguments)
        )
        {
            string fewer = command.Split(' ')[0] switch
            {
                "simulate" => " --replicates 4",
                "critical-values" when !command.Contains("--value") => " --datasets 2",
                _ => "",
            };
            Tool.Succeed(Replicates().Replace(command, "") + fewer);
        }
    }

    [Theory, MemberData(nameof(Pages))]
    public void CodeComesFromTheCompiledSampleAndLinksResolve(string page)
    {
        string sample = File.ReadAllText(Repository.At("samples/library/Program.cs"));
        Assert.All(Blocks(page, "csharp"), code => Assert.Contains(code, sample, StringComparison.Ordinal));
        foreach (Match link in LinkTarget().Matches(File.ReadAllText(Repository.At(page))))
        {
            string target = Repository.At(Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value));
            Assert.True(Path.Exists(target), link.Value);
            if (link.Groups[2].Success)
                Assert.Contains(link.Groups[2].Value, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor));
        }
    }

    [Theory]
    [InlineData("python"), InlineData("r")]
    public void TheRecipesCommandRuns(string language)
    {
        string recipe = Blocks("docs/recipes.md", language).Single();
        string[] arguments =
        [
            .. Quoted()
                .Matches(
                    recipe[recipe.IndexOf("\"local\"", StringComparison.Ordinal)..recipe.IndexOf("\"--quiet\"", StringComparison.Ordinal)]
                )
                .Select(match => match.Groups[1].Value),
        ];
        Assert.Contains("high-high", Tool.Succeed(string.Join(' ', arguments)).Output);
    }

    [ProgramTheory("python3"), InlineData("python", "python3")]
    public void ThePythonRecipeRuns(string language, string interpreter) => RunRecipe(language, interpreter);

    [ProgramTheory("Rscript"), InlineData("r", "Rscript")]
    public void TheRRecipeRuns(string language, string interpreter) => RunRecipe(language, interpreter);

    private void RunRecipe(string language, string interpreter)
    {
        if (OperatingSystem.IsWindows())
            throw new PlatformNotSupportedException();
        string recipe = Blocks("docs/recipes.md", language).Single();
        string path = Environment.GetEnvironmentVariable("PATH");
        File.SetUnixFileMode(
            folder.Write("spatialauto", $"#!/bin/sh\nexec dotnet '{typeof(App).Assembly.Location}' \"$@\"\n"),
            UnixFileMode.UserRead | UnixFileMode.UserExecute
        );
        var start = new System.Diagnostics.ProcessStartInfo(interpreter, [folder.Write("recipe", recipe)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Repository.Root,
        };
        start.Environment["PATH"] = $"{folder.Root}:{path}";
        Outcome outcome = System.Diagnostics.Process.Start(start).Finish();
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Errors));
        Assert.Contains("Halifax", outcome.Output);
    }

    [Fact]
    public void TheFirstCommandDrawsNoWarning() =>
        Assert.DoesNotContain("warning", Tool.Succeed(Arguments(Blocks("README.md", "sh").First().Trim())).Errors);

    [Fact]
    public void TheReferenceListsExactlyTheOptionsThatExist() =>
        Assert.Equal(
            App.Root.Subcommands.SelectMany(command => command.Options)
                .Concat(App.Root.Options)
                .Select(option => option.Name)
                .Distinct()
                .Order(),
            OptionName().Matches(File.ReadAllText(Repository.At("docs/reference.md"))).Select(match => match.Value).Distinct().Order()
        );

    private static string Anchor(string heading) =>
        "#"
        + string.Concat(
            heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(each => char.IsLetterOrDigit(each) || each == '-')
        );

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(File.ReadAllText(Repository.At(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value.Replace("\\\n", ""));

    [GeneratedRegex("^(spatialauto|dotnet run --project src/SpatialAuto.Cli --) ")]
    private static partial Regex Program();

    [GeneratedRegex(@"(?<=--(out|plot) )\S+")]
    private static partial Regex Destination();

    [GeneratedRegex(@"--replicates \d+")]
    private static partial Regex Replicates();

    [GeneratedRegex(@"\]\(([^)#:]+)(#[^)]*)?\)")]
    private static partial Regex LinkTarget();

    [GeneratedRegex("\"([^\"]+)\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex OptionName();

    private string Arguments(string command) => Destination().Replace(Program().Replace(command, ""), file => folder.At(file.Value));
}
