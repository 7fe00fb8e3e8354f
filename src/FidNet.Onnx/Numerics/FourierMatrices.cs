using System.Numerics.Tensors;

namespace FidNet.Numerics;

/// <summary>Transforms of a real spectrum as square matrices, [input, output]. Its frequencies rise, and zero is at the middle point.</summary>
internal static class FourierMatrices
{
    /// <summary>From an interleaved FID, with its first point halved and one zero fill.</summary>
    public static float[] ToSpectrum(int size) =>
        Square(size, (value, bin) => (value < 2 ? 0.5 : 1) * Wave(value, bin, size));

    /// <summary>The inverse, for the first complex points. The rest are zero.</summary>
    public static float[] ToFid(int size, int points) =>
        Square(size, (bin, value) => value < 2 * points ? 2 * Wave(value, bin, size) / size : 0);

    /// <summary>From a spectrum to the one that its FID gives under a window, which ends before half the size.</summary>
    public static float[] Windowing(int size, double[] window)
    {
        double Kernel(int distance) =>
            window.Select((weight, n) => (n == 0 ? 1 : 2) * weight * double.CosPi(2.0 * n * distance / size)).Sum()
            / size;
        double[] kernel = [.. Enumerable.Range(0, size).Select(Kernel)];
        return Square(size, (from, to) => kernel[Math.Abs(to - from)]);
    }

    /// <summary>Transforms each row of a plane.</summary>
    public static float[] AlongRows(float[] plane, float[] matrix, int width) =>
        Product(plane.Length / width, width, (row, i) => plane[(row * width) + i], matrix);

    /// <summary>Transforms each column.</summary>
    public static float[] AlongColumns(float[] plane, float[] matrix, int height) =>
        Product(height, height, (row, i) => matrix[(i * height) + row], plane);

    private static float[] Product(int rows, int inner, Func<int, int, float> left, float[] right)
    {
        var width = right.Length / inner;
        var product = new float[rows * width];
        for (var row = 0; row < rows; row++)
        {
            var sum = product.AsSpan(row * width, width);
            for (var i = 0; i < inner; i++)
            {
                TensorPrimitives.MultiplyAdd(right.AsSpan(i * width, width), left(row, i), sum, sum);
            }
        }

        return product;
    }

    private static double Wave(int value, int bin, int size)
    {
        var halfTurns = 2.0 * (value / 2) * (bin - (size / 2)) / size;
        return value % 2 == 0 ? double.CosPi(halfTurns) : double.SinPi(halfTurns);
    }

    private static float[] Square(int size, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, size * size).Select(i => (float)entry(i / size, i % size))];
}
