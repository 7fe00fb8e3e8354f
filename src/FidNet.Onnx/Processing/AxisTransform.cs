using System.Runtime.CompilerServices;
using FidNet.Numerics;

namespace FidNet.Processing;

/// <summary>Applies an <see cref="AxisProcessing"/> to one interleaved FID per lane. One instance per thread.</summary>
internal sealed class AxisTransform
{
    private readonly LaneFft fft;
    private readonly (float Real, float Imaginary)[] weights;
    private readonly (float Cos, float Sin)[] turns;
    private readonly bool keepImaginary;

    public AxisTransform(NmrAxis axis, AxisProcessing processing)
    {
        var phase = processing.Phase;
        var size = processing.Size;
        var measured = processing.WindowPoints ?? axis.Points;
        fft = new LaneFft(size);
        keepImaginary = processing.KeepImaginary;
        weights = new (float, float)[Math.Min(measured, size)];
        turns = new (float, float)[size];
        for (var n = 0; n < weights.Length; n++)
        {
            var sign = phase.Alternate && n % 2 == 1 ? -1 : 1;
            var weight = processing.Window.At(n, measured) * (n == 0 ? processing.FirstPointWeight : sign);
            weights[n] = ((float)weight, (float)(axis.History.NegatesImaginary ? -weight : weight));
        }

        for (var k = 0; k < size; k++)
        {
            var (sin, cos) = double.SinCosPi((phase.P0 + (phase.P1 * k / size)) / 180);
            turns[k] = ((float)cos, (float)sin);
        }
    }

    /// <summary>Values are <paramref name="stride"/> apart in both spans.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<Lanes> fid, Span<Lanes> destination, int stride = 1)
    {
        fft.Clear();
        var re = fft.Real;
        var im = fft.Imaginary;
        for (var n = 0; n < weights.Length; n++)
        {
            re[n] = fid[2 * n * stride] * weights[n].Real;
            im[n] = fid[((2 * n) + 1) * stride] * weights[n].Imaginary;
        }

        fft.Backward();
        re = fft.Real;
        im = fft.Imaginary;
        for (int k = 0, bin = (turns.Length + 1) / 2; k < turns.Length; k++, bin++)
        {
            bin = bin == turns.Length ? 0 : bin;
            destination[(keepImaginary ? 2 * k : k) * stride] = (re[bin] * turns[k].Cos) - (im[bin] * turns[k].Sin);
            if (keepImaginary)
            {
                destination[((2 * k) + 1) * stride] = (re[bin] * turns[k].Sin) + (im[bin] * turns[k].Cos);
            }
        }
    }
}
