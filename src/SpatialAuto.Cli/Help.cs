using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>Writes the help: examples first, then the options in groups, within 100 columns.</summary>
internal static class Help
{
    private const int Width = 100;
    private const int Indent = 28;

    private static (string Title, Option[] Options)[] Sections =>
        [
            ("What to test", [.. ValueFlags.All, ValueFlags.With, ValueFlags.Above, ValueFlags.Label]),
            ("The test", TestFlags.All),
            ("Files and joins", [.. InputFlags.All.Except(InputFlags.Reading), InputFlags.By, InputFlags.Grid]),
            ("Neighbors", [.. WeightsFlags.All, .. SpaceFlags.All]),
            ("Reading a difficult file", InputFlags.Reading),
            ("Output", [.. OutputFlags.All, OutputFlags.Plot]),
        ];

    public static void Write(TextWriter writer, Command root, IReadOnlyList<Verb> verbs, Verb? verb)
    {
        Wrap(writer, "", verb?.Summary ?? root.Description, 0);
        writer.WriteLine("\nExamples:");
        foreach (string example in verb?.Examples ?? verbs.Take(3).Select(main => main.Examples[0]))
            WriteExample(writer, example);
        writer.WriteLine($"\nUsage: spatialauto {verb?.Name ?? "COMMAND"} MAP [options]");
        Entry(writer, "MAP", InputFlags.Map.Description);
        if (verb is null)
        {
            writer.WriteLine("\nCommands (each has its own --help):");
            foreach (Verb each in verbs)
                Entry(writer, each.Name, each.Summary);
        }
        foreach (IGrouping<int, Option> section in (verb?.Options ?? [.. root.Options]).GroupBy(SectionOf).OrderBy(section => section.Key))
        {
            writer.WriteLine(
                $"\n{(verb is null || !verb.Options.Contains(TestFlags.Seed) && section.Key == 1 ? "Options" : Sections[section.Key].Title)}:"
            );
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

    /// <summary>A command's own options go with those of the test.</summary>
    private static int SectionOf(Option option) =>
        Array.FindIndex(Sections, section => section.Options.Contains(option)) is >= 0 and var index ? index : 1;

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
