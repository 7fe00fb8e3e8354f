using System.Numerics;
using FidNet.Formats.Raw;
using FidNet.Numerics;

namespace FidNet.Formats.Varian;

/// <summary>
/// How a Varian experiment's pairs of FIDs combine: as f1coef or f2coef says, or else as the data show.
/// </summary>
internal static class VarianQuadrature
{
    private const int JudgedIncrements = 16;

    // A pair's product is real for States data, save for overlap and noise. For echo-antiecho this share is about 1.
    private const double ImaginaryShare = 0.5;

    public static (Quadrature Quadrature, string? Doubt) Of(
        Procpar procpar,
        int dimension,
        bool hasPairs,
        FidFile file,
        long partStride
    )
    {
        var name = Invariant($"f{dimension}coef");
        var numbers = procpar
            .Text(name)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(Procpar.Parse)
            .ToArray();
        if (!hasPairs)
        {
            return (
                procpar.Numbers(dimension == 1 ? "phase" : "phase2") is [3] ? Quadrature.Tppi : Quadrature.Magnitude,
                null
            );
        }

        if (numbers.Length == 8 && !numbers.Contains(null))
        {
            Complex[] mix = [.. numbers.Chunk(2).Select(pair => new Complex(pair[0]!.Value, pair[1]!.Value))];
            return (new Quadrature($"by {name}", mix), null);
        }

        var guess = IsEchoAntiecho(file, partStride) ? Quadrature.EchoAntiecho : Quadrature.States;
        return (
            guess,
            $"{procpar.Path} has no usable {name}. "
                + $"The data look like {guess.Name}, which was taken, but they cannot show the axis's direction: "
                + $"if it is mirrored, pass --neg."
        );
    }

    /// <summary>
    /// Compares each pair's transforms, as differences so that a solvent line at the carrier counts for little.
    /// </summary>
    private static bool IsEchoAntiecho(FidFile file, long partStride)
    {
        var real = 0.0;
        var imaginary = 0.0;
        var firsts = Enumerable
            .Range(0, (int)Math.Min(file.Rows, int.MaxValue))
            .Where(row => row / partStride % 2 == 0 && row + partStride < file.Rows)
            .ToArray();
        foreach (
            var row in firsts
                .Where((_, i) => i % Math.Max(1, firsts.Length / (2 * JudgedIncrements)) == 0)
                .Take(JudgedIncrements)
        )
        {
            foreach (
                var product in Spectrum(file.Read(row))
                    .Zip(Spectrum(file.Read(row + partStride)), (a, b) => a * Complex.Conjugate(b))
            )
            {
                real += product.Real * product.Real;
                imaginary += product.Imaginary * product.Imaginary;
            }
        }

        return imaginary > ImaginaryShare * real;
    }

    /// <summary>
    /// The transform under a sine bell, which leaves lines with no tails to overlap, without the solvent's bins.
    /// </summary>
    private static IEnumerable<Complex> Spectrum(Complex[] fid)
    {
        const double SolventShare = 0.05;
        var fft = new LaneFft(LaneFft.FastLength(fid.Length));
        for (var n = 0; n < fid.Length; n++)
        {
            var value = fid[n] * Math.Pow(double.SinPi(n / (double)fid.Length), 2);
            fft.Real[n] = new((float)value.Real);
            fft.Imaginary[n] = new((float)value.Imaginary);
        }

        fft.Forward();
        var skipped = (int)(SolventShare * fft.Length);
        return Enumerable
            .Range(skipped, fft.Length - (2 * skipped))
            .Select(k => new Complex(fft.Real[k][0], fft.Imaginary[k][0]));
    }
}
