using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>A command: its name, its help, its options and what it does.</summary>
internal sealed record Verb(string Name, string Summary, Option[] Options, Action<Invocation> Run, params string[] Examples);
