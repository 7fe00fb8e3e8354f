using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using FidNet.Export;
using FidNet.Export.Graphs;
using FidNet.Export.Keras;
using FidNet.Files;
using FidNet.Lab.Synthetic;
using FidNet.Messages;
using FidNet.Models;
using FidNet.Runs;
using FidNet.Train.Backends;
using FidNet.Train.Recipes;
using TorchSharp;

namespace FidNet.Bench;

/// <summary>The time per window of full-size networks with random weights, on all cores.</summary>
public class PublishedGraphs
{
    private const int Many = 8;
    private const int Few = 2;
    private const int Side = 1024;
    private readonly List<IDisposable> open = [];
    private Action run = () => { };

    [Params(ModelTask.Nus, ModelTask.Hnca, ModelTask.Con)]
    public ModelTask Task { get; set; }

    private PublishedNetwork Network => PublishedNetwork.For(Task);

    [GlobalSetup(Target = nameof(Literal))]
    public void LoadLiteral() =>
        File.WriteAllBytes(Stored("windows"), MemoryMarshal.AsBytes<float>(Load(GraphKind.Literal, Few)));

    [GlobalSetup(Target = nameof(Spectral))]
    public void LoadSpectral()
    {
        var spectral = Load(GraphKind.Spectral, Many);
        var literal = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Stored("windows")));
        TensorPrimitives.Subtract(spectral.AsSpan(0, literal.Length), literal, spectral);
        var difference = Math.Abs(
            TensorPrimitives.MaxMagnitude(spectral.AsSpan(0, literal.Length)) / TensorPrimitives.MaxMagnitude(literal)
        );
        Console.WriteLine(
            $"// {Task}: the spectral graph is within {difference:0.0e0} of the literal one, "
                + $"and its channel mixing takes {MixingFlops() / 1e9:0.0} GFLOP a window."
        );
        if (!(difference <= 1e-4))
        {
            throw new InvalidOperationException("The graphs differ by more than 1e-4.");
        }
    }

    [GlobalSetup(Target = nameof(Libtorch))]
    public void LoadLibtorch()
    {
        var (recipe, weights) = Untrained(GraphKind.Literal);
        var net = new TorchBackend(weights);
        var windows = torch.randn(Few, Network.WindowLength, 4);
        open.AddRange([.. weights.Trained]);
        Warm(() =>
        {
            using var scope = torch.NewDisposeScope();
            using var frozen = torch.no_grad();
            recipe.Forward(net, [net.Wrap(windows)]);
        });
    }

    [GlobalSetup(Target = nameof(MixingAtSgemmRate))]
    public void LoadSgemm()
    {
        StartTorch();
        var left = torch.randn((long)(Many * MixingFlops() / 2 / Side / Side / 64), Side);
        var right = torch.randn(Side, Side);
        Warm(() => Enumerable.Range(0, 64).ToList().ForEach(_ => left.matmul(right).Dispose()));
    }

    [GlobalCleanup]
    public void Close()
    {
        open.ForEach(each => each.Dispose());
        open.Clear();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Few)]
    public void Literal() => run();

    [Benchmark(OperationsPerInvoke = Many)]
    public void Spectral() => run();

    [Benchmark(OperationsPerInvoke = Few)]
    public void Libtorch() => run();

    /// <summary>
    /// As many operations as the spectral graph's channel mixing, in large matrix products: the floor for that graph.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Many)]
    public void MixingAtSgemmRate() => run();

    /// <summary>
    /// The two graphs in turns. BenchmarkDotNet times one after the other, and on a shared host that skews their ratio.
    /// </summary>
    public static void PrintPaired()
    {
        foreach (var task in (ModelTask[])[ModelTask.Nus, ModelTask.Hnca, ModelTask.Con])
        {
            PublishedGraphs literal = new() { Task = task };
            PublishedGraphs spectral = new() { Task = task };
            literal.LoadLiteral();
            spectral.LoadSpectral();
            var ratios = Enumerable
                .Range(0, task == ModelTask.Con ? 3 : 5)
                .Select(_ => LibraryRatios.Seconds(literal.run) / Few / (LibraryRatios.Seconds(spectral.run) / Many))
                .Order()
                .ToArray();
            Console.WriteLine(
                $"{task}: spectral is {ratios[ratios.Length / 2]:0.0} times as fast as literal "
                    + $"({ratios[0]:0.0} to {ratios[^1]:0.0})"
            );
            literal.Close();
            spectral.Close();
        }
    }

    private static void StartTorch()
    {
        TorchLoader.Prepare();
        torch.set_num_threads(Environment.ProcessorCount);
    }

    private double MixingFlops() =>
        Network
            .Shapes(Network.Filters)
            .Select(
                (shape, layer) =>
                {
                    var tiling = Tiling.Best(
                        Network.WindowLength,
                        layer % 3 < 2 && layer / 3 < Network.Dilations.Length ? Network.Dilations[layer / 3] : 1
                    );
                    return 2.0 * 9 * tiling.Size * tiling.Starts.Length * shape.Inputs * shape.Outputs;
                }
            )
            .Sum();

    private string Stored(string name) =>
        Path.Combine(
            Directory.CreateDirectory(Path.Combine("artifacts", "bench")).FullName,
            $"{Words.Of(Task)}-{name}"
        );

    private (FidNetRecipe Recipe, Weights Weights) Untrained(GraphKind graph)
    {
        StartTorch();
        return (new FidNetRecipe(Task, Network.Filters, graph), new Weights(seed: 1, torch.CPU));
    }

    private void Warm(Action action)
    {
        run = action;
        run();
    }

    /// <summary>Exports and loads a graph, and returns its output for the first windows of a fixed series.</summary>
    private float[] Load(GraphKind graph, int windows)
    {
        var (recipe, weights) = Untrained(graph);
        var path = Stored(Words.Of(graph) + ".onnx");
        var length = Network.WindowLength;
        AtomicFile.Write(path, stream => recipe.Export(weights, stream));
        Array.ForEach(weights.Trained, tensor => tensor.Dispose());
        var model = ModelLoader.Load(new ModelOptions() { Model = path, Device = Device.Cpu }, Task);
        var window = new SlidingWindow(
            model,
            new WindowTask(SamplingSchedule.Full(length / 2), [0]),
            noise: 0,
            new WindowSteps(Width: 4, Stride: 4)
        );
        open.AddRange([window, model]);
        float[] fids =
        [
            .. Enumerable.Repeat(new Random(1), windows * 4 * length).Select(random => (float)random.Gaussian()),
        ];
        float[] mended = new float[fids.Length];
        Warm(() => window.Run(fids, 4 * windows, mended));
        return mended;
    }
}
