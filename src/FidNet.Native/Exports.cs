using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;

namespace FidNet.Native;

/// <summary>The functions of fidnet.h. No exception leaves them.</summary>
internal static unsafe class Exports
{
    // Handles are serial numbers, so a stale one is an error and not a crash.
    private static readonly ConcurrentDictionary<nint, IDisposable> Models = [];
    private static int lastHandle;

    [ThreadStatic]
    private static byte[]? lastError;

    [ThreadStatic]
    private static byte[]? lastWarnings;

    [UnmanagedCallersOnly(EntryPoint = "fidnet_open")]
    public static int Open(nint task, nint model, nint device, int threads, nint* opened) =>
        Guard(() =>
        {
            Require(opened is not null, "opened is NULL. Pass the address of a fidnet_model pointer.");
            *opened = 0;
            OwnFolder.ProvideOnnxRuntime();
            var options = new ModelOptions
            {
                Model = Marshal.PtrToStringUTF8(model),
                Device = Device.Parse(Marshal.PtrToStringUTF8(device) ?? "auto"),
                Threads = threads,
            };
            IDisposable loaded = Marshal.PtrToStringUTF8(task) switch
            {
                "nus" => new NusReconstructor(options),
                ("hnca" or "con" or "ctcp" or "ca") and var name => new Decoupler(
                    Enum.Parse<ModelTask>(name, ignoreCase: true),
                    options
                ),
                var other => throw new InputException($"'{other}' is not a task. Use nus, hnca, con, ctcp or ca."),
            };
            Models[*opened = Interlocked.Increment(ref lastHandle)] = loaded;
            return [];
        });

    [UnmanagedCallersOnly(EntryPoint = "fidnet_reconstruct")]
    public static int Reconstruct(
        nint model,
        float* measured,
        int fids,
        int* schedule,
        int count,
        int grid,
        float* result
    ) =>
        Guard(() =>
        {
            var values = Plane(measured, fids, count);
            Require(schedule is not null, "schedule is NULL. Pass the measured increments.");
            return Model<NusReconstructor>(model)
                .Reconstruct(
                    values,
                    new SamplingSchedule(new Span<int>(schedule, count).ToArray(), grid),
                    Plane(result, fids, grid)
                )
                .Warnings;
        });

    [UnmanagedCallersOnly(EntryPoint = "fidnet_decouple")]
    public static int Decouple(nint model, float* coupled, int fids, int points, double sweepWidth, float* result) =>
        Guard(() =>
            Model<Decoupler>(model)
                .Decouple(Plane(coupled, fids, points), points, sweepWidth, Plane(result, fids, points))
                .Warnings
        );

    [UnmanagedCallersOnly(EntryPoint = "fidnet_last_error")]
    public static byte* LastError() => Address(lastError);

    [UnmanagedCallersOnly(EntryPoint = "fidnet_last_warnings")]
    public static byte* LastWarnings() => Address(lastWarnings);

    [UnmanagedCallersOnly(EntryPoint = "fidnet_close")]
    public static void Close(nint model) =>
        Guard(() =>
        {
            (Models.TryRemove(model, out var loaded) ? loaded : null)?.Dispose();
            return [];
        });

    private static int Guard(Func<IReadOnlyList<string>> call)
    {
        try
        {
            lastError = null;
            lastWarnings = null;
            lastWarnings = Pinned(string.Join('\n', call()));
            return 0;
        }
        catch (Exception error)
        {
            lastError = Pinned(error.Message);
            return error is InputException ? 2 : 1;
        }
    }

    private static T Model<T>(nint handle)
        where T : class =>
        Models.GetValueOrDefault(handle) as T
        ?? throw new InputException("The model is not open, or was opened for another task. Call fidnet_open first.");

    private static Span<float> Plane(float* values, int fids, int points)
    {
        Require(
            values is not null && fids > 0 && points > 0 && 2L * fids * points <= int.MaxValue,
            "An array is NULL, or its sizes are not positive with at most 2^31 values in all. Check the arguments."
        );
        return new(values, 2 * fids * points);
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }

    private static byte[] Pinned(string text)
    {
        var bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    // A UTF-8 literal never moves either.
    private static byte* Address(byte[]? pinned) =>
        (byte*)
            System.Runtime.CompilerServices.Unsafe.AsPointer(
                ref MemoryMarshal.GetReference(pinned is null ? "\0"u8 : pinned)
            );
}
