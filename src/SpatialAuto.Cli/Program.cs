using System.Runtime.InteropServices;
using System.Text;
using SpatialAuto.Cli;

WarmUp.Start(args);
using var cancellation = new CancellationTokenSource();
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    cancellation.Cancel();

    // Most work notices within milliseconds and cleans up; a step that cannot be interrupted is not waited for.
    Task.Delay(TimeSpan.FromSeconds(1)).ContinueWith(_ => Environment.Exit((int)ExitCode.Cancelled), TaskScheduler.Default);
}
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
    Console.OutputEncoding = utf8;
using var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
using Stream output = Console.OpenStandardOutput();
return (int)App.Run(args, new(output, errors, ErrorsAreTerminal: !Console.IsErrorRedirected, AnnouncesWaits: true), cancellation.Token);
