namespace FidNet.Export.Keras;

/// <summary>A convolution or a dense layer. The kernel is [row, column, input, output], as Keras stores it.</summary>
internal sealed record AromaticLayer(LayerShape Shape, float[] Kernel, float[] Bias);

internal readonly record struct LayerShape(int Rows, int Columns, int Inputs, int Outputs)
{
    public int Size => Rows * Columns * Inputs * Outputs;

    /// <summary>A dense layer's has no rows or columns.</summary>
    public int[] Kernel => Rows * Columns == 1 ? [Inputs, Outputs] : [Rows, Columns, Inputs, Outputs];
}

/// <summary>A tower's layers in Keras's order: all the tanh convolutions, the sigmoid ones, the mixing ones, and the dense layer.</summary>
internal sealed record AromaticTower(AromaticLayer[] Layers)
{
    public const int Rows = 7;
    public const int Columns = 10;

    private const int Blocks = 3;
    private static readonly int[] Cycle = [1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32];
    private static readonly int Depth = Blocks * Cycle.Length;

    public static int Length => (3 * Depth) + 1;

    /// <summary>It comes first in the network.</summary>
    public AromaticLayer Dense => Layers[^1];

    public IEnumerable<(int Dilation, AromaticLayer Tanh, AromaticLayer Sigmoid, AromaticLayer Mixing)> Units =>
        Enumerable
            .Range(0, Depth)
            .Select(unit =>
                (Cycle[unit % Cycle.Length], Layers[unit], Layers[Depth + unit], Layers[(2 * Depth) + unit])
            );

    public static LayerShape[] Shapes(int filters, int inputs) =>
        [
            .. Enumerable.Repeat(new LayerShape(Rows, Columns, 2 * filters, filters), 2 * Depth),
            .. Enumerable.Repeat(new LayerShape(Rows, Columns, filters, 2 * filters), Depth),
            new(Rows: 1, Columns: 1, inputs, 2 * filters),
        ];
}

/// <summary>FID-Net-2's layers in Keras's order: the 1H tower, the 13C one, the ReLU and then the tanh refinements, and a dense layer.</summary>
internal sealed record AromaticWeights(AromaticLayer[] Layers)
{
    // Two planes, and each axis's times.
    public const int InputChannels = 4;
    public const int OutputChannels = 2;

    private const int Steps = 4;
    private const int Side = 13;

    public long Parameters => Layers.Sum(layer => (long)layer.Kernel.Length + layer.Bias.Length);

    public AromaticTower Proton => new(Layers[..AromaticTower.Length]);

    public AromaticTower Carbon => new(Layers[AromaticTower.Length..(2 * AromaticTower.Length)]);

    public IEnumerable<(AromaticLayer Relu, AromaticLayer Tanh)> Refinements =>
        Layers[^((2 * Steps) + 1)..^(Steps + 1)].Zip(Layers[^(Steps + 1)..^1]);

    public AromaticLayer Dense => Layers[^1];

    public static LayerShape[] Shapes(int filters) =>
        [
            .. AromaticTower.Shapes(filters, inputs: 2 * filters),
            .. AromaticTower.Shapes(filters, InputChannels),
            .. Enumerable.Repeat(new LayerShape(Side, Side, 8 * filters, 4 * filters), 2 * Steps),
            new(Rows: 1, Columns: 1, 12 * filters, OutputChannels),
        ];

    /// <param name="filters">The network's width.</param>
    /// <param name="draw">Gives a kernel of some size, whose sums have some terms each.</param>
    public static AromaticWeights Untrained(int filters, Func<int, int, float[]> draw) =>
        new([
            .. Shapes(filters)
                .Select(shape => new AromaticLayer(
                    shape,
                    draw(shape.Size, shape.Size / shape.Outputs),
                    new float[shape.Outputs]
                )),
        ]);
}
