namespace FidNet.Train;

/// <summary>
/// The compact decouplers: residual dilated convolutions over filtered spectra. They have no biases, so a peak is
/// judged against the noise channel and its neighbours alone, however tall the rest of its window is.
/// </summary>
internal sealed class DecouplerRecipe(ModelTask task) : CompactRecipe
{
    private const int Width = 4;
    private const int Channels = 48;
    private static readonly int[] Dilations = [1, 2, 4, 8, 3, 1];

    public override ModelInfo Info => new(ModelMetadata.Word(task), task, Bundled)
    {
        Design = ModelDesign.Filters,
        NeedsPhase = true,
        Batch = 2,
        Margin = 24,
        Points = new(16, 2048),
        Coupling = Multiplet.Range(task),
        AcquisitionTime = task switch { ModelTask.Hnca => new(0.015, 0.27), ModelTask.Ca => new(0.03, 0.27), _ => new(0.035, 0.35) },
        FilterCouplings = task switch
        {
            ModelTask.Con => [0, 49, 0, 52, 0, 54, 0, 56, 0, 59],
            ModelTask.Ca => [51, 35, 56, 35, 53.5, 30, 53.5, 40, 53.5, 0],
            _ => [0, 28, 0, 32, 0, 35, 0, 38, 0, 42],
        },
    };

    public override int Steps => task switch { ModelTask.Hnca => 20_000, ModelTask.Con => 10_000, _ => 14_000 };

    public override (string Name, object[] Shape)[] Inputs => [("spectra", ["batch", FilterBank.Channels(Info), 1, "fast"]), ("context", ["batch", FilterBank.ContextLength, 1, 1])];

    protected override (string Name, object[] Shape)[] Outputs => [("singlets", ["batch", Width, 1, "fast"])];

    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var gates = net.Conv(inputs[1], "gates", FilterBank.ContextLength, Channels * Dilations.Length, (1, 1), bias: false, gain: 0.05) + 1f;
        var hidden = net.Conv(inputs[0], "read", FilterBank.Channels(Info), Channels, (1, 3), bias: false, gain: 0.7);
        for (var layer = 0; layer < Dilations.Length; layer++)
        {
            var gated = hidden.Relu() * net.Channels(gates, layer * Channels, Channels);
            hidden += net.Conv(gated, $"layer{layer}", Channels, Channels, (1, 3), Dilations[layer], bias: false, gain: 0.4);
        }

        return [net.Conv(hidden.Relu(), "head", Channels, Width, (1, 3), bias: false, gain: 0.1)];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        // The network is convolutional in frequency, so short FIDs with the right J × acquisition time stand for long ones.
        var (info, usual) = (Info with { Margin = 6 }, task switch { ModelTask.Hnca => new(0.022, 0.08), ModelTask.Ca => new(0.04, 0.13), _ => new ValueRange(0.06, 0.2) });
        var range = random.Chance(0.65) ? usual : info.AcquisitionTime!.Value;
        var seconds = random.LogUniform(range.Min, range.Max);
        var points = (seconds > 0.16 ? 72 : 48) - random.Next(3);
        var share = task == ModelTask.Hnca && random.Chance(0.35) ? Math.Min(random.Uniform(0, 1.5), 1) : Multiplet.GlycineShare(task);
        var job = new WindowTask(SamplingSchedule.Full(points), [task == ModelTask.Hnca && random.Chance(0.3) ? 0.5 : 0], seconds)
        {
            SingletShare = task == ModelTask.Hnca ? (float)Math.Clamp(share + 0.05 + random.Gaussian(0.13), 0, 1) : 0,
        };
        var simulator = new WindowSimulator(job.Schedule, job.Delays, Width)
        {
            MostPeaks = task switch { ModelTask.CtCp => 4, ModelTask.Hnca => 6, _ => 7 },
            Splitting = (task, seconds),
            SingletShare = share,
            PhaseError = task == ModelTask.Hnca ? 3 : 7,
            Noise = new(0.002, task is ModelTask.CtCp or ModelTask.Ca ? 1.5 : 0.8),
            EmptyShare = task switch { ModelTask.Ca => 0.25, ModelTask.CtCp => 0.15, _ => 0.05 },
        };
        TrainingWindow[] windows = [.. Enumerable.Range(0, 16).Select(_ => simulator.Draw(random))];
        var (input, target, noise) = Stack(net, windows, Width);

        var bank = new FilterBank(info, job);
        var (images, contexts) = (new float[windows.Length * FilterBank.Channels(info) * bank.Image.Size], new float[windows.Length * FilterBank.ContextLength]);
        bank.Write(Weights.Values(input), Weights.Values(noise), images, contexts);
        var singlets = Forward(net, [net.Wrap(net.Load(images, windows.Length, -1, 1, bank.Image.Size)), net.Wrap(net.Load(contexts, windows.Length, -1, 1, 1))])[0];
        var synthesis = Synthesis(points, bank.Sampling.Bins, job.Delays[0], net.Device);
        var fids = singlets.Tensor.flatten(2).narrow(2, info.Margin, bank.Sampling.Bins).matmul(synthesis.t()) * bank.FidScale;
        return RootLoss((fids - target) * Apodisation(points, net.Device), noise * 2);
    }
}
