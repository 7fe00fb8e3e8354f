using System.Runtime.InteropServices;
using FidNet.Cli;

using var recording = StartupProfile.Start(args is [var command, ..] ? command : "");
using var interrupt = new CancellationTokenSource();
void Stop(PosixSignalContext signal)
{
    // The first signal lets the run clear up. A second, or a read that will not return, ends it anyway.
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
    Task.Delay(TimeSpan.FromSeconds(5)).ContinueWith(_ => Environment.Exit(1), TaskScheduler.Default);
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);

var exitCode = App.Run(
    args,
    new Terminal(Console.OpenStandardInput, StandardOutput.Open, Console.Out, Console.Error, interrupt.Token)
    {
        Interactive = !Console.IsErrorRedirected,
    }
);
if (exitCode == 0)
{
    recording?.Keep();
}

return exitCode;
