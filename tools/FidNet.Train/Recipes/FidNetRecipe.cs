using FidNet.Export;
using FidNet.Export.Keras;
using FidNet.Lab.Synthetic;
using FidNet.Messages;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>
/// FID-Net itself, by the recipe of Karunanithy and Hansen 2021, at any width: the paper's signals, mean squared error
/// between spectra, batches of 16, and RMSprop at 1e-4 and then 1e-5. It exports through the published networks'
/// graphs.
/// </summary>
internal sealed class FidNetRecipe(ModelTask task, int filters, GraphKind graph = GraphKind.Spectral, int batch = 16)
    : Recipe
{
    private readonly PublishedNetwork network = PublishedNetwork.For(task);

    public override ModelInfo Info => new($"fidnet-{Words.Of(task)}-{filters}", task, Bundled);

    public override int Steps => 100_000;

    public override double LearningRate => 1e-4;

    // The paper does not clip.
    public override double GradientLimit => 1e30;

    public override (string Name, object[] Shape)[] Inputs =>
        [("window", ["batch", network.WindowLength, Convolution.Columns])];

    // Keras's defaults.
    public override TorchSharp.Modules.OptimizerHelper Optimiser(Weights weights) =>
        torch.optim.RMSProp(weights.Trained, LearningRate, alpha: 0.9, eps: 1e-7);

    /// <summary>The rate drops once the validation loss has gone three reports without a new low.</summary>
    public override double Rate(int step, int steps, IReadOnlyList<double> validation) =>
        Enumerable
            .Range(4, Math.Max(0, validation.Count - 3))
            .Any(seen => validation.Take(seen).TakeLast(3).Min() >= validation.Take(seen - 3).Min())
            ? LearningRate / 10
            : LearningRate;

    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var layers = Layers(net);
        Tensor Convolve(Tensor x, int layer, int dilation = 1)
        {
            var before = Convolution.ZerosBefore(dilation);
            var padded = torch.nn.functional.pad(x, [before, ((Convolution.Taps - 1) * dilation) - before, 1, 2]);
            return TorchConvolution.Apply(
                padded,
                layers[layer].Kernel.permute(3, 2, 1, 0).contiguous(),
                layers[layer].Bias,
                padding: [0, 0],
                dilation: [1, dilation]
            );
        }

        // libtorch vectorises along the last axis, so time goes there.
        var x = inputs[0].Tensor.transpose(1, 2).unsqueeze(1).contiguous();
        var skips = torch.zeros_like(x);
        foreach (var (unit, dilation) in network.Dilations.Index())
        {
            using var scope = torch.NewDisposeScope();
            var z = Convolve(
                Convolve(x, 3 * unit, dilation).tanh() * Convolve(x, (3 * unit) + 1, dilation).sigmoid(),
                (3 * unit) + 2
            );
            (x, skips) = scope.MoveToOuter(x + z, skips + z);
        }

        return
        [
            new(
                net,
                Convolve(Convolve(skips.relu(), layers.Length - 2).relu(), layers.Length - 1)
                    .tanh()
                    .squeeze(1)
                    .transpose(1, 2)
            ),
        ];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        var (input, target, _) = Stack(
            net,
            [
                .. Enumerable
                    .Range(0, batch)
                    .Select(_ => PaperSignals.FidNet(task == ModelTask.Hnca, network.WindowLength, random)),
            ],
            Convolution.Columns
        );
        var error = Forward(net, [net.Wrap(input.transpose(1, 2))])[0].Tensor.transpose(1, 2) - target;
        var fids = torch.view_as_complex(error.reshape(batch, Convolution.Columns, -1, 2).contiguous());
        return torch.view_as_real(torch.fft.fft_(fids, norm: FFTNormType.Ortho)).square().mean();
    }

    public override void Export(Weights weights, Stream destination) =>
        KerasExporter.Write(
            new FidNetWeights(
                network,
                [
                    .. Layers(new TorchBackend(weights))
                        .Select(layer => new Convolution(Weights.Values(layer.Kernel), Weights.Values(layer.Bias))),
                ]
            ),
            Info.Name,
            Bundled,
            graph,
            destination
        );

    /// <summary>Kernels in Keras's layout, with its Glorot initialisation.</summary>
    private (Tensor Kernel, Tensor Bias)[] Layers(Backend net) =>
        [
            .. network
                .Shapes(filters)
                .Select(
                    (shape, i) =>
                    {
                        var limit = Math.Sqrt(
                            6.0 / (Convolution.Taps * Convolution.Columns * (shape.Inputs + shape.Outputs))
                        );
                        var kernel = net.Weight(
                            $"conv{i}.kernel",
                            [Convolution.Taps, Convolution.Columns, shape.Inputs, shape.Outputs],
                            (random, _) => random.Uniform(-limit, limit)
                        );
                        return (kernel.Tensor, net.Weight($"conv{i}.bias", [shape.Outputs], (_, _) => 0).Tensor);
                    }
                ),
        ];
}
