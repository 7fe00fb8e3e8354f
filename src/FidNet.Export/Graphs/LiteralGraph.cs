using FidNet.Export.Keras;

namespace FidNet.Export.Graphs;

/// <summary>FID-Net layer for layer, as a plain conversion from Keras would give it.</summary>
internal static class LiteralGraph
{
    /// <summary>From [batch, time, column] to the same.</summary>
    public static string Build(OnnxGraph graph, FidNetWeights weights, string window)
    {
        var x = graph.Reshape(window, 0, 1, weights.Network.WindowLength, Convolution.Columns);
        string? skips = null;
        foreach (var (dilation, tanh, sigmoid, mixing) in weights.Units)
        {
            var gated = graph.Node(
                "Mul",
                [
                    graph.Node("Tanh", [Convolve(graph, x, tanh, dilation)]),
                    graph.Node("Sigmoid", [Convolve(graph, x, sigmoid, dilation)]),
                ]
            );
            var z = Convolve(graph, gated, mixing, dilation: 1);
            skips = skips is null ? z : graph.Node("Add", [skips, z]);
            x = mixing == weights.Layers[^3] ? x : graph.Node("Add", [x, z]);
        }

        var hidden = graph.Node(
            "Relu",
            [Convolve(graph, graph.Node("Relu", [skips!]), weights.Layers[^2], dilation: 1)]
        );
        return graph.Reshape(
            graph.Node("Tanh", [Convolve(graph, hidden, weights.Layers[^1], dilation: 1)]),
            0,
            weights.Network.WindowLength,
            Convolution.Columns
        );
    }

    private static string Convolve(OnnxGraph graph, string x, Convolution layer, int dilation)
    {
        const int Area = Convolution.Taps * Convolution.Columns;
        var inputs = layer.Inputs;
        var outputs = layer.Outputs;
        var kernel = new float[layer.Kernel.Length];
        var before = Convolution.ZerosBefore(dilation);
        for (var i = 0; i < kernel.Length; i++)
        {
            kernel[(((i % outputs * inputs) + (i / outputs % inputs)) * Area) + (i / outputs / inputs)] = layer.Kernel[
                i
            ];
        }

        return graph.Node(
            "Conv",
            [
                x,
                graph.Floats(kernel, [outputs, inputs, Convolution.Taps, Convolution.Columns]),
                graph.Floats(layer.Bias, [outputs]),
            ],
            OnnxGraph.Ints("dilations", dilation, 1),
            OnnxGraph.Ints("pads", before, 1, ((Convolution.Taps - 1) * dilation) - before, 2)
        );
    }
}
