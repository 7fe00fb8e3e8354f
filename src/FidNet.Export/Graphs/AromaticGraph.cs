using FidNet.Export.Keras;
using FidNet.Models.Designs.WholePlanes;

namespace FidNet.Export.Graphs;

/// <summary>FID-Net-2, layer for layer. Activations are [1, channel, row, column], and a tower's time runs along the columns.</summary>
internal sealed class AromaticGraph
{
    // Each activation passes this share of its input as it is.
    private const float Leak = 0.02f;

    // FIDs in the small window that a GPU is proved on.
    private const int TrialWidth = 16;

    private readonly OnnxGraph graph = new();

    public static ModelInfo Write(AromaticWeights weights, string name, string origin, Stream destination)
    {
        var info = new ModelInfo(name, ModelTask.Aromatic, origin)
        {
            Design = new WholePlanesDesign(),
            WindowWidth = TrialWidth,
            Batch = 1,
        };
        new AromaticGraph().Build(weights).Save(info, destination);
        return info;
    }

    private OnnxGraph Build(AromaticWeights weights)
    {
        var planes = graph.Input("planes", 1, AromaticWeights.InputChannels, "direct", "indirect");
        var carbonTransform = graph.Input("indirect_transform", "indirect", "indirect");
        var protonInverse = graph.Input("direct_inverse", "direct", "direct");
        var protonTransform = graph.Input("direct_transform", "direct", "direct");

        var carbonSpectra = Node("MatMul", Tower(planes, weights.Carbon), carbonTransform);
        var protonFids = Node("MatMul", graph.Transpose(carbonSpectra, 0, 1, 3, 2), protonInverse);
        var spectra = Node("MatMul", Join(Tower(protonFids, weights.Proton), protonFids), protonTransform);

        // One axis at a time, as a GPU has only one thread for each result.
        var tallest = Node("Abs", spectra);
        foreach (var axis in (int[])[3, 2, 1])
        {
            tallest = graph.Node("ReduceMax", [tallest], OnnxGraph.Ints("axes", axis));
        }

        var refined = Node("Mul", Refine(Node("Div", spectra, tallest), weights), tallest);
        var both = Convolve(Join(refined, spectra), [weights.Dense]);
        var result = Join(Channels(both, 0, 1), Node("Div", Channels(both, 1, 2), tallest));
        graph.Output(result, "spectra", 1, AromaticWeights.OutputChannels, "indirect", "direct");
        return graph;
    }

    private string Tower(string input, AromaticTower tower)
    {
        var first = Leaky("Tanh", Convolve(input, [tower.Dense]));
        var x = first;
        foreach (var (dilation, tanh, sigmoid, mixing) in tower.Units)
        {
            var filters = tanh.Shape.Outputs;
            var both = Convolve(x, [tanh, sigmoid], looksForward: true, dilation);
            var gated = Node(
                "Mul",
                Leaky("Tanh", Channels(both, 0, filters)),
                Leaky("Sigmoid", Channels(both, filters, 2 * filters))
            );
            x = Node("Add", Convolve(gated, [mixing], looksForward: true), x);
        }

        // The sum of the skips is the last x less the first.
        return Leaky("Tanh", Node("Sub", x, first));
    }

    private string Refine(string spectra, AromaticWeights weights)
    {
        var x = Join(spectra, spectra);
        foreach (var (relu, tanh) in weights.Refinements)
        {
            x = Node("Add", Join(Leaky("Tanh", Convolve(x, [tanh])), Leaky("Relu", Convolve(x, [relu]))), x);
        }

        return x;
    }

    /// <summary>Layers of one shape that read the same input run as one, which fills a CPU's blocks of channels better.</summary>
    private string Convolve(string x, AromaticLayer[] layers, bool looksForward = false, int dilation = 1)
    {
        var (rows, columns, inputs, outputs) = layers[0].Shape;
        var area = rows * columns;
        IEnumerable<float> OutputFirst(AromaticLayer layer) =>
            Enumerable
                .Range(0, layer.Kernel.Length)
                .Select(i =>
                    layer.Kernel[(((i % area * inputs) + (i / area % inputs)) * outputs) + (i / area / inputs)]
                );
        var kernel = graph.Floats(
            [.. layers.SelectMany(OutputFirst)],
            [layers.Length * outputs, inputs, rows, columns]
        );
        var bias = graph.Floats([.. layers.SelectMany(layer => layer.Bias)], [layers.Length * outputs]);
        var reach = dilation * (columns - 1);
        var before = looksForward ? 0 : reach / 2;
        return graph.Node(
            "Conv",
            [x, kernel, bias],
            OnnxGraph.Ints("dilations", 1, dilation),
            OnnxGraph.Ints("pads", rows / 2, before, rows / 2, reach - before)
        );
    }

    private string Leaky(string function, string x) =>
        Node("Add", Node("Mul", Node(function, x), graph.Scalar(1 - Leak)), Node("Mul", x, graph.Scalar(Leak)));

    private string Channels(string x, int from, int to) => graph.Slice(x, axis: 1, from, to);

    private string Join(string first, string second) => graph.Node("Concat", [first, second], OnnxGraph.Int("axis", 1));

    private string Node(string op, params string[] inputs) => graph.Node(op, inputs);
}
