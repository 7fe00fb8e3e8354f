using System.Numerics;
using FidNet.Export.Keras;

namespace FidNet.Export.Graphs;

/// <summary>
/// The constant matrices of a fast 8 × 4 convolution. Time uses a DFT at half-integer frequencies, so that all size/2
/// bins are complex. Columns use a DFT of length 6, whose wrap-around misses the 4 that are kept. Each complex product
/// is Gauss's three real ones: (a + ib)(c + id) from c(a + b), (d − c)a and (c + d)b.
/// </summary>
internal static class SpectralBases
{
    public const int ColumnBins = 6;
    public const int Products = 3 * ColumnBins;

    /// <summary>Real and imaginary parts of the four columns.</summary>
    public const int Parts = 2 * Convolution.Columns;

    /// <summary>[size, size], from a tile's inputs to each bin's real and imaginary part.</summary>
    public static float[] Time(int size) =>
        Matrix(size, size, (row, input) => Part(Turn(-Frequency(row / 2, size) * input), row % 2));

    /// <summary>
    /// [outputs + 1, size + 1]. The last column adds the bias. The last row is zero, and every activation keeps it so.
    /// </summary>
    public static float[] InverseTime(int size, int outputs) => Matrix(outputs + 1, size + 1, (output, column) => output
            == outputs
                ? 0
            : column == size ? 1
            : 2.0 / size * Part(Turn(-Frequency(column / 2, size) * output), column % 2));

    /// <summary>[18, 8], from (real or imaginary, column) to (a + b, a, b) of each column bin.</summary>
    public static float[] Columns() => Matrix(Products, Parts, (row, part) =>
        {
            var value =
                Turn(-(double)(row / 3) * (part % Convolution.Columns) / ColumnBins)
                * (part < Convolution.Columns ? Complex.One : Complex.ImaginaryOne);
            return (row % 3) switch
            {
                0 => value.Real + value.Imaginary,
                1 => value.Real,
                _ => value.Imaginary,
            };
        });

    /// <summary>[8, 18], from the three products of each column bin back to the columns.</summary>
    public static float[] InverseColumns() => Matrix(Parts, Products, (part, product) =>
        {
            var share = (product % 3) switch
            {
                0 => new Complex(1, 1),
                1 => Complex.ImaginaryOne,
                _ => -Complex.One,
            };
            return Part(
                share * Turn((double)(product / 3) * (part % Convolution.Columns) / ColumnBins) / ColumnBins,
                part / Convolution.Columns
            );
        });

    /// <summary>[9 × size, 32], from a kernel's taps to (c, d − c, c + d) at each time bin and column bin.</summary>
    public static float[] Kernel(int size) =>
        Matrix(size / 2 * Products, Convolution.Taps * Convolution.Columns, (row, tap) =>
        {
            var value = Turn(
                (Frequency(row / Products, size) * (tap / Convolution.Columns))
                    + ((double)(row % Products / 3) * ((tap % Convolution.Columns) - 1) / ColumnBins)
            );
            return (row % 3) switch
            {
                0 => value.Real,
                1 => value.Imaginary - value.Real,
                _ => value.Real + value.Imaginary,
            };
        });

    private static double Frequency(int bin, int size) => (bin + 0.5) / size;

    private static Complex Turn(double cycles) => new(double.CosPi(2 * cycles), double.SinPi(2 * cycles));

    private static double Part(Complex value, int imaginary) => imaginary == 0 ? value.Real : value.Imaginary;

    private static float[] Matrix(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows * columns).Select(i => (float)entry(i / columns, i % columns))];
}
