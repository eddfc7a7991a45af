using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>Declares options. All values are taken as text and read by <see cref="Invocation"/>, so that 1,5 is never 15.</summary>
internal static class Flag
{
    /// <summary>In a help text, stands for the option's choices. They are listed only when shown, since that delays the start.</summary>
    public const string Choices = "[choices]";

    public static Option<string> One(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static Option<string[]> Many(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static Option<bool> Switch(string name, string help) => new(name) { Description = help, Arity = ArgumentArity.Zero };
}
