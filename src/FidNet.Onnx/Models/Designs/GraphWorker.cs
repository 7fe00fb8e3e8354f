using FidNet.Models.Devices;
using FidNet.Spectra;
using Microsoft.ML.OnnxRuntime;

namespace FidNet.Models.Designs;

/// <summary>
/// A worker that runs an ONNX graph on buffers of fixed shape, which suits DirectML and allocates nothing.
/// </summary>
internal abstract class GraphWorker : WindowWorker
{
    private readonly OnnxModel model;
    private readonly OrderedDictionary<string, OrtValue> inputs = [];
    private readonly OrderedDictionary<string, OrtValue> outputs = [];
    private readonly RunOptions options = new() { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
    private readonly CancellationTokenRegistration stop;
    private OrtIoBinding? binding;

    protected GraphWorker(OnnxModel model, WindowTask task, int batch)
        : base(batch, model.Info.WindowWidth, task.Length)
    {
        this.model = model;
        stop = task.Cancellation.Register(() => options.Terminate = true);
    }

    public override void Dispose()
    {
        stop.Dispose();
        binding?.Dispose();
        foreach (var value in inputs.Values.Concat(outputs.Values))
        {
            value.Dispose();
        }

        options.Dispose();
        base.Dispose();
    }

    protected float[] Input(string name, params long[] shape) => Add(inputs, name, shape);

    protected float[] Output(string name, params long[] shape) => Add(outputs, name, shape);

    protected void RunGraph()
    {
        try
        {
            if (model.OnCpu)
            {
                model.Session.RunWithBinding(options, binding ?? Bind());
                return;
            }

            // A GPU copies a bound input when it is bound, so there each run names its buffers afresh.
            lock (OnnxModel.DeviceLock)
            {
                model.Session.Run(options, inputs.Keys, inputs.Values, outputs.Keys, outputs.Values);
            }
        }
        catch (OnnxRuntimeException error)
        {
            stop.Token.ThrowIfCancellationRequested();
            var cause = Providers.Cause(error);
            if (Providers.IsOutOfMemory(error.Message))
            {
                throw new DeviceMemoryException(cause, error);
            }

            throw model.OnCpu
                ? new InputException(
                    $"{model.Source} does not run as its metadata says: {cause}. Export it again.",
                    error
                )
                : new DeviceException($"{model.Device.Device} failed: {cause}. Use --device cpu.", error);
        }
    }

    private static float[] Add(OrderedDictionary<string, OrtValue> values, string name, long[] shape)
    {
        var buffer = Limits.Allocate(shape.Aggregate(1L, (a, b) => a * b), "A batch");
        values.Add(name, OrtValue.CreateTensorValueFromMemory(buffer, shape));
        return buffer;
    }

    private OrtIoBinding Bind()
    {
        binding = model.Session.CreateIoBinding();
        foreach (var (name, value) in inputs)
        {
            binding.BindInput(name, value);
        }

        foreach (var (name, value) in outputs)
        {
            binding.BindOutput(name, value);
        }

        return binding;
    }
}
