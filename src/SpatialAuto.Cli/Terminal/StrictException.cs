namespace SpatialAuto.Cli;

/// <summary>Ends a run whose warnings <c>--strict</c> does not allow.</summary>
internal sealed class StrictException() : Exception("--strict makes the messages above fatal; no result was written.");
