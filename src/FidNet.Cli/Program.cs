using System.Runtime.InteropServices;
using FidNet.Cli;
using Microsoft.Win32.SafeHandles;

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

// The console's own stream hides a broken pipe, and a cut-off result must not exit 0.
static Stream StandardOutput()
{
    if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
    {
        return Console.OpenStandardOutput();
    }

    var output = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
    return output.CanSeek ? Console.OpenStandardOutput() : output;
}

return App.Run(
    args,
    new Terminal(Console.OpenStandardInput, StandardOutput, Console.Out, Console.Error, interrupt.Token)
    {
        Interactive = !Console.IsErrorRedirected,
    }
);
