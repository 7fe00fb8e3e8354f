namespace FidNet.Lab;

/// <summary>A classical method on the same sliding window as the networks: one FID per SIMD lane, and a batch per core.</summary>
internal sealed class Baseline : IWindowMethod
{
    private Baseline(ModelInfo info, int threads) => (Info, Workers) = (info, threads);

    public static IReadOnlyList<string> Names { get; } = ["ist", "irls", "lowrank"];

    public ModelInfo Info { get; }

    public DeviceChoice Device => new(FidNet.Device.Cpu, "a classical method");

    public int Workers { get; }

    public int Batch => Lanes.Count;

    public static ModelInfo Describe(string name, bool planes = false)
    {
        var origin = name switch
        {
            "ist" => "iterative soft thresholding, as hmsIST",
            "irls" => "compressed sensing by reweighted least squares, with virtual echo",
            _ => "low-rank Hankel completion",
        };
        return new(name, planes && name != "lowrank" ? ModelTask.Nus3D : ModelTask.Nus, origin)
        {
            Design = ModelDesign.Posterior,
            WindowWidth = 1,
            NeedsPhase = name == "irls" || (name == "ist" && planes),
        };
    }

    /// <summary>A reconstructor for a baseline's name, or for any model.</summary>
    public static NusReconstructor Open(ModelOptions options, bool planes) =>
        options.Model is not { } name || !Names.Contains(name) ? new(options)
        : options.Device.Kind is DeviceKind.Auto or DeviceKind.Cpu ? new(new Baseline(Describe(name, planes), options.ThreadCount))
        : throw new InputException($"{name} runs on the CPU only. Leave --device out.");

    public WindowWorker CreateWorker(WindowTask task, int batch) => Info.Name switch
    {
        "ist" => Info.NeedsPhase ? new PhasedIst(task) : new Ist(task),
        "irls" => new Irls(task),
        _ => new LowRank(task),
    };

    public void Dispose()
    {
    }
}
