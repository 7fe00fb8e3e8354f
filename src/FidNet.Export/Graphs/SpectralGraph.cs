using FidNet.Export.Keras;

namespace FidNet.Export.Graphs;

/// <summary>
/// The same function as <see cref="LiteralGraph"/>, with about a tenth of its multiplications. Activations are
/// [row, batch, channel], and stay in the order that their last convolution left them: the next one's single Gather
/// does the reordering, padding and overlap together.
/// </summary>
internal sealed class SpectralGraph
{
    private const int Columns = Convolution.Columns;
    private const int Area = Convolution.Taps * Columns;
    private const int BinsAtOnce = 4;
    private readonly OnnxGraph graph;
    private readonly Dictionary<int, Tiling> tilings;

    private SpectralGraph(OnnxGraph graph, PublishedNetwork network)
    {
        this.graph = graph;
        tilings = network
            .Dilations.Distinct()
            .ToDictionary(dilation => dilation, dilation => Tiling.Best(network.WindowLength, dilation));
    }

    /// <summary>From [batch, time, column] to the same.</summary>
    public static string Build(OnnxGraph graph, FidNetWeights weights, string window) =>
        new SpectralGraph(graph, weights.Network).Build(weights, window);

    private static Convolution Join(Convolution first, Convolution second) =>
        new(
            [
                .. first
                    .Kernel.Chunk(first.Outputs)
                    .Zip(second.Kernel.Chunk(second.Outputs), (a, b) => a.Concat(b))
                    .SelectMany(row => row),
            ],
            [.. first.Bias, .. second.Bias]
        );

    private string Build(FidNetWeights weights, string window)
    {
        var plain = tilings[1];
        var length = weights.Network.WindowLength;
        int[] rows = [.. Enumerable.Range(0, length * Columns).Select(i => plain.Row(i / Columns, i % Columns))];
        var order = Enumerable.Repeat(rows.Length, plain.Rows).ToArray();
        for (var i = 0; i < rows.Length; i++)
        {
            order[rows[i]] = i;
        }

        var flat = graph.Transpose(graph.Reshape(window, 0, -1, 1), 1, 0, 2);
        var input = Gather(
            graph.Node("Pad", [flat, graph.Longs(0, 0, 0, 1, 0, 0)]),
            graph.Indices(order, order.Length)
        );
        var x = input;
        foreach (var (dilation, tanh, sigmoid, mixing) in weights.Units)
        {
            var both = Convolve(x, plain, Join(tanh, sigmoid), tilings[dilation]);
            var gated = graph.Node(
                "Mul",
                [
                    graph.Node("Tanh", [graph.Slice(both, axis: 2, from: 0, tanh.Outputs)]),
                    graph.Node("Sigmoid", [graph.Slice(both, axis: 2, tanh.Outputs, 2 * tanh.Outputs)]),
                ]
            );
            x = graph.Node("Add", [Convolve(gated, tilings[dilation], mixing, plain), x]);
        }

        // The sum of the skips is the last x less the first.
        var hidden = graph.Node(
            "Relu",
            [Convolve(graph.Node("Relu", [graph.Node("Sub", [x, input])]), plain, weights.Layers[^2], plain)]
        );
        var output = graph.Node(
            "Tanh",
            [Gather(Convolve(hidden, plain, weights.Layers[^1], plain), graph.Indices(rows, rows.Length))]
        );
        return graph.Reshape(graph.Transpose(output, 1, 0, 2), -1, length, Columns);
    }

    private string Convolve(string x, Tiling from, Convolution layer, Tiling to)
    {
        var spectrum = TransformTime(x, from, to);
        var taps = graph.Floats(layer.Kernel, [1, Area, layer.Inputs, layer.Outputs]);
        var bins = graph.Reshape(spectrum, to.Size / 2, SpectralBases.Parts, -1);

        // A few bins at a time, the three products stay in the cache.
        string[] groups =
        [
            .. Enumerable
                .Range(0, to.Size / 2)
                .Chunk(BinsAtOnce)
                .Select(group => MixChannels(bins, group, taps, layer, to.Size)),
        ];
        return TransformBack(groups, layer, to);
    }

    private string TransformTime(string x, Tiling from, Tiling to)
    {
        var size = to.Size;
        var tiles = to.Starts.Length;
        var rows = size * Columns * tiles;
        int Row(int i) =>
            to.Source(to.Starts[i % tiles], i / tiles / Columns) is >= 0 and var time
                ? from.Row(time, i / tiles % Columns)
                : from.ZeroRow;
        var indices = graph.Shared(Invariant($"tiles {from.Dilation} {to.Dilation}"), () =>
            graph.Indices([.. Enumerable.Range(0, rows).Select(Row)], rows)
        );
        var transform = Matrix(Invariant($"time {size}"), () => SpectralBases.Time(size), size, size);
        return Product(transform, graph.Reshape(Gather(x, indices), size, -1));
    }

    private string MixChannels(string bins, int[] group, string taps, Convolution layer, int size)
    {
        var products = group.Length * SpectralBases.Products;
        var first = group[0] * SpectralBases.Products * Area;
        var basis = graph.Shared(Invariant($"kernel {size} {group[0]}"), () =>
            graph.Floats(SpectralBases.Kernel(size).AsSpan(first, products * Area), [products, Area, 1, 1])
        );
        var part = group.Length == size / 2 ? bins : graph.Slice(bins, axis: 0, group[0], group[^1] + 1);
        part = Product(Matrix("columns", SpectralBases.Columns, SpectralBases.Products, SpectralBases.Parts), part);

        // The file keeps the original kernel. This Conv is a matrix product with no reshape after it, and ONNX Runtime
        // folds it at load.
        part = Product(graph.Reshape(part, products, -1, layer.Inputs), graph.Node("Conv", [taps, basis]));
        var inverse = Matrix(
            "inverse columns",
            SpectralBases.InverseColumns,
            SpectralBases.Parts,
            SpectralBases.Products
        );
        part = Product(inverse, graph.Reshape(part, group.Length, SpectralBases.Products, -1));
        return graph.Reshape(part, 2 * group.Length, -1, layer.Outputs);
    }

    /// <summary>The bias joins as one more row, shaped by the batch, which spares a pass over the result.</summary>
    private string TransformBack(string[] groups, Convolution layer, Tiling to)
    {
        var row = graph.Slice(groups[^1], axis: 0, from: 0, to: 1);
        var zeros = graph.Node("Mul", [row, graph.Scalar(0)]);
        var bias = graph.Node("Add", [zeros, graph.Floats(layer.Bias, [layer.Outputs])]);
        var x = graph.Reshape(graph.Node("Concat", [.. groups, bias], OnnxGraph.Int("axis", 0)), to.Size + 1, -1);
        var inverse = Matrix(
            Invariant($"inverse time {to.Size} {to.Outputs}"),
            () => SpectralBases.InverseTime(to.Size, to.Outputs),
            to.Outputs + 1,
            to.Size + 1
        );
        return graph.Reshape(Product(inverse, x), to.Rows, -1, layer.Outputs);
    }

    private string Matrix(string key, Func<float[]> values, int rows, int columns) =>
        graph.Shared(key, () => graph.Floats(values(), [rows, columns]));

    private string Product(string left, string right) => graph.Node("MatMul", [left, right]);

    private string Gather(string x, string indices) => graph.Node("Gather", [x, indices], OnnxGraph.Int("axis", 0));
}
