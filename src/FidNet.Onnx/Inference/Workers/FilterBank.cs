using System.Numerics;
using System.Runtime.CompilerServices;

namespace FidNet;

/// <summary>
/// A decoupler's inputs, made the same way in training and in use: the FID's real spectrum as it is, and under a
/// matched and an inverse filter for each of a few couplings. Spectra are scaled so that their noise is the FID's.
/// </summary>
internal sealed class FilterBank
{
    public const int ContextLength = Bumps + 2;
    private const int Bumps = 10;
    private readonly (float Real, float Imaginary)[][] filters;
    private readonly Lanes[] fid, filtered, spectrum;
    private readonly float[] context = new float[ContextLength];
    private readonly int width;

    public FilterBank(ModelInfo info, WindowTask task)
    {
        var (points, delay) = (task.Schedule.Sizes[0], task.Delays[0]);
        Sampling = new(task.Schedule, task.Delays, SamplingOperator.LengthsFor(task.Schedule.Sizes, info.Oversampling));
        (Image, width, fid, filtered, spectrum) = (new(Sampling, info.Margin), info.WindowWidth, new Lanes[2 * points], new Lanes[2 * points], new Lanes[Sampling.Bins]);
        (float, float)[] Filter(Func<double, Complex> gain) =>
        [
            .. Enumerable.Range(0, points).Select(n => gain((n + delay) * task.Seconds / points) * (n == 0 && delay < 0.25 ? 0.5 : 1) / Math.Sqrt(points))
                .Select(weight => ((float)weight.Real, (float)weight.Imaginary)),
        ];
        var modulations = info.FilterCouplings.Chunk(2).Select(hertz => (Func<double, Complex>)(seconds => Complex.Conjugate(Modulation(hertz[0], hertz[1], seconds))));
        filters = [Filter(_ => 1), .. modulations.SelectMany(m => new[] { Filter(m), Filter(t => m(t) * 0.7 / (Math.Pow(m(t).Magnitude, 2) + 0.03)) })];

        // A splitting's width in points goes with this time. Overlapping bumps let each part of its range learn apart.
        var place = Math.Clamp(Math.Log(task.Seconds * Sampling.Bins / (2 * points) / 0.015) / Math.Log(0.4 / 0.015), 0, 1) * (Bumps - 1);
        for (var i = 0; i < Bumps; i++)
        {
            context[i] = (float)Math.Exp(-0.5 * (place - i) * (place - i));
        }

        (context[^2], context[^1]) = (2 * task.SingletShare, 3 * task.SingletShare * task.SingletShare * task.SingletShare);
    }

    public SamplingOperator Sampling { get; }

    public SpectrumImage Image { get; }

    /// <summary>Turns <see cref="SamplingOperator.Sample"/> of a spectrum in this scale back into a FID.</summary>
    public float FidScale => 2 * MathF.Sqrt(fid.Length / 2) / Sampling.Bins;

    /// <summary>Each filter's columns, then the noise level.</summary>
    public static int Channels(ModelInfo info) => ((info.FilterCouplings.Count + 1) * info.WindowWidth) + 1;

    /// <summary>The factor that turns a singlet's FID into a multiplet's. A coupling of 0 is none.</summary>
    public static Complex Modulation(double antiphase, double inPhase, double seconds) =>
        double.CosPi(inPhase * seconds) * (antiphase > 0 ? new Complex(0, -double.SinPi(antiphase * seconds)) : Complex.One);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<float> windows, ReadOnlySpan<float> noise, Span<float> images, Span<float> contexts)
    {
        var (columns, channels) = (noise.Length * width, (filters.Length * width) + 1);
        for (var first = 0; first < columns; first += Lanes.Count)
        {
            LaneCopy.Load(windows[(first * fid.Length)..], fid.Length, fid);
            for (var filter = 0; filter < filters.Length; filter++)
            {
                for (var n = 0; n < fid.Length; n += 2)
                {
                    var (re, im) = filters[filter][n / 2];
                    (filtered[n], filtered[n + 1]) = ((fid[n] * re) - (fid[n + 1] * im), (fid[n] * im) + (fid[n + 1] * re));
                }

                Sampling.BackProject(filtered, spectrum);
                for (var column = first; column < Math.Min(columns, first + Lanes.Count); column++)
                {
                    Image.Write(spectrum, column - first, images[(((column / width * channels) + (filter * width) + (column % width)) * Image.Size)..]);
                }
            }
        }

        for (var window = 0; window < noise.Length; window++)
        {
            images.Slice((((window + 1) * channels) - 1) * Image.Size, Image.Size).Fill(4 * Math.Min(noise[window], 1));
            context.CopyTo(contexts[(window * ContextLength)..]);
        }
    }
}
