using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>Writes the help: examples first, then the options in groups, within 100 columns.</summary>
internal static class Help
{
    private const int Width = 100;
    private const int Indent = 28;

    // Positions among the sections.
    private const int UsualSection = 0;
    private const int TestSection = 2;

    private static readonly string[] AlwaysUsual =
    [
        "--value",
        "--per",
        "--population",
        "--data",
        "--id",
        "--x",
        "--y",
        "--label",
        "--test",
        "--out",
    ];

    private static (string Title, Option[] Options)[] Sections =>
        [
            ("Usual options", []),
            ("What to test", [.. ValueFlags.All, ValueFlags.Category, ValueFlags.With, ValueFlags.Above, ValueFlags.Label]),
            ("The test", TestFlags.All),
            ("Files and joins", [.. InputFlags.All.Except(InputFlags.Reading), InputFlags.By, InputFlags.Grid]),
            ("Neighbors", [.. WeightsFlags.All, .. SpaceFlags.All]),
            ("Reading a difficult file", InputFlags.Reading),
            ("Output", [.. OutputFlags.All, OutputFlags.Plot]),
        ];

    public static void Write(TextWriter writer, Command root, IReadOnlyList<Verb> verbs, Verb? verb)
    {
        Wrap(writer, "", verb?.Summary ?? root.Description, 0);
        if (verb is null)
        {
            writer.WriteLine("\nFrom a map and a table to a page with the answer, in report.html:");
            WriteExample(writer, "counties.shp deaths.csv --value deaths --per population");
            writer.WriteLine("Without --value, it lists the columns. `spatialauto report --help` has its options.");
            writer.WriteLine("\nUsage: spatialauto MAP [TABLE] --value COL [--per COL]\n       spatialauto COMMAND MAP [options]");
        }
        else
        {
            writer.WriteLine("\nExamples:");
            Array.ForEach(verb.Examples, example => WriteExample(writer, example));
            writer.WriteLine($"\nUsage: spatialauto {verb.Name} MAP [options]");
        }
        Entry(writer, "MAP", InputFlags.Map.Description);
        if (verb is null)
        {
            writer.WriteLine("\nCommands (each has its own --help):");
            foreach (Verb each in verbs)
                Entry(writer, each.Name, each.Summary);
        }
        foreach (
            IGrouping<int, Option> section in (verb?.Options ?? [.. root.Options])
                .GroupBy(option => SectionOf(option, verb))
                .OrderBy(section => section.Key)
        )
        {
            bool hasNoTest = section.Key == TestSection && verb?.Options.Contains(TestFlags.Seed) != true;
            writer.WriteLine($"\n{(hasNoTest ? "Options" : Sections[section.Key].Title)}:");
            foreach (Option option in section)
                Entry(writer, $"{option.Name} {option.HelpName}", Describe(verb, option));
        }
        writer.WriteLine();
        Wrap(
            writer,
            "",
            "Exit codes: 0 done, 1 the data could not be used, 2 wrong usage, 3 the --fail-if-significant gate, 130 cancelled. @FILE reads more arguments from FILE.",
            0
        );
    }

    /// <summary>The usual options are the few that most runs need, and those of the examples. A command's other own go with the test's.</summary>
    private static int SectionOf(Option option, Verb? verb)
    {
        IEnumerable<string> usual = verb is null ? [] : AlwaysUsual.Concat(verb.Examples.SelectMany(example => example.Split(' ')));
        if (usual.Contains(option.Name))
            return UsualSection;
        int section = Array.FindIndex(Sections, each => each.Options.Contains(option));
        return section >= 0 ? section : TestSection;
    }

    private static string? Describe(Verb? verb, Option option) =>
        verb is null
            ? option.Description
            : option
                .Description?.Replace(Flag.Choices, string.Join(", ", Completion.Choices(verb, option)), StringComparison.Ordinal)
                .Replace("of auto,", "of auto (the one that the data bear out),", StringComparison.Ordinal);

    private static void Entry(TextWriter writer, string name, string? description)
    {
        string lead = $"  {name}".TrimEnd();
        bool fits = lead.Length <= Indent - 2;
        if (!fits)
            writer.WriteLine(lead);
        Wrap(writer, fits ? lead : "", description, Indent);
    }

    private static void Wrap(TextWriter writer, string lead, string? text, int indent)
    {
        string line = lead.PadRight(indent);
        foreach (string word in (text ?? "").Split(' '))
        {
            if (line.Length + word.Length > Width)
            {
                writer.WriteLine(line.TrimEnd());
                line = new(' ', indent);
            }
            line += word + " ";
        }
        writer.WriteLine(line.TrimEnd());
    }

    /// <summary>A long example breaks before an option, as a shell allows.</summary>
    private static void WriteExample(TextWriter writer, string example)
    {
        string[] parts = example.Split(" --");
        string line = $"  spatialauto {parts[0]}";
        foreach (string part in parts.Skip(1).Select(part => $" --{part}"))
        {
            if (line.Length + part.Length > Width - 2)
            {
                writer.WriteLine($"{line} \\");
                line = "     ";
            }
            line += part;
        }
        writer.WriteLine(line);
    }
}
