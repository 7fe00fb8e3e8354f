using FidNet.Export.Graphs;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>A recipe whose ONNX graph is its <see cref="Recipe.Forward"/>, operator for operator.</summary>
internal abstract class CompactRecipe : Recipe
{
    protected abstract (string Name, object[] Shape)[] Outputs { get; }

    public override void Export(Weights weights, Stream destination)
    {
        var graph = new OnnxGraph();
        var onnx = new OnnxBackend(weights, graph);
        foreach (
            var (value, (name, shape)) in Forward(
                    onnx,
                    [.. Inputs.Select(input => onnx.Input(input.Name, input.Shape))]
                )
                .Zip(Outputs)
        )
        {
            graph.Output((string)value.Handle, name, shape);
        }

        graph.Save(Info, destination);
    }

    /// <summary>
    /// Weights of an interleaved FID in the loss: a usual sine bell, kept above zero so that the tail is learnt too.
    /// </summary>
    protected static Tensor Apodisation(int points, torch.Device device) =>
        ((torch.linspace(0.42 * Math.PI, 0.98 * Math.PI, points).sin().square() * 0.88) + 0.12)
            .repeat_interleave(2)
            .to(device);

    /// <summary>
    /// The mean over windows of the square root of the RMS error, so that easy windows count beside hard ones.
    /// </summary>
    protected static Tensor RootLoss(Tensor error, Tensor noise) =>
        (error.square().flatten(1).mean([1]) + (noise.flatten() * 0.05).square() + 1e-7).pow(0.25).mean();
}
