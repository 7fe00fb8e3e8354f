using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// Takes two real spectra of one axis to their FIDs, and back-projects. Times are [point][first's real and imaginary,
/// second's real and imaginary]. One instance per thread.
/// </summary>
internal sealed class RowPairTransform
{
    private readonly LaneFft fft;
    private readonly (float Cos, float Sin)[] twist;
    private readonly int points;

    // If minus each time is on the grid too, one complex transform serves both spectra.
    private readonly int? doubledDelay;

    public RowPairTransform(int points, double delay, int length)
    {
        this.points = points;
        fft = new LaneFft(length);
        twist = [.. Enumerable.Range(0, length).Select(bin => SamplingOperator.Basis(delay, bin, length))];
        doubledDelay = delay is 0 or 0.5 or 1 ? (int)(2 * delay) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(Lanes[] first, Lanes[] second, Lanes[] times)
    {
        if (doubledDelay is not { } shift)
        {
            SampleOne(first, times);
            SampleOne(second, times.AsSpan(2));
            return;
        }

        var re = fft.Real;
        var im = fft.Imaginary;
        for (var k = 0; k < twist.Length; k++)
        {
            var (cos, sin) = twist[k];
            re[k] = (first[k] * cos) - (second[k] * sin);
            im[k] = (first[k] * sin) + (second[k] * cos);
        }

        fft.Forward();
        re = fft.Real;
        im = fft.Imaginary;
        for (var n = 0; n < points; n++)
        {
            var mirror = Mirror(n, shift);
            var own = 0.5f * Sign(n);
            var other = 0.5f * Sign(mirror);
            times[4 * n] = (re[n] * own) + (re[mirror] * other);
            times[(4 * n) + 1] = (im[n] * own) - (im[mirror] * other);
            times[(4 * n) + 2] = (im[n] * own) + (im[mirror] * other);
            times[(4 * n) + 3] = (re[mirror] * other) - (re[n] * own);
        }
    }

    /// <summary>The transpose of <see cref="Sample"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackProject(Lanes[] times, Lanes[] first, Lanes[] second)
    {
        if (doubledDelay is not { } shift)
        {
            BackProjectOne(times, first);
            BackProjectOne(times.AsSpan(2), second);
            return;
        }

        fft.Clear();
        var re = fft.Real;
        var im = fft.Imaginary;
        for (var n = 0; n < points; n++)
        {
            var mirror = Mirror(n, shift);
            var own = 0.5f * Sign(n);
            var other = 0.5f * Sign(mirror);
            re[n] += (times[4 * n] - times[(4 * n) + 3]) * own;
            im[n] += (times[(4 * n) + 1] + times[(4 * n) + 2]) * own;
            re[mirror] += (times[4 * n] + times[(4 * n) + 3]) * other;
            im[mirror] += (times[(4 * n) + 2] - times[(4 * n) + 1]) * other;
        }

        fft.Backward();
        re = fft.Real;
        im = fft.Imaginary;
        for (var k = 0; k < twist.Length; k++)
        {
            var (cos, sin) = twist[k];
            first[k] = (re[k] * cos) + (im[k] * sin);
            second[k] = (im[k] * cos) - (re[k] * sin);
        }
    }

    /// <summary>Zero frequency is in the middle of a spectrum, which negates odd points.</summary>
    private static float Sign(int point) => 1 - (2 * (point & 1));

    private int Mirror(int point, int shift) => ((2 * twist.Length) - point - shift) % twist.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SampleOne(Lanes[] spectrum, Span<Lanes> times)
    {
        for (var k = 0; k < twist.Length; k++)
        {
            fft.Real[k] = spectrum[k] * twist[k].Cos;
            fft.Imaginary[k] = spectrum[k] * twist[k].Sin;
        }

        fft.Forward();
        for (var n = 0; n < points; n++)
        {
            times[4 * n] = fft.Real[n] * Sign(n);
            times[(4 * n) + 1] = fft.Imaginary[n] * Sign(n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackProjectOne(ReadOnlySpan<Lanes> times, Lanes[] spectrum)
    {
        fft.Clear();
        for (var n = 0; n < points; n++)
        {
            fft.Real[n] = times[4 * n] * Sign(n);
            fft.Imaginary[n] = times[(4 * n) + 1] * Sign(n);
        }

        fft.Backward();
        for (var k = 0; k < twist.Length; k++)
        {
            spectrum[k] = (fft.Real[k] * twist[k].Cos) + (fft.Imaginary[k] * twist[k].Sin);
        }
    }
}
