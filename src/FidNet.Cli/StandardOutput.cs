using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace FidNet.Cli;

/// <summary>
/// Standard output as a stream that reports a broken pipe. The console's own hides it, and a cut-off result must not
/// exit 0.
/// </summary>
internal static class StandardOutput
{
    private const int UnixDescriptor = 1;
    private const int WindowsHandle = -11;

    public static Stream Open()
    {
        if (!Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        var handle = new SafeFileHandle(
            OperatingSystem.IsWindows() ? GetStdHandle(WindowsHandle) : UnixDescriptor,
            ownsHandle: false
        );
        var output = new FileStream(handle, FileAccess.Write, bufferSize: 0);

        // A FileStream keeps its own place in a file, which would lose what a shell appends after it.
        return output.CanSeek ? Console.OpenStandardOutput() : output;
    }

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int which);
}
