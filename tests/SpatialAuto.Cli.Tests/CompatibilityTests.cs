using System.Globalization;
using System.Text.Json;

namespace SpatialAuto.Cli.Tests;

/// <summary>
/// Each folder of Released holds what one release printed and wrote. Never regenerate it: a later build must match it,
/// but for new columns at the end.
/// </summary>
public sealed class CompatibilityTests
{
    private static readonly string Root = Repository.At("tests/SpatialAuto.Cli.Tests/Released");

    public static TheoryData<string, string, string> Commands
    {
        get
        {
            TheoryData<string, string, string> commands = [];
            foreach (string folder in Directory.GetDirectories(Root))
            {
                foreach (string[] words in File.ReadLines(Path.Combine(folder, "commands.txt")).Select(line => line.Split(' ', 2)))
                    commands.Add(Path.GetFileName(folder), words[0], words[1]);
            }
            return commands;
        }
    }

    [Theory, MemberData(nameof(Commands))]
    public void ACommandPrintsWhatTheReleasePrinted(string release, string name, string command)
    {
        string[] words = [.. command.Split(' ').Select(word => $"'{word.Replace("FILES", Path.Combine(Root, release, "files"))}'")];
        string[] now = Tool.Succeed($"{string.Join(' ', words)} --format csv").Output.ReplaceLineEndings("\n").TrimEnd().Split('\n');
        string[] then = File.ReadAllLines(Path.Combine(Root, release, $"{name}.csv"));

        Assert.Equal(then.Length, now.Length);
        foreach ((string old, string current) in then.Zip(now))
        {
            string[] cells = current.Split(',');
            Assert.All(old.Split(',').Index(), cell => AssertSame(cell.Item, cells[cell.Index]));
        }
    }

    [Fact]
    public void JsonKeepsItsMembersTheirOrderAndTheirKinds()
    {
        using JsonDocument then = JsonDocument.Parse(File.ReadAllText(Path.Combine(Root, "ce4076e/files/results.json")));
        using JsonDocument now = JsonDocument.Parse(
            Tool.Succeed($"local {Tool.Towns} --data samples/towns/habits.csv --value skiing --format json").Output
        );

        Assert.Equal(then.RootElement.GetArrayLength(), now.RootElement.GetArrayLength());
        foreach ((JsonElement old, JsonElement current) in then.RootElement.EnumerateArray().Zip(now.RootElement.EnumerateArray()))
        {
            JsonProperty[] members = [.. current.EnumerateObject()];
            foreach ((int index, JsonProperty member) in old.EnumerateObject().Index())
            {
                Assert.Equal((member.Name, member.Value.ValueKind), (members[index].Name, members[index].Value.ValueKind));
                AssertSame(member.Value.ToString(), members[index].Value.ToString());
            }
        }
    }

    // The last digits of logarithms and sines differ between platforms.
    private static void AssertSame(string then, string now)
    {
        if (then != now && double.TryParse(then, CultureInfo.InvariantCulture, out double number))
            Check.Close(number, double.Parse(now, CultureInfo.InvariantCulture), 1e-9, 1e-14);
        else
            Assert.Equal(then, now);
    }
}
