using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Models;

namespace FidNet.Lab.Synthetic;

/// <summary>One training example, divided by the largest measured value as the sliding window would.</summary>
/// <param name="Input">Noisy interleaved FIDs, [column, value], zero where unmeasured.</param>
/// <param name="Target">The same without gaps or splittings, and with little or no noise.</param>
/// <param name="Noise">The noise level that the model is told: an imperfect estimate, as in use.</param>
internal sealed record TrainingWindow(float[] Input, float[] Target, float Noise);

/// <summary>
/// Draws windows of neighbouring FIDs with the faults of real ones: overlap, tails, phase errors and t1 noise.
/// </summary>
internal sealed class WindowSimulator(SamplingSchedule schedule, double[] delays, int width)
{
    // The share of HNCA peaks that get a twin.
    private const double TwinShare = 0.3;

    // What a decoupler keeps of the noise, and the R2 of the line whose matched filter shapes it.
    private const double NoiseKept = 0.5;
    private const double TypicalDecay = 20;

    // A uniform draw of this width has a deviation of 1.
    private const float UnitUniformWidth = 3.4641f;

    private readonly int[] positions = schedule.Positions();
    private readonly int length = schedule.GridCells * schedule.Components;

    public required int MostPeaks { get; init; }

    /// <summary>For decoupling: the task, and the acquisition time in seconds.</summary>
    public (ModelTask Task, double Seconds)? Decoupling { get; init; }

    /// <summary>The typical phase error in degrees.</summary>
    public double PhaseError { get; init; } = 3;

    /// <summary>The noise, relative to the largest value of a window.</summary>
    public ValueRange Noise { get; init; } = new(0.001, 0.3);

    /// <summary>The share of windows that hold noise alone.</summary>
    public double EmptyShare { get; init; } = 0.03;

    /// <summary>For decoupling, the share of peaks that lack the in-phase coupling.</summary>
    public double SingletShare { get; init; }

    public TrainingWindow Draw(Random random)
    {
        var signal = new float[width * length];
        var target = new float[width * length];
        var empty = random.Chance(EmptyShare);
        if (!empty)
        {
            AddPeaks(random, signal, target);
        }

        var noise = empty
            ? 1
            : Math.Abs(TensorPrimitives.MaxMagnitude(signal)) * random.LogUniform(Noise.Min, Noise.Max);
        var input = Measure(random, signal, noise);
        if (Decoupling is { } splitting)
        {
            AddNoiseFloor(input, signal, target, splitting);
        }

        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(input));
        TensorPrimitives.Divide(input, scale, input);
        TensorPrimitives.Divide(target, scale, target);

