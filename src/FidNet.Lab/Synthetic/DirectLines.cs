using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet.Lab.Synthetic;

/// <summary>
/// Line shapes and noise along a strip's direct axis, made as processing makes them: by a window, a zero fill and a
/// Fourier transform. Time is in units of the acquisition time.
/// </summary>
internal sealed class DirectLines
{
    // With no zero fill, the spectrum repeats after this many columns: far beyond any strip.
    private const int Points = 96;

    // A uniform draw of this width has a deviation of 1. The transform makes such draws Gaussian.
    private const float UnitUniformWidth = 3.4641f;

    // [column][interleaved time]
    private readonly float[][] transform;
    private readonly float[] fid = new float[2 * Points];
    private readonly double columnsPerCycle;
    private readonly double decay;
    private readonly double coupling;
    private readonly double phaseError;

    /// <param name="shared">Draws what the strip's lines have in common.</param>
    /// <param name="width">Columns.</param>
    /// <param name="isSmallMolecule">Whether lines are sharp multiplets.</param>
    /// <param name="isMagnitude">Whether the window rises from zero.</param>
    public DirectLines(Random shared, int width, bool isSmallMolecule, bool isMagnitude)
    {
        columnsPerCycle = shared.Chance(0.15) ? shared.Uniform(1, 2) : shared.Uniform(2, 4.2);
        decay = isSmallMolecule ? shared.LogUniform(0.2, 2.5) : shared.LogUniform(1, 12);
        coupling = isSmallMolecule ? shared.LogUniform(0.4, 2.5) : shared.Uniform(0, 0.8);
        phaseError = shared.Chance(0.2) ? shared.LogUniform(5, 40) : shared.Uniform(0, 5);
        var window = isMagnitude
            ? SineBell.Whole
            : new SineBell(shared.Uniform(0.35, 0.5), 0.98, shared.Chance(0.7) ? 2 : 1);
        double[] weights = [.. Enumerable.Range(0, Points).Select(n => window.At(n, Points) * (n == 0 ? 0.5 : 1))];
        var norm = TensorPrimitives.Norm<double>(weights);
        transform = new float[width][];
        for (var column = 0; column < width; column++)
        {
            transform[column] = new float[2 * Points];
            var step = Complex.FromPolarCoordinates(1, 2 * Math.PI * column / columnsPerCycle / Points);
            var turn = Complex.One / norm;
            for (var n = 0; n < Points; n++, turn *= step)
            {
                transform[column][2 * n] = (float)(turn.Real * weights[n]);
                transform[column][(2 * n) + 1] = (float)(turn.Imaginary * weights[n]);
            }
        }
    }

    /// <summary>A typical line's width, in columns.</summary>
    public double Width => columnsPerCycle * (1 + (decay / Math.PI) + (coupling / 2));

    /// <summary>A line whose tallest point, at any phase, is about 1. The imaginary part is its dispersion.</summary>
    public (float[] Real, float[] Imaginary) Line(Random random, double centre, bool isAntiphase)
    {
        var rate = new Complex(-decay * random.Factor(0.3), 2 * Math.PI * centre / columnsPerCycle);
        var step = Complex.Exp(rate / Points);
        var value = Complex.FromPolarCoordinates(1, double.DegreesToRadians(random.Gaussian(phaseError)));
        double[] splittings = [.. Enumerable.Range(0, random.Next(4)).Select(_ => coupling * random.Factor(0.4))];
        var active = isAntiphase ? Math.Max(coupling, 0.3) * random.Factor(0.4) : 0;
        var values = new Complex[Points];
        var size = 0.0;
        for (var n = 0; n < Points; n++, value *= step)
        {
            var time = n / (double)Points;
            values[n] = isAntiphase ? value * new Complex(0, double.SinPi(active * time)) : value;
            foreach (var splitting in splittings)
            {
                values[n] *= double.CosPi(splitting * time);
            }

            size += values[n].Magnitude * transform[0][2 * n];
        }

        return (Transform(values, 1 / size), Transform(values, -Complex.ImaginaryOne / size));
    }

    /// <summary>Writes one row of noise, with a deviation of 1.</summary>
    public void Noise(Random random, Span<float> real, Span<float> imaginary)
    {
        for (var i = 0; i < fid.Length; i++)
        {
            fid[i] = (random.NextSingle() - 0.5f) * UnitUniformWidth;
        }

        Transform(real);
        for (var i = 0; i < fid.Length && imaginary.Length > 0; i += 2)
        {
            (fid[i], fid[i + 1]) = (fid[i + 1], -fid[i]);
        }

        Transform(imaginary);
    }

    private float[] Transform(Complex[] values, Complex factor)
    {
        for (var n = 0; n < Points; n++)
        {
            var value = values[n] * factor;
            fid[2 * n] = (float)value.Real;
            fid[(2 * n) + 1] = (float)value.Imaginary;
        }

        var line = new float[transform.Length];
        Transform(line);
        return line;
    }

    private void Transform(Span<float> row)
    {
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = TensorPrimitives.Dot(transform[column], fid);
        }
    }
}
