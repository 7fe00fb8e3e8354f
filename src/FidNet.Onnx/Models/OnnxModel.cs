using FidNet.Models.Devices;
using Microsoft.ML.OnnxRuntime;

namespace FidNet.Models;

/// <summary>A model loaded on a device. Its session is freed when its owner and every worker are done with it.</summary>
internal sealed class OnnxModel : IWindowMethod
{
    // A GPU waits on the CPU's share of each stage, so it is given more windows at a time.
    private const int GpuBatchFactor = 4;

    private readonly GraphDesign design;
    private readonly ModelOptions options;
    private readonly InferenceSession session;
    private readonly ShapedSessions shaped;
    private readonly Lock counting = new();
    private int users = 1;
    private bool isDisposed;

    public OnnxModel(ModelSource source, ModelInfo info, ModelOptions options, DeviceChoice device)
    {
        Source = source;
        Info = info;
        Device = device;
        this.options = options;
        design = (GraphDesign)info.Design;
        Workers = options.ThreadCount;
        Batch = OnCpu || design.IsAllGraph ? info.Batch : GpuBatchFactor * info.Batch;
        _ = NativeRuntime.Environment;
        session = Open(sizes: []);
        shaped = new ShapedSessions(Open);
    }

    public ModelInfo Info { get; }

    public DeviceChoice Device { get; }

    public int Workers { get; }

    public int Batch { get; }

    public ModelSource Source { get; }

    public Traffic Traffic { get; } = new();

    public bool OnCpu => Device.Device.Kind == DeviceKind.Cpu;

    /// <summary>DirectML allows one run at a time in the whole process, and no GPU gains from more.</summary>
    public static Lock DeviceLock { get; } = new();

    public string Checksum => Source.Checksum;

    /// <summary>Takes <see cref="DeviceLock"/>, except on the CPU, whose models need not wait for another's GPU.</summary>
    public Lock.Scope EnterDevice() => OnCpu ? default : DeviceLock.EnterScope();

    public WindowWorker CreateWorker(WindowTask task, int batch) => design.CreateWorker(this, task, batch);

    /// <summary>
    /// A session for inputs of some shapes, which is kept until <see cref="Release"/>: native code would crash on one that
    /// was freed. DirectML optimises a graph only if it is told the shapes first.
    /// </summary>
    public InferenceSession Hold(Dictionary<string, long[]> shapes)
    {
        lock (counting)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            users++;
        }

        try
        {
            using var alone = EnterDevice();
            var fixesShapes = Device.Device.Kind == DeviceKind.DirectML || (options.FixesShapes && !OnCpu);
            var sizes = session.InputMetadata.SelectMany(input =>
                input.Value.SymbolicDimensions.Zip(shapes.GetValueOrDefault(input.Key, []))
            );
            return fixesShapes && sizes.Where(size => size.First.Length > 0).Distinct().ToArray() is [_, ..] free
                ? shaped.Hold(free)
                : session;
        }
        catch
        {
            Release(session);
            throw;
        }
    }

    public void Release(InferenceSession held)
    {
        using var alone = EnterDevice();
        if (held != session)
        {
            shaped.Release(held);
        }

        lock (counting)
        {
            users -= 1;
            (users == 0 ? session : null)?.Dispose();
        }
    }

    /// <summary>Leaves an output in the memory where it is made.</summary>
    public void BindToDevice(OrtIoBinding binding, string output)
    {
        using var memories = OnCpu ? null : session.GetMemoryInfosForOutputs();
        var place = session.OutputNames.ToList().IndexOf(output);
        binding.BindOutputToDevice(output, memories?.ElementAtOrDefault(place) ?? OrtMemoryInfo.DefaultInstance);
    }

    public void Dispose()
    {
        lock (counting)
        {
            if (Interlocked.Exchange(ref isDisposed, true))
            {
                return;
            }
        }

        Release(session);
    }

    private InferenceSession Open((string Name, long Size)[] sizes)
    {
        // On the CPU, a single-threaded run per core scales better than one run shared among the cores.
        using var settings = new SessionOptions
        {
            GraphOptimizationLevel = GraphOptimizationLevel.ORT_ENABLE_ALL,
            IntraOpNumThreads = design.IsOneCall && OnCpu ? Workers : 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        settings.AddSessionConfigEntry("session.disable_cpu_ep_fallback", options.ProvingDevice && !OnCpu ? "1" : "0");
        settings.AddSessionConfigEntry("session.intra_op.allow_spinning", "0");
        Array.ForEach(sizes, free => settings.AddFreeDimensionOverrideByName(free.Name, free.Size));
        Providers.Configure(settings, Device.Device);
        using var alone = EnterDevice();
        return Source.Bytes is { } bytes ? new(bytes, settings) : new(Source.Name, settings);
    }
}
