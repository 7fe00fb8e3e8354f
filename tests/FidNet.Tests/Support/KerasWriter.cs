using FidNet.Export.Keras;
using FidNet.Lab.Synthetic;
using PureHDF;

namespace FidNet.Tests;

/// <summary>Narrow FID-Nets with random weights, in Keras 2's layout.</summary>
internal static class KerasWriter
{
    public static FidNetWeights Weights(ModelTask task)
    {
        var network = PublishedNetwork.For(task);
        var random = new Random(1);
        float[] Draw(int count, double limit) =>
            [.. Enumerable.Range(0, count).Select(_ => (float)random.Uniform(-limit, limit))];
        return new FidNetWeights(
            network,
            [
                .. network
                    .Shapes(2)
                    .Select(shape => new Convolution(
                        Draw(32 * shape.Inputs * shape.Outputs, 0.17),
                        Draw(shape.Outputs, 0.02)
                    )),
            ]
        );
    }

    public static AromaticWeights Aromatic(int filters)
    {
        var random = new Random(1);
        return AromaticWeights.Untrained(filters, (size, fanIn) =>
            [.. Enumerable.Range(0, size).Select(_ => (float)(random.Uniform(-1, 1) / Math.Sqrt(fanIn)))]
        );
    }

    public static void Write(string path, AromaticWeights weights)
    {
        var layer = new H5Group();
        foreach (var (index, (shape, kernel, bias)) in weights.Layers.Index())
        {
            layer[$"kernel{index}"] = new H5Dataset(
                kernel,
                fileDims: Array.ConvertAll(shape.Kernel, size => (ulong)size)
            );
            layer[$"bias{index}"] = bias;
        }

        layer.Attributes["weight_names"] = weights
            .Layers.SelectMany((_, index) => new[] { $"kernel{index}", $"bias{index}" })
            .ToArray();
        new H5File { ["combined"] = layer, Attributes = { ["layer_names"] = (string[])["combined"] } }.Write(path);
    }

    /// <summary>Names run backwards, since only the order of the list may count.</summary>
    public static void Write(
        string path,
        FidNetWeights weights,
        bool wholeModel = false,
        bool splitList = false,
        bool keras3 = false
    )
    {
        var file = new H5File();
        var names = new List<string>();
        var root = wholeModel ? (H5Group)(file["model_weights"] = new H5Group()) : file;
        foreach (var (index, layer) in weights.Layers.Index())
        {
            var name = $"conv2d_{500 - index}";
            var idle = $"activation_{index}";
            var kernel = new H5Dataset(layer.Kernel, fileDims: [8, 4, (ulong)layer.Inputs, (ulong)layer.Outputs]);
            root[name] = new H5Group
            {
                [name] = new H5Group { ["kernel:0"] = kernel, ["bias:0"] = layer.Bias },
                Attributes = { ["weight_names"] = new[] { $"{name}/kernel:0", $"{name}/bias:0" } },
            };
            root[idle] = new H5Group();
            names.AddRange([name, idle]);
        }

        foreach (var (index, part) in names.Chunk(splitList ? 20 : 1000).Index().Where(_ => !keras3))
        {
            root.Attributes[splitList ? $"layer_names{index}" : "layer_names"] = part;
        }

        file.Write(path);
    }
}
