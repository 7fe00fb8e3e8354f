using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;

namespace FidNet;

/// <summary>A model loaded on a device.</summary>
internal sealed class OnnxModel : IWindowMethod
{
    public const string DeviceRemedy = "Use --device cpu, or run `fidnet devices`.";

    private OnnxModel(string source, ModelInfo info, ModelOptions options, DeviceChoice device)
    {
        (Source, Info, Device) = (source, info, device);

        // On the CPU, a single-threaded run per core scales better than one run shared among the cores.
        Workers = OnCpu || info.Design != ModelDesign.Window ? options.ThreadCount : 1;
        Batch = OnCpu || info.Design == ModelDesign.Window ? info.Batch : 4 * info.Batch;
        _ = NativeRuntime.Environment;
        using var settings = new SessionOptions
        {
            GraphOptimizationLevel = GraphOptimizationLevel.ORT_ENABLE_ALL,
            IntraOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        settings.AddSessionConfigEntry("session.disable_cpu_ep_fallback", options.ProvingDevice && !OnCpu ? "1" : "0");
        Providers.Configure(settings, device.Device);
        Session = BundledModels.Read(source) is { } bytes ? new(bytes, settings) : new(source, settings);
    }

    public ModelInfo Info { get; }

    public DeviceChoice Device { get; }

    public int Workers { get; }

    public int Batch { get; }

    public string Source { get; }

    public InferenceSession Session { get; }

    public bool OnCpu => Device.Device.Kind == DeviceKind.Cpu;

    /// <summary>DirectML allows one run at a time, and no GPU gains from more.</summary>
    public Lock DeviceLock { get; } = new();

    /// <summary>Loads the model that the options name, or else the first task's bundled one.</summary>
    public static OnnxModel Load(ModelOptions options, params ModelTask[] tasks)
    {
        var source = options.Model ?? ModelMetadata.Word(tasks[0]);
        var info = BundledModels.Describe(source);
        if (!tasks.Contains(info.Task))
        {
            throw new InputException($"{source} is a model for {ModelMetadata.Word(info.Task)}, not {ModelMetadata.Word(tasks[0])}. Choose one for this task: `fidnet models` lists them.");
        }

        var reasons = new List<string>();
        var auto = options.Device.Kind == DeviceKind.Auto;
        foreach (var device in auto ? [new(DeviceKind.Cuda), new(DeviceKind.DirectML)] : options.Device.Kind == DeviceKind.Cpu ? [] : new[] { options.Device })
        {
            var absent = Providers.Absent(device.Kind);
            var model = absent is null ? Probe(source, info, options, new(device, auto ? "it passed a trial run" : "as asked"), reasons) : null;
            if (model is not null)
            {
                return model;
            }

            if (!auto)
            {
                throw new DeviceException($"Cannot use {device}: {absent ?? reasons[0]}. {DeviceRemedy}");
            }
        }

        try
        {
            return new(source, info, options, new(FidNet.Device.Cpu, !auto ? "as asked" : reasons.Count > 0 ? string.Join("; ", reasons) : "this build has no CUDA or DirectML provider"));
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException($"{source} could not be loaded: {Providers.Cause(error)}. Export it again.", error);
        }
    }

    public WindowWorker CreateWorker(WindowTask task, int batch) => Info.Design switch
    {
        ModelDesign.Window => new FixedWindowWorker(this, task, batch),
        ModelDesign.Posterior => new PosteriorWorker(this, task, batch),
        ModelDesign.Filters => new FilterWorker(this, task, batch),
        _ => new FourierWorker(this, task, batch),
    };

    public void Dispose() => Session.Dispose();

    /// <summary>A provider can load and still fail, as cuDNN is not opened until the first convolution; and it can run and still be wrong.</summary>
    private static OnnxModel? Probe(string source, ModelInfo info, ModelOptions options, DeviceChoice device, List<string> reasons)
    {
        OnnxModel? model = null;
        try
        {
            model = new(source, info, options, device);
            if (options.ProvingDevice)
            {
                return model;
            }

            var actual = model.TrialRun();
            using var cpu = new OnnxModel(source, info, options, new(FidNet.Device.Cpu, ""));
            var expected = cpu.TrialRun();
            return TensorPrimitives.Distance(expected, actual) <= 0.01f * TensorPrimitives.Norm(expected) ? model : throw new DeviceException("its trial run does not match the CPU's");
        }
        catch (Exception error) when (error is OnnxRuntimeException or EntryPointNotFoundException or DllNotFoundException or DeviceException or DeviceMemoryException)
        {
            model?.Dispose();
            reasons.Add($"{device.Device} failed: {Providers.Cause(error.InnerException ?? error)}");
            return null;
        }
    }

    /// <summary>Mends one small window of decaying sinusoids.</summary>
    private float[] TrialRun()
    {
        var schedule = Info.Task == ModelTask.Nus3D ? SamplingSchedule.Full(6, 6) : SamplingSchedule.Full(Info.WindowLength > 0 ? Info.WindowLength / 2 : 32);
        schedule = Info.Task is ModelTask.Nus or ModelTask.Nus3D ? new(schedule.Sizes, [.. schedule.Cells.Where(cell => cell % 3 != 2)]) : schedule;
        var task = new WindowTask(schedule, new double[schedule.Sizes.Length], 0.05);
        using var worker = CreateWorker(task, 1);
        foreach (var (column, position) in Enumerable.Range(0, Info.WindowWidth).SelectMany(column => schedule.Positions().Select(position => (column, position))))
        {
            worker.Windows[(column * task.Length) + position] = MathF.Exp(-0.02f * (position + (9 * column))) * MathF.Cos((0.9f * (position / 2)) - (position % 2 * MathF.PI / 2));
        }

        worker.Noise[0] = 0.01f;
        worker.Run();
        return worker.Windows;
    }
}
