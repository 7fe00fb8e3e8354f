namespace FidNet.Export;

/// <summary>
/// The same function as <see cref="LiteralGraph"/>, with about a tenth of its multiplications. Activations are
/// [row, batch, channel], and stay in the order that their last convolution left them: the next one's single Gather
/// does the reordering, padding and overlap together.
/// </summary>
internal sealed class SpectralGraph
{
    private const int Columns = Convolution.Columns;
    private const int BinsAtOnce = 4;
    private readonly OnnxGraph graph;
    private readonly Dictionary<int, Tiling> tilings;

    private SpectralGraph(OnnxGraph graph, PublishedNetwork network) =>
        (this.graph, tilings) = (graph, network.Dilations.Distinct().ToDictionary(dilation => dilation, dilation => Tiling.Best(network.WindowLength, dilation)));

    /// <summary>From [batch, time, column] to the same.</summary>
    public static string Build(OnnxGraph graph, FidNetWeights weights, string window) => new SpectralGraph(graph, weights.Network).Build(weights, window);

    private static Convolution Join(Convolution first, Convolution second) =>
        new([.. first.Kernel.Chunk(first.Outputs).Zip(second.Kernel.Chunk(second.Outputs), (a, b) => a.Concat(b)).SelectMany(row => row)], [.. first.Bias, .. second.Bias]);

    private string Build(FidNetWeights weights, string window)
    {
        var (plain, length) = (tilings[1], weights.Network.WindowLength);
        int[] rows = [.. Enumerable.Range(0, length * Columns).Select(i => plain.Row(i / Columns, i % Columns))];
        var order = Enumerable.Repeat(rows.Length, plain.Rows).ToArray();
        for (var i = 0; i < rows.Length; i++)
        {
            order[rows[i]] = i;
        }

        var flat = graph.Transpose(graph.Reshape(window, 0, -1, 1), 1, 0, 2);
        var input = Gather(graph.Node("Pad", [flat, graph.Longs(0, 0, 0, 1, 0, 0)]), graph.Indices(order, order.Length));
        var x = input;
        foreach (var (dilation, tanh, sigmoid, mixing) in weights.Units)
        {
            var both = Convolve(x, plain, Join(tanh, sigmoid), tilings[dilation]);
            var gated = graph.Node("Mul", [graph.Node("Tanh", [graph.Slice(both, 2, 0, tanh.Outputs)]), graph.Node("Sigmoid", [graph.Slice(both, 2, tanh.Outputs, 2 * tanh.Outputs)])]);
            x = graph.Node("Add", [Convolve(gated, tilings[dilation], mixing, plain), x]);
        }

        // The sum of the skips is the last x less the first.
        var hidden = graph.Node("Relu", [Convolve(graph.Node("Relu", [graph.Node("Sub", [x, input])]), plain, weights.Layers[^2], plain)]);
        var output = graph.Node("Tanh", [Gather(Convolve(hidden, plain, weights.Layers[^1], plain), graph.Indices(rows, rows.Length))]);
        return graph.Reshape(graph.Transpose(output, 1, 0, 2), -1, length, Columns);
    }

    private string Convolve(string x, Tiling from, Convolution layer, Tiling to)
    {
        var (size, bins, tiles) = (to.Size, to.Size / 2, to.Starts.Length);
        string Matrix(string key, Func<float[]> values, int rows, int columns) => graph.Shared(key, () => graph.Floats(values(), [rows, columns]));
        string Product(string left, string right) => graph.Node("MatMul", [left, right]);
        int Row(int i) => to.Source(to.Starts[i % tiles], i / tiles / Columns) is >= 0 and var time ? from.Row(time, i / tiles % Columns) : from.ZeroRow;
        var indices = graph.Shared(Invariant($"tiles {from.Dilation} {to.Dilation}"), () => graph.Indices([.. Enumerable.Range(0, size * Columns * tiles).Select(Row)], size * Columns * tiles));

        x = Product(Matrix(Invariant($"time {size}"), () => SpectralBases.Time(size), size, size), graph.Reshape(Gather(x, indices), size, -1));

        // A few bins at a time, the three products stay in the cache.
        const int Area = Convolution.Taps * Columns;
        var (taps, spectrum) = (graph.Floats(layer.Kernel, [1, Area, layer.Inputs, layer.Outputs]), graph.Reshape(x, bins, SpectralBases.Parts, -1));
        var groups = Enumerable.Range(0, bins).Chunk(BinsAtOnce).Select(group =>
        {
            // The file keeps the original kernel. This is a matrix product with no reshape after it, and ONNX Runtime folds it at load.
            var products = group.Length * SpectralBases.Products;
            var basis = graph.Shared(Invariant($"kernel {size} {group[0]}"), () =>
                graph.Floats(SpectralBases.Kernel(size).AsSpan(group[0] * SpectralBases.Products * Area, products * Area), [products, Area, 1, 1]));
            var part = group.Length == bins ? spectrum : graph.Slice(spectrum, 0, group[0], group[^1] + 1);
            part = Product(Matrix("columns", SpectralBases.Columns, SpectralBases.Products, SpectralBases.Parts), part);
            part = Product(graph.Reshape(part, products, -1, layer.Inputs), graph.Node("Conv", [taps, basis]));
            part = Product(Matrix("inverse columns", SpectralBases.InverseColumns, SpectralBases.Parts, SpectralBases.Products), graph.Reshape(part, group.Length, SpectralBases.Products, -1));
            return graph.Reshape(part, 2 * group.Length, -1, layer.Outputs);
        }).ToArray();

        // The bias joins as one more row, shaped by the batch, which spares a pass over the result.
        var bias = graph.Node("Add", [graph.Node("Mul", [graph.Slice(groups[^1], 0, 0, 1), graph.Shared("zero", () => graph.Floats([0], []))]), graph.Floats(layer.Bias, [layer.Outputs])]);
        x = graph.Reshape(graph.Node("Concat", [.. groups, bias], OnnxGraph.Int("axis", 0)), size + 1, -1);
        x = Product(Matrix(Invariant($"inverse time {size} {to.Outputs}"), () => SpectralBases.InverseTime(size, to.Outputs), to.Outputs + 1, size + 1), x);
        return graph.Reshape(x, to.Rows, -1, layer.Outputs);
    }

    private string Gather(string x, string indices) => graph.Node("Gather", [x, indices], OnnxGraph.Int("axis", 0));
}
