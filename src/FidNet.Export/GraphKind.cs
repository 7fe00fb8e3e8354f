namespace FidNet.Export;

/// <summary>The two ways to write a FID-Net. They compute the same function.</summary>
public enum GraphKind
{
    /// <summary>Convolutions as products in the frequency domain: several times faster on a CPU.</summary>
    Spectral,

    /// <summary>One ONNX <c>Conv</c> for each Keras layer.</summary>
    Literal,
}
