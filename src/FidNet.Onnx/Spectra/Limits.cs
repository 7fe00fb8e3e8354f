namespace FidNet.Spectra;

/// <summary>Sizes past which an input is refused before anything is allocated. docs/files.md lists them.</summary>
internal static class Limits
{
    /// <summary>Axes of a data set.</summary>
    public const int Axes = 4;

    /// <summary>Values along one axis of a file.</summary>
    public const int AxisValues = 1 << 20;

    /// <summary>Values held in memory as one array (2 GiB).</summary>
    public const long ValuesInMemory = 1 << 29;

    /// <summary>Complex points of a 2D NUS grid, or of a FID to decouple.</summary>
    public const int Grid = 16_384;

    /// <summary>Hypercomplex points of a 3D NUS grid.</summary>
    public const int PlaneGrid = 1 << 18;

    /// <summary>Hypercomplex points of a 4D NUS grid.</summary>
    public const int CubeGrid = 1 << 21;

    /// <summary>Bytes of a schedule or parameter file.</summary>
    public const int TextBytes = 16 << 20;

    /// <summary>Bytes of a Keras or ONNX file, just under protobuf's own limit of 2 GiB.</summary>
    public const long ModelBytes = int.MaxValue - 1024;

    public static float[] Allocate(long values, string what) => new float[Checked(values, what)];

    public static int Checked(long values, string what) =>
        values <= ValuesInMemory
            ? (int)values
            : throw InputException.Of(
                $"{what} would hold {values} values, and the limit in memory is {ValuesInMemory}. "
                    + $"Extract a smaller region of the direct axis."
            );
}
