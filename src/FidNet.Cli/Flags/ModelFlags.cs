using FidNet.Export;
using FidNet.Lab.Baselines;

namespace FidNet.Cli.Flags;

/// <summary>--device and --threads, and what --model may name.</summary>
internal sealed class ModelFlags(Verb verb)
{
    private readonly Func<string> device = verb.Defaulted(
        "--device",
        "auto",
        "auto, cpu, cuda[:N], directml[:N] or webgpu[:N]. auto takes the fastest."
    );
    private readonly Func<int> threads = verb.Optional<int>("--threads", "CPU threads. By default, all cores.");

    /// <summary>A Keras file is exported on first use. A command may have other flags that imply a device.</summary>
    public ModelOptions For(string? model, ModelTask task, Device? implied = null)
    {
        var named = Device.Parse(device());
        if (implied is { } other && named.Kind != DeviceKind.Auto && named != other)
        {
            throw new InputException($"--device is {named}, and another flag asks for {other}. Give --device alone.");
        }

        var options = new ModelOptions
        {
            Model = model,
            Device = implied ?? named,
            Threads = threads(),
        };
        if (
            model is null
            || BundledModels.Names.Contains(model)
            || Baseline.Names.Contains(model)
            || !File.Exists(model)
            || !KerasExporter.IsHdf5(model)
        )
        {
            return options;
        }

        // The spectral graph has been measured on CPUs only, so a GPU that is named gets the plain one, which its libraries are tuned for.
        var isGpu = options.Device.Kind is not (DeviceKind.Cpu or DeviceKind.Auto);
        return options with
        {
            Model = KerasExporter.ExportCached(model, task, isGpu ? GraphKind.Literal : GraphKind.Spectral),
        };
    }
}
