using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// The matrix A that maps a real, phased spectrum to the measured points, one spectrum per lane. Along each axis,
/// x(n) = Σ S(k) exp(−2πi (n + delay)(k − L/2) / L). Values come in the order of
/// <see cref="SamplingSchedule.Positions"/>. An instance owns its buffers: one per thread.
/// </summary>
internal sealed class SamplingOperator
{
    private readonly LaneFft fft;
    private readonly float[] twistCos;
    private readonly float[] twistSin;
    private readonly int[] fastIndex;
    private readonly int[] slowIndex;

    // [slow frequency, slow time]. A plane has few points per row, so a direct sum beats a second FFT.
    private readonly (float Cos, float Sin)[]? slowBasis;
    private readonly int slowPoints;

    public SamplingOperator(SamplingSchedule schedule, double[] delays, int[] lengths)
    {
        Schedule = schedule;
        Delays = delays;
        Lengths = lengths;
        fft = new LaneFft(lengths[0]);
        twistCos = new float[lengths[0]];
        twistSin = new float[lengths[0]];
        for (var k = 0; k < lengths[0]; k++)
        {
            (twistCos[k], twistSin[k]) = Basis(delays[0], k, lengths[0]);
        }

        fastIndex = new int[schedule.Distinct.Length];
        slowIndex = new int[schedule.Distinct.Length];
        for (var j = 0; j < fastIndex.Length; j++)
        {
            (slowIndex[j], fastIndex[j]) = Math.DivRem(schedule.Distinct[j], schedule.Sizes[0]);
        }

        if (lengths.Length > 1)
        {
            slowPoints = schedule.Sizes[1];
            slowBasis =
            [
                .. Enumerable
                    .Range(0, lengths[1] * slowPoints)
                    .Select(i => Basis((i % slowPoints) + delays[1], i / slowPoints, lengths[1])),
            ];
        }

        Bins = lengths.Aggregate((a, b) => a * b);
        Values = schedule.Distinct.Length * schedule.Components;
    }

    public SamplingSchedule Schedule { get; }

    public double[] Delays { get; }

    /// <summary>Even spectrum lengths, fast axis first.</summary>
    public int[] Lengths { get; }

    public int Bins { get; }

    public int Values { get; }

    public static int[] LengthsFor(int[] sizes, double oversampling) =>
        [.. sizes.Select(size => LaneFft.FastLength(size * oversampling))];

    /// <summary>
    /// Zeroes the sine parts at time zero: no real spectrum can explain them, and they would swamp a solve.
    /// </summary>
    public void ClearUnreachable(Span<Lanes> values)
    {
        var components = Schedule.Components;
        for (var i = 0; i < Values; i++)
        {
            var (j, component) = Math.DivRem(i, components);
            if (
                ((component & 1) != 0 && fastIndex[j] + Delays[0] == 0)
                || (component > 1 && slowIndex[j] + Delays[1] == 0)
            )
            {
                values[i] = default;
            }
        }
    }

    /// <summary>destination = A · spectrum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(ReadOnlySpan<Lanes> spectrum, Span<Lanes> destination)
    {
        destination[..Values].Clear();
        for (var row = 0; row < Bins / fft.Length; row++)
        {
            var line = spectrum.Slice(row * fft.Length, fft.Length);
            var re = fft.Real;
            var im = fft.Imaginary;
            for (var k = 0; k < line.Length; k++)
            {
                re[k] = line[k] * twistCos[k];
                im[k] = line[k] * twistSin[k];
            }

            fft.Forward();
            re = fft.Real;
            im = fft.Imaginary;
            for (var j = 0; j < fastIndex.Length; j++)
            {
                var n = fastIndex[j];
                float sign = 1 - (2 * (n & 1));
                if (slowBasis is null)
                {
                    destination[2 * j] = re[n] * sign;
                    destination[(2 * j) + 1] = im[n] * sign;
                    continue;
                }

                var (c, s) = slowBasis[(row * slowPoints) + slowIndex[j]];
                var point = destination.Slice(4 * j, 4);
                point[0] += re[n] * (c * sign);
                point[1] += im[n] * (c * sign);
                point[2] += re[n] * (s * sign);
                point[3] += im[n] * (s * sign);
            }
        }
    }

    /// <summary>destination = Aᵀ · values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackProject(ReadOnlySpan<Lanes> values, Span<Lanes> destination)
    {
        for (var row = 0; row < Bins / fft.Length; row++)
        {
            fft.Clear();
            var re = fft.Real;
            var im = fft.Imaginary;
            for (var j = 0; j < fastIndex.Length; j++)
            {
                var n = fastIndex[j];
                float sign = 1 - (2 * (n & 1));
                if (slowBasis is null)
                {
                    re[n] = values[2 * j] * sign;
                    im[n] = values[(2 * j) + 1] * sign;
                    continue;
                }

                var (c, s) = slowBasis[(row * slowPoints) + slowIndex[j]];
                var point = values.Slice(4 * j, 4);
                re[n] += (point[0] * (c * sign)) + (point[2] * (s * sign));
                im[n] += (point[1] * (c * sign)) + (point[3] * (s * sign));
            }

            fft.Backward();
            re = fft.Real;
            im = fft.Imaginary;
            var line = destination.Slice(row * fft.Length, fft.Length);
            for (var k = 0; k < line.Length; k++)
            {
                line[k] = (re[k] * twistCos[k]) + (im[k] * twistSin[k]);
            }
        }
    }

    private static (float Cos, float Sin) Basis(double time, int bin, int length)
    {
        var (sin, cos) = double.SinCosPi(-2 * time * (bin - (length / 2)) / length);
        return ((float)cos, (float)sin);
    }
}
