using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// A mixed-radix Stockham FFT of any length that transforms one FID per SIMD lane. Library FFTs take one FID at a
/// time, and a reconstruction needs tens of thousands of short ones. An instance owns its buffers: one per thread.
/// </summary>
internal sealed class LaneFft
{
    private readonly float[] cos;
    private readonly float[] sin;
    private readonly int[] radices;
    private Lanes[] spareReal;
    private Lanes[] spareImaginary;

    public LaneFft(int length)
    {
        Length = length;
        Real = new Lanes[length];
        Imaginary = new Lanes[length];
        spareReal = new Lanes[length];
        spareImaginary = new Lanes[length];
        cos = new float[length];
        sin = new float[length];
        for (var k = 0; k < length; k++)
        {
            var (s, c) = double.SinCosPi(-2.0 * k / length);
            cos[k] = (float)c;
            sin[k] = (float)s;
        }

        var factors = new List<int>();
        var rest = length;
        var radix = 4;
        while (rest > 1)
        {
            if (rest % radix == 0)
            {
                factors.Add(radix);
                rest /= radix;
            }
            else
            {
                radix = radix switch
                {
                    4 => 2,
                    2 => 3,
                    _ => radix + 2,
                };
            }
        }

        radices = [.. factors];
    }

    public int Length { get; }

    /// <summary>Input, then output. A transform may swap the array, so read the property again afterwards.</summary>
    public Lanes[] Real { get; private set; }

    public Lanes[] Imaginary { get; private set; }

    /// <summary>The smallest even length of at least <paramref name="length"/> with no prime factor above 5.</summary>
    public static int FastLength(double length)
    {
        for (var candidate = 2 * (int)Math.Ceiling(length / 2); ; candidate += 2)
        {
            var rest = candidate;
            foreach (var prime in (ReadOnlySpan<int>)[2, 3, 5])
            {
                while (rest % prime == 0)
                {
                    rest /= prime;
                }
            }

            if (rest == 1)
            {
                return candidate;
            }
        }
    }

    public void Clear()
    {
        Array.Clear(Real);
        Array.Clear(Imaginary);
    }

    /// <summary>X[k] = Σ x[n] exp(+2πi nk / N), unscaled: the sign of NMRPipe's FT.</summary>
    public void Backward()
    {
        (Real, Imaginary) = (Imaginary, Real);
        Forward();
        (Real, Imaginary) = (Imaginary, Real);
    }

    /// <summary>X[k] = Σ x[n] exp(−2πi nk / N), unscaled.</summary>
    public void Forward()
    {
        var stride = 1;
        foreach (var radix in radices)
        {
            switch (radix)
            {
                case 4:
                    Radix4(stride);
                    break;
                case 3:
                    Radix3(stride);
                    break;
                case 2:
                    Radix2(stride);
                    break;
                default:
                    AnyRadix(radix, stride);
                    break;
            }

            (Real, spareReal) = (spareReal, Real);
            (Imaginary, spareImaginary) = (spareImaginary, Imaginary);
            stride *= radix;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int index, Lanes real, Lanes imaginary, int twiddle)
    {
        var c = new Lanes(cos[twiddle]);
        var s = new Lanes(sin[twiddle]);
        spareReal[index] = (real * c) - (imaginary * s);
        spareImaginary[index] = (real * s) + (imaginary * c);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix2(int stride)
    {
        var re = Real;
        var im = Imaginary;
        var part = Length / 2;
        for (var p = 0; p < part; p += stride)
        {
            for (int i = p, o = 2 * p; i < p + stride; i++, o++)
            {
                spareReal[o] = re[i] + re[i + part];
                spareImaginary[o] = im[i] + im[i + part];
                Put(o + stride, re[i] - re[i + part], im[i] - im[i + part], p);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix3(int stride)
    {
        const float Sin60 = 0.8660254f;
        var re = Real;
        var im = Imaginary;
        var part = Length / 3;
        for (var p = 0; p < part; p += stride)
        {
            for (int i = p, o = 3 * p; i < p + stride; i++, o++)
            {
                Lanes sumRe = re[i + part] + re[i + (2 * part)];
                Lanes sumIm = im[i + part] + im[i + (2 * part)];
                Lanes turnRe = (im[i + part] - im[i + (2 * part)]) * Sin60;
                Lanes turnIm = (re[i + (2 * part)] - re[i + part]) * Sin60;
                Lanes midRe = re[i] - (sumRe * 0.5f);
                Lanes midIm = im[i] - (sumIm * 0.5f);
                spareReal[o] = re[i] + sumRe;
                spareImaginary[o] = im[i] + sumIm;
                Put(o + stride, midRe + turnRe, midIm + turnIm, p);
                Put(o + (2 * stride), midRe - turnRe, midIm - turnIm, 2 * p);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix4(int stride)
    {
        var re = Real;
        var im = Imaginary;
        var part = Length / 4;
        for (var p = 0; p < part; p += stride)
        {
            for (int a = p, o = 4 * p; a < p + stride; a++, o++)
            {
                int b = a + part;
                int c = b + part;
                int d = c + part;
                Lanes evenRe = re[a] + re[c];
                Lanes evenIm = im[a] + im[c];
                Lanes lessRe = re[a] - re[c];
                Lanes lessIm = im[a] - im[c];
                Lanes oddRe = re[b] + re[d];
                Lanes oddIm = im[b] + im[d];
                Lanes turnRe = im[b] - im[d];
                Lanes turnIm = re[d] - re[b];
                spareReal[o] = evenRe + oddRe;
                spareImaginary[o] = evenIm + oddIm;
                Put(o + stride, lessRe + turnRe, lessIm + turnIm, p);
                Put(o + (2 * stride), evenRe - oddRe, evenIm - oddIm, 2 * p);
                Put(o + (3 * stride), lessRe - turnRe, lessIm - turnIm, 3 * p);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AnyRadix(int radix, int stride)
    {
        var re = Real;
        var im = Imaginary;
        var part = Length / radix;
        for (var p = 0; p < part; p += stride)
        {
            for (int i = p, o = radix * p; i < p + stride; i++, o++)
            {
                for (var k = 0; k < radix; k++)
                {
                    Lanes sumRe = re[i];
                    Lanes sumIm = im[i];
                    for (int j = i + part, turn = k * part; j < Length; j += part)
                    {
                        sumRe += (re[j] * cos[turn]) - (im[j] * sin[turn]);
                        sumIm += (re[j] * sin[turn]) + (im[j] * cos[turn]);
                        turn += k * part;
                        turn -= turn >= Length ? Length : 0;
                    }

                    Put(o + (k * stride), sumRe, sumIm, k * p);
                }
            }
        }
    }
}
