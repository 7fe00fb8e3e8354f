using System.IO.Hashing;
using System.Runtime;

namespace FidNet.Cli;

/// <summary>
/// A list of the methods that a command compiled when it was first run. Later runs compile them on a spare core, before
/// they are needed. It changes no result, so one that cannot be read or kept is done without.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    // A run that compiled fewer only gave help or an error.
    private const int FewestMethods = 1000;
    private const int SealBytes = 8;
    private const string Name = "profile";

    private readonly string kept;

    // The runtime rewrites its file in place, and may crash on a torn one. So it is given a copy of its own.
    private readonly DirectoryInfo own = Directory.CreateTempSubdirectory("fidnet-");

    private StartupProfile(string kept) => this.kept = kept;

    private string Copy => Path.Combine(own.FullName, Name);

    /// <summary>Follows a command's list. If it has none yet, returns one that is being recorded.</summary>
    public static StartupProfile? Start(string command)
    {
        // It has been measured on Linux alone.
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        var data = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        if (!Path.IsPathRooted(data) || command.Length == 0 || !command.Replace('_', 'a').All(char.IsAsciiLetterLower))
        {
            return null;
        }

        StartupProfile? profile = null;
        Try(() =>
        {
            profile = new StartupProfile(Path.Combine(data, "fidnet", "startup", command));
            if (profile.Follow())
            {
                profile.Dispose();
                profile = null;
            }
        });
        return profile;
    }

    /// <summary>Ends the recording of a run that went well.</summary>
    public void Keep() =>
        Try(() =>
        {
            ProfileOptimization.StartProfile(null);
            if (JitInfo.GetCompiledMethodCount() >= FewestMethods)
            {
                var methods = File.ReadAllBytes(Copy);
                Directory.CreateDirectory(Path.GetDirectoryName(kept)!);
                using var files = new OutputFiles([]);
                files.Add(kept, stream => stream.Write([.. Seal(methods), .. methods]));
                files.Commit();
            }
        });

    public void Dispose() => Try(() => own.Delete(recursive: true));

    /// <summary>Ties a list to its bytes, this build and this runtime.</summary>
    private static byte[] Seal(ReadOnlySpan<byte> methods) =>
        XxHash64.Hash([
            .. methods,
            .. typeof(StartupProfile).Module.ModuleVersionId.ToByteArray(),
            .. typeof(NmrData).Module.ModuleVersionId.ToByteArray(),
            .. typeof(object).Module.ModuleVersionId.ToByteArray(),
        ]);

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            // The run is only slower for it.
        }
    }

    /// <summary>Returns whether there was a list to follow.</summary>
    private bool Follow()
    {
        ReadOnlySpan<byte> bytes = File.Exists(kept) ? File.ReadAllBytes(kept) : [];
        var isWhole = bytes.Length > SealBytes && bytes.StartsWith(Seal(bytes[SealBytes..]));
        if (isWhole)
        {
            File.WriteAllBytes(Copy, bytes[SealBytes..]);
        }

        ProfileOptimization.SetProfileRoot(own.FullName);
        ProfileOptimization.StartProfile(Name);
        return isWhole;
    }
}
