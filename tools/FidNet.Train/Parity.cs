using System.Numerics.Tensors;
using FidNet.Lab.Synthetic;
using FidNet.Models.Devices;
using FidNet.Train.Backends;
using FidNet.Train.Recipes;
using Microsoft.ML.OnnxRuntime;

namespace FidNet.Train;

/// <summary>Holds an exported graph to the libtorch network that it came from.</summary>
internal static class Parity
{
    /// <summary>Float32 sums in another order, through a few dozen layers.</summary>
    public const double Tolerance = 1e-4;

    /// <summary>The largest difference in any output on random inputs, over that output's largest value.</summary>
    public static double Difference(Recipe recipe, Weights weights, byte[] model)
    {
        using var scope = torch.NewDisposeScope();
        using var frozen = torch.no_grad();
        var net = new TorchBackend(weights);
        var random = new Random(1);
        var sizes = new Dictionary<string, long>
        {
            ["batch"] = 3,
            ["slow"] = recipe.Info.Task == ModelTask.Nus3D ? 9 : 1,
            ["fids"] = 11,
            ["fast"] = 70,
            ["values"] = 40,
            ["bins"] = 80,
        };
        var inputs = recipe
            .Inputs.Select(input =>
            {
                long[] shape = [.. input.Shape.Select(size => size is int known ? known : sizes[(string)size])];
                return (
                    input.Name,
                    Shape: shape,
                    Values: Enumerable
                        .Range(0, (int)shape.Aggregate((a, b) => a * b))
                        .Select(_ => (float)random.Gaussian(0.1))
                        .ToArray()
                );
            })
            .ToArray();
        var expected = recipe.Forward(net, [.. inputs.Select(input => net.Wrap(net.Load(input.Values, input.Shape)))]);

        _ = NativeRuntime.Environment;
        using var session = new InferenceSession(model);
        using var options = new RunOptions();
        var feed = inputs.ToDictionary(
            input => input.Name,
            input => OrtValue.CreateTensorValueFromMemory(input.Values, input.Shape)
        );
        using var actual = session.Run(options, feed, session.OutputNames);
        Array.ForEach([.. feed.Values], value => value.Dispose());
        return expected
            .Select(value => Weights.Values(value.Tensor))
            .Zip(actual, (truth, output) =>
            {
                var difference = new float[truth.Length];
                TensorPrimitives.Subtract(truth, output.GetTensorDataAsSpan<float>(), difference);
                return (double)
                    Math.Abs(TensorPrimitives.MaxMagnitude(difference) / TensorPrimitives.MaxMagnitude(truth));
            })
            .Aggregate(Math.Max);
    }
}