        // A plane with no empty column overstates its noise, and a t1 ridge is noisier than the rest of its plane.
        var misjudged = random.Chance(0.1) && Decoupling is null ? random.LogUniform(0.3, 5) : random.Factor(0.12);
        return new TrainingWindow(input, target, (float)(noise * misjudged / scale));
    }

    private void AddPeaks(Random random, float[] signal, float[] target)
    {
        var axes = schedule
            .Sizes.Select((size, axis) => new AxisStyle(random, size, delays[axis], PhaseError, Decoupling?.Seconds))
            .ToArray();
        var columns = random.LogUniform(2, 14);
        var heights = random.Uniform(0.2, 1.3);
        var lorentzian = random.NextDouble();
        var negative = random.NextDouble() switch
        {
            < 0.65 => 0,
            < 0.85 => 0.1,
            < 0.97 => 0.5,
            _ => 1,
        };
        var peaks = 1 + (int)(MostPeaks * Math.Pow(random.NextDouble(), 1.7));
        for (var peak = 0; peak < peaks; peak++)
        {
            var singlet = axes[0].Fid(random);
            var (task, seconds) = Decoupling ?? default;
            var couplings = Decoupling is null ? default : Multiplet.Draw(task, SingletShare, random);
            var slow = axes.Length > 1 ? Interleave(axes[1].Fid(random)) : [1f];
            var height =
                random.Factor(heights)
                * (random.Chance(negative) ? -1 : 1)
                * (random.Chance(0.15) ? random.LogUniform(0.01, 0.3) : 1);
            var halfWidth = columns * random.Factor(0.2) / 2;
            var centre = random.Uniform(-2 * halfWidth, width - 1 + (2 * halfWidth));
            var line = new DirectLine(height, centre, halfWidth, lorentzian);
            Add(target, singlet, slow, line);
            Add(signal, Decoupling is null ? singlet : Split(singlet, couplings, seconds), slow, line);
            if (task == ModelTask.Hnca && random.Chance(TwinShare))
            {
                AddTwin(random, signal, target, singlet, line, isGlycine: couplings == default);
            }
        }
    }

    /// <summary>
    /// The hardest case is too rare to learn by chance: a second peak of the same kind, about a coupling away.
    /// </summary>
    private void AddTwin(
        Random random,
        float[] signal,
        float[] target,
        Complex[] first,
        DirectLine line,
        bool isGlycine
    )
    {
        var (task, seconds) = Decoupling!.Value;
        var turn = 2 * Math.PI * random.Uniform(isGlycine ? 22 : 10, 48) * seconds / first.Length;
        Complex[] twin =
        [
            .. first.Select((value, n) => value * Complex.FromPolarCoordinates(1, turn * (n + delays[0]))),
        ];
        var couplings = Multiplet.Draw(task, glycineShare: isGlycine ? 1 : 0, random);
        line = line with
        {
            Height = line.Height * random.Factor(0.4),
            Centre = line.Centre + random.Gaussian(0.7 * line.HalfWidth),
        };
        Add(target, twin, [1], line);
        Add(signal, Split(twin, couplings, seconds), [1], line);
    }

    /// <summary>
    /// Adds a peak: the product of its FIDs along the fast and the slow time axis, and its line across the columns.
    /// </summary>
    private void Add(float[] window, Complex[] fast, float[] slow, DirectLine line)
    {
        var values = Interleave(fast);
        for (var column = 0; column < width; column++)
        {
            var amplitude = (float)line.At(column);
            for (var z = 0; z < slow.Length; z++)
            {
                var row = window.AsSpan((column * length) + (z * values.Length), values.Length);
                TensorPrimitives.MultiplyAdd(values, amplitude * slow[z], row, row);
            }
        }
    }

    /// <summary>
    /// On a baseline with no noise, whatever noise slips through looks like a peak. So a decoupler learns to keep half
    /// of what the matched filter of a typical line would pass.
    /// </summary>
    private void AddNoiseFloor(
        float[] input,
        float[] signal,
        float[] target,
        (ModelTask Task, double Seconds) splitting
    )
    {
        var (antiphase, inPhase) = Splitting.Of(splitting.Task);
        for (var n = 0; n < length / 2; n++)
        {
            var time = (n + delays[0]) * splitting.Seconds / (length / 2);
            var filter =
                NoiseKept
                * Math.Exp(-TypicalDecay * time)
                * Complex.Conjugate(Splitting.Modulation(antiphase, inPhase, time));
            for (var at = 2 * n; at < input.Length; at += length)
            {
                var kept = filter * new Complex(input[at] - signal[at], input[at + 1] - signal[at + 1]);
                target[at] = target[at] + (float)kept.Real;
                target[at + 1] = target[at + 1] + (float)kept.Imaginary;
            }
        }
    }

    private Complex[] Split(Complex[] singlet, (double Antiphase, double InPhase) hertz, double seconds) =>
        [
            .. singlet.Select(
                (value, n) =>
                    value
                    * Splitting.Modulation(hertz.Antiphase, hertz.InPhase, (n + delays[0]) * seconds / singlet.Length)
            ),
        ];

    private static float[] Interleave(Complex[] fid)
    {
        var values = new float[2 * fid.Length];
        for (var n = 0; n < fid.Length; n++)
        {
            values[2 * n] = (float)fid[n].Real;
            values[(2 * n) + 1] = (float)fid[n].Imaginary;
        }

        return values;
    }

    private float[] Measure(Random random, float[] signal, double noise)
    {
        // Zero filling and apodising the other axis make neighbouring columns share their noise.
        var blur = random.Uniform(0.3, Decoupling is null ? 1.9 : 2.5);
        var kernel = Enumerable.Range(-3, 7).Select(k => (float)Math.Exp(-k * k / (2 * blur * blur))).ToArray();
        TensorPrimitives.Multiply(kernel, (float)noise / TensorPrimitives.Norm(kernel), kernel);
        var instability = random.Chance(0.4) ? random.LogUniform(0.002, 0.04) : 0;
        var input = new float[signal.Length];
        var white = new float[width + kernel.Length - 1];
        foreach (var position in positions)
        {
            for (var i = 0; i < white.Length; i++)
            {
                // Uniform draws are cheap, and the blur and the Fourier transform make them Gaussian.
                white[i] = (random.NextSingle() - 0.5f) * UnitUniformWidth;
            }

            var gain = (float)(1 + random.Gaussian(instability));
            for (var column = 0; column < width; column++)
            {
                input[(column * length) + position] =
                    (gain * signal[(column * length) + position])
                    + TensorPrimitives.Dot(white.AsSpan(column, kernel.Length), kernel);
            }
        }

        return input;
    }

    /// <summary>A peak's shape along the direct axis, between a Gaussian (0) and a Lorentzian (1).</summary>
    private sealed record DirectLine(double Height, double Centre, double HalfWidth, double Lorentzian)
    {
        public double At(int column)
        {
            var offset = Math.Pow((column - Centre) / HalfWidth, 2);
            return Height * double.Lerp(Math.Pow(0.5, offset), 1 / (1 + offset), Lorentzian);
        }
    }
}
