using FidNet.Export.Graphs;

namespace FidNet.Train.Backends;

/// <summary>Writes a network as an ONNX graph. Weights keep their names.</summary>
internal sealed class OnnxBackend(Weights weights, OnnxGraph graph) : Backend(weights)
{
    public Value Input(string name, object[] shape) => Wrap(graph.Input(name, shape));

    public override Value Apply(string op, params Value[] inputs) => Wrap(graph.Node(op, Names(inputs)));

    public override Value Scalar(float value) => Wrap(graph.Scalar(value));

    public override Value Weight(string name, long[] shape, Func<Random, int, double> initial) =>
        Wrap(graph.Shared(name, () => graph.Floats(Weights.Values(Weights.Get(name, shape, initial)), shape, name)));

    public override Value Concat(params Value[] channels) =>
        Wrap(graph.Node("Concat", Names(channels), OnnxGraph.Int("axis", 1)));

    public override Value Channels(Value x, int from, int count) =>
        Wrap(graph.Slice((string)x.Handle, axis: 1, from, from + count));

    public override Value Mean(Value x, int axis) =>
        Wrap(graph.Node("ReduceMean", Names(x), OnnxGraph.Ints("axes", axis)));

    /// <summary>
    /// ONNX Runtime would do an Add in its blocked layout, where this broadcast is ten times as slow. It leaves a Sub
    /// alone, and a pool of one point takes the result back to that layout, to be fused with a convolution.
    /// </summary>
    public override Value OuterSum(Value rows, Value columns) =>
        Wrap(graph.Node("MaxPool", Names(rows - (columns * -1f)), OnnxGraph.Ints("kernel_shape", 1, 1)));

    public override Value Reshape(Value x, params long[] shape) => Wrap(graph.Reshape((string)x.Handle, shape));

    public override Value Transpose(Value matrix) => Wrap(graph.Transpose((string)matrix.Handle, 1, 0));

    public override Value Gather(Value x, string key, Func<int[]> indices)
    {
        var index = graph.Shared(key, () => indices() is var values ? graph.Indices(values, values.Length) : "");
        return Wrap(graph.Node("Gather", [(string)x.Handle, index], OnnxGraph.Int("axis", -1)));
    }

    // The WebGPU provider (0.5.0) convolves 45 channels wrongly, with no error. Multiples of 4 take another kernel.
    protected override Value Align(Value x, int channels) =>
        channels < 4 || channels % 4 == 0
            ? x
            : Wrap(graph.Node("Pad", [(string)x.Handle, graph.Longs(0, 0, 0, 0, 0, 4 - (channels % 4), 0, 0)]));

    protected override Value Conv(Value x, Value weight, Value? bias, long[] padding, int dilation) =>
        Wrap(
            graph.Node(
                "Conv",
                bias is { } b ? Names(x, weight, b) : Names(x, weight),
                OnnxGraph.Ints("pads", [.. padding, .. padding]),
                OnnxGraph.Ints("dilations", dilation, dilation)
            )
        );

    protected override Value BatchNorm(Value x, Value scale, Value shift, Value mean, Value variance) =>
        Apply("BatchNormalization", x, scale, shift, mean, variance);

    private static string[] Names(params Value[] values) => [.. values.Select(value => (string)value.Handle)];

    private Value Wrap(string name) => new(this, name);
}
