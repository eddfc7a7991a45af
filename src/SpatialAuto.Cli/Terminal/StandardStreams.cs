namespace SpatialAuto.Cli;

/// <summary>Results go to the output; notes, warnings, errors and progress go to the errors.</summary>
internal sealed record StandardStreams(Stream Output, TextWriter Errors, bool ErrorsAreTerminal = false, bool AnnouncesWaits = false);
