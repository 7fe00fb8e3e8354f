using System.Runtime.CompilerServices;

namespace FidNet;

/// <summary>NMRPipe's <c>SP</c>: sin(π · (Start + (End − Start) · n / (N − 1))) to a power.</summary>
internal readonly record struct SineBell(double Start, double End, double Power)
{
    /// <summary>The FID-Net papers' window.</summary>
    public static SineBell Usual => new(0.42, 0.98, 2);

    public double At(int point, int points)
    {
        var sine = double.SinPi(Start + ((End - Start) * point / Math.Max(points - 1, 1)));
        return Math.Pow(double.IsInteger(Power) ? sine : Math.Max(sine, 0), Power);
    }
}

/// <summary>How one FID axis becomes a spectrum: <c>SP</c>, <c>ZF</c>, <c>FT</c> and <c>PS</c>.</summary>
internal sealed record AxisProcessing(Phase Phase, int Size)
{
    public SineBell Window { get; init; } = SineBell.Usual;

    /// <summary>The first point's weight, if not the one that the phase implies.</summary>
    public double? FirstPoint { get; init; }

    public bool KeepImaginary { get; init; }

    /// <summary><c>ZF -auto</c>: doubled, then rounded up to a power of two.</summary>
    public static int AutoSize(int points) => (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * points));

    /// <summary>For plots and confidence maps.</summary>
    public static AxisProcessing ForViewing(NmrAxis axis, Phase phase) => new(phase, LaneFft.FastLength(2 * axis.Points));

    public NmrAxis Result(NmrAxis axis) => axis.Resized(Size) with
    {
        Domain = AxisDomain.Frequency,
        IsComplex = KeepImaginary,
        History = axis.History with
        {
            TransformPoints = Size,
            ZeroFill = -Size,
            SignCode = 0,
            P0 = Phase.P0,
            P1 = Phase.P1,
            WindowCode = 1,
            WindowStart = Window.Start,
            WindowEnd = Window.End,
            WindowPower = Window.Power,
            FirstPoint = (FirstPoint ?? Phase.FirstPointScale) - 1,
        },
    };
}

/// <summary>Applies an <see cref="AxisProcessing"/> to one interleaved FID per lane. One instance per thread.</summary>
internal sealed class AxisTransform
{
    private readonly LaneFft fft;
    private readonly (float Real, float Imaginary)[] weights;
    private readonly (float Cos, float Sin)[] turns;
    private readonly bool keepImaginary;

    public AxisTransform(NmrAxis axis, AxisProcessing processing)
    {
        var (phase, size) = (processing.Phase, processing.Size);
        (fft, keepImaginary) = (new(size), processing.KeepImaginary);
        (weights, turns) = (new (float, float)[Math.Min(axis.Points, size)], new (float, float)[size]);
        for (var n = 0; n < weights.Length; n++)
        {
            var weight = processing.Window.At(n, axis.Points) * (n == 0 ? processing.FirstPoint ?? phase.FirstPointScale : phase.Alternate && n % 2 == 1 ? -1 : 1);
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
        var (re, im) = (fft.Real, fft.Imaginary);
        for (var n = 0; n < weights.Length; n++)
        {
            (re[n], im[n]) = (fid[2 * n * stride] * weights[n].Real, fid[((2 * n) + 1) * stride] * weights[n].Imaginary);
        }

        fft.Backward();
        (re, im) = (fft.Real, fft.Imaginary);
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
