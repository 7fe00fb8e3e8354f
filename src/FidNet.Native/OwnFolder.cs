using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace FidNet.Native;

/// <summary>
/// Loads ONNX Runtime from beside this library, by its full path. A search by name starts in the host program's folder,
/// and on Windows finds the system's old copy.
/// </summary>
internal static unsafe partial class OwnFolder
{
    // GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS and _UNCHANGED_REFCOUNT.
    private const uint ByAddress = 6;
    private const int LongestWindowsPath = 32_768;

    private static readonly Lazy<bool> Installed = new(Install);

    public static void ProvideOnnxRuntime() => _ = Installed.Value;

    private static bool Install()
    {
        var name = OperatingSystem.IsWindows()
            ? "onnxruntime.dll"
            : $"libonnxruntime.{(OperatingSystem.IsMacOS() ? "dylib" : "so")}";
        var path = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(OwnPath()))!, name);
        if (File.Exists(path))
        {
            NativeLibrary.SetDllImportResolver(typeof(OrtEnv).Assembly, (library, _, _) =>
                library.StartsWith("onnxruntime", StringComparison.Ordinal) ? NativeLibrary.Load(path) : 0
            );
        }

        return true;
    }

    private static string OwnPath()
    {
        var inside = (nint)(delegate* unmanaged<byte*>)&ModelExports.LastError;
        if (!OperatingSystem.IsWindows())
        {
            // Dl_info is four pointers, and the first is the file's name.
            var info = stackalloc nint[4];
            var describe = (delegate* unmanaged<nint, nint*, int>)
                NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "dladdr");
            return describe(inside, info) != 0 ? Marshal.PtrToStringUTF8(info[0])! : AppContext.BaseDirectory;
        }

        var path = stackalloc char[LongestWindowsPath];
        return GetModuleHandleExW(ByAddress, inside, out var module) != 0
            ? new string(path, 0, GetModuleFileNameW(module, path, LongestWindowsPath))
            : AppContext.BaseDirectory;
    }

    [LibraryImport("kernel32")]
    private static partial int GetModuleHandleExW(uint flags, nint address, out nint module);

    [LibraryImport("kernel32")]
    private static partial int GetModuleFileNameW(nint module, char* path, int size);
}
