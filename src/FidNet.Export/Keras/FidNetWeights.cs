namespace FidNet.Export.Keras;

/// <summary>One 8 × 4 convolution. The kernel is [time, column, input, output], as Keras stores it.</summary>
internal sealed record Convolution(float[] Kernel, float[] Bias)
{
    public const int Taps = 8;
    public const int Columns = 4;

    public int Outputs => Bias.Length;

    public int Inputs => Kernel.Length / (Taps * Columns * Outputs);

    /// <summary>TensorFlow's "same" padding puts the odd zero at the end.</summary>
    public static int ZerosBefore(int dilation) => (Taps - 1) * dilation / 2;
}

/// <summary>A FID-Net's convolutions in order: tanh, sigmoid and mixing for each unit, then the head's two.</summary>
internal sealed record FidNetWeights(PublishedNetwork Network, Convolution[] Layers)
{
    public long Parameters => Layers.Sum(layer => (long)layer.Kernel.Length + layer.Bias.Length);

    public IEnumerable<(int Dilation, Convolution Tanh, Convolution Sigmoid, Convolution Mixing)> Units =>
        Network.Dilations.Select(
            (dilation, unit) => (dilation, Layers[3 * unit], Layers[(3 * unit) + 1], Layers[(3 * unit) + 2])
        );
}
