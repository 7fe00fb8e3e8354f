using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet.Lab;

/// <summary>One training example, divided by the largest measured value as the sliding window would.</summary>
/// <param name="Input">Noisy interleaved FIDs, [column, value], zero where unmeasured.</param>
/// <param name="Target">The same without gaps or splittings, and with little or no noise.</param>
/// <param name="Noise">The noise level that the model is told: an imperfect estimate, as in use.</param>
internal sealed record TrainingWindow(float[] Input, float[] Target, float Noise);

/// <summary>Draws windows of neighbouring FIDs with the faults of real ones: overlap, tails, phase errors and t1 noise.</summary>
internal sealed class WindowSimulator(SamplingSchedule schedule, double[] delays, int width)
{
    private readonly int[] positions = schedule.Positions();
    private readonly int length = schedule.GridCells * schedule.Components;

    public required int MostPeaks { get; init; }

    /// <summary>For decoupling: the task, and the acquisition time in seconds.</summary>
    public (ModelTask Task, double Seconds)? Splitting { get; init; }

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
        var (signal, target) = (new float[width * length], new float[width * length]);
        var empty = random.Chance(EmptyShare);
        if (!empty)
        {
            AddPeaks(random, signal, target);
        }

        var noise = empty ? 1 : Math.Abs(TensorPrimitives.MaxMagnitude(signal)) * random.LogUniform(Noise.Min, Noise.Max);
        var input = Measure(random, signal, noise);
        if (Splitting is { } splitting)
        {
            AddNoiseFloor(input, signal, target, splitting);
        }

        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(input));
        TensorPrimitives.Divide(input, scale, input);
        TensorPrimitives.Divide(target, scale, target);

        // A plane with no empty column overstates its noise, and a t1 ridge is noisier than the rest of its plane.
        var misjudged = random.Chance(0.1) && Splitting is null ? random.LogUniform(0.3, 5) : random.Factor(0.12);
        return new(input, target, (float)(noise * misjudged / scale));
    }

    private void AddPeaks(Random random, float[] signal, float[] target)
    {
        var axes = schedule.Sizes.Select((size, axis) => new AxisStyle(random, size, delays[axis], PhaseError, Splitting?.Seconds)).ToArray();
        var (columns, heights, lorentzian) = (random.LogUniform(2, 14), random.Uniform(0.2, 1.3), random.NextDouble());
        var negative = random.NextDouble() switch { < 0.65 => 0, < 0.85 => 0.1, < 0.97 => 0.5, _ => 1 };
        var peaks = 1 + (int)(MostPeaks * Math.Pow(random.NextDouble(), 1.7));
        for (var peak = 0; peak < peaks; peak++)
        {
            var (singlet, (task, seconds)) = (axes[0].Fid(random), Splitting ?? default);
            var couplings = Splitting is null ? default : Multiplet.Draw(task, SingletShare, random);
            var slow = axes.Length > 1 ? Interleave(axes[1].Fid(random)) : [1f];
            var height = random.Factor(heights) * (random.Chance(negative) ? -1 : 1) * (random.Chance(0.15) ? random.LogUniform(0.01, 0.3) : 1);
            var halfWidth = columns * random.Factor(0.2) / 2;
            var centre = random.Uniform(-2 * halfWidth, width - 1 + (2 * halfWidth));
            Add(singlet, Splitting is null ? singlet : Split(singlet, couplings, seconds), height, centre);

            // The hardest case is too rare to learn by chance: a second peak of the same kind, about a coupling away.
            if (task == ModelTask.Hnca && random.Chance(0.3))
            {
                var turn = 2 * Math.PI * random.Uniform(couplings == default ? 22 : 10, 48) * seconds / singlet.Length;
                Complex[] twin = [.. singlet.Select((value, n) => value * Complex.FromPolarCoordinates(1, turn * (n + delays[0])))];
                Add(twin, Split(twin, Multiplet.Draw(task, couplings == default ? 1 : 0, random), seconds), height * random.Factor(0.4), centre + random.Gaussian(0.7 * halfWidth));
            }

            void Add(Complex[] ideal, Complex[] observed, double top, double place)
            {
                var (clean, split) = (Interleave(ideal), Interleave(observed));
                for (var column = 0; column < width; column++)
                {
                    var offset = Math.Pow((column - place) / halfWidth, 2);
                    var amplitude = top * double.Lerp(Math.Pow(0.5, offset), 1 / (1 + offset), lorentzian);
                    for (var z = 0; z < slow.Length; z++)
                    {
                        var at = (column * length) + (z * clean.Length);
                        TensorPrimitives.MultiplyAdd(clean, (float)amplitude * slow[z], target.AsSpan(at, clean.Length), target.AsSpan(at, clean.Length));
                        TensorPrimitives.MultiplyAdd(split, (float)amplitude * slow[z], signal.AsSpan(at, clean.Length), signal.AsSpan(at, clean.Length));
                    }
                }
            }
        }
    }

    /// <summary>
    /// On a baseline with no noise, whatever noise slips through looks like a peak. So a decoupler learns to keep half
    /// of what the matched filter of a typical line would pass.
    /// </summary>
    private void AddNoiseFloor(float[] input, float[] signal, float[] target, (ModelTask Task, double Seconds) splitting)
    {
        var (antiphase, inPhase) = Multiplet.Typical(splitting.Task);
        for (var n = 0; n < length / 2; n++)
        {
            var time = (n + delays[0]) * splitting.Seconds / (length / 2);
            var filter = 0.5 * Math.Exp(-20 * time) * Complex.Conjugate(FilterBank.Modulation(antiphase, inPhase, time));
            for (var at = 2 * n; at < input.Length; at += length)
            {
                var kept = filter * new Complex(input[at] - signal[at], input[at + 1] - signal[at + 1]);
                (target[at], target[at + 1]) = (target[at] + (float)kept.Real, target[at + 1] + (float)kept.Imaginary);
            }
        }
    }

    private Complex[] Split(Complex[] singlet, (double Antiphase, double InPhase) hertz, double seconds) =>
        [.. singlet.Select((value, n) => value * FilterBank.Modulation(hertz.Antiphase, hertz.InPhase, (n + delays[0]) * seconds / singlet.Length))];

    private static float[] Interleave(Complex[] fid)
    {
        var values = new float[2 * fid.Length];
        for (var n = 0; n < fid.Length; n++)
        {
            (values[2 * n], values[(2 * n) + 1]) = ((float)fid[n].Real, (float)fid[n].Imaginary);
        }

        return values;
    }

    private float[] Measure(Random random, float[] signal, double noise)
    {
        // Zero filling and apodising the other axis make neighbouring columns share their noise.
        var blur = random.Uniform(0.3, Splitting is null ? 1.9 : 2.5);
        var kernel = Enumerable.Range(-3, 7).Select(k => (float)Math.Exp(-k * k / (2 * blur * blur))).ToArray();
        TensorPrimitives.Multiply(kernel, (float)noise / TensorPrimitives.Norm(kernel), kernel);
        var instability = random.Chance(0.4) ? random.LogUniform(0.002, 0.04) : 0;
        var (input, white) = (new float[signal.Length], new float[width + kernel.Length - 1]);
        foreach (var position in positions)
        {
            for (var i = 0; i < white.Length; i++)
            {
                // Uniform draws are cheap, and the blur and the Fourier transform make them Gaussian.
                white[i] = (random.NextSingle() - 0.5f) * 3.4641f;
            }

            var gain = (float)(1 + random.Gaussian(instability));
            for (var column = 0; column < width; column++)
            {
                input[(column * length) + position] = (gain * signal[(column * length) + position]) + TensorPrimitives.Dot(white.AsSpan(column, kernel.Length), kernel);
            }
        }

        return input;
    }

    /// <summary>What the peaks of one window share along one time axis.</summary>
    private sealed class AxisStyle(Random shared, int size, double delay, double phaseError, double? splitSeconds)
    {
        // Decay is R2 times the acquisition time: near 0 for constant time, and large for long grids. For multiplets,
        // 0 stands for the papers' recipe, where each peak has its own R2.
        private readonly double decay = shared.NextDouble() switch
        {
            var share when splitSeconds is { } seconds => seconds * (share < 0.6 ? shared.LogUniform(3, 60) : 0),
            < 0.12 => shared.Uniform(0, 0.2),
            < 0.92 => shared.LogUniform(0.25, 4.5),
            _ => shared.LogUniform(3, Math.Clamp(size / 20.0, 4, 16)),
        };

        private readonly double gaussian = shared.Chance(0.25) ? shared.Uniform(0, 1.5) : 0;
        private readonly double doublet = splitSeconds is null && shared.Chance(0.15) ? shared.LogUniform(0.3, 3) : 0;
        private readonly double centre = shared.Uniform(-0.25, 0.25);
        private readonly double band = shared.Chance(0.5) ? 1 : shared.Uniform(0.15, 0.7);
        private readonly double phase = shared.Gaussian(phaseError);
        private readonly double tilt = shared.Gaussian(2 * phaseError);
        private readonly double scatter = shared.Chance(0.06) ? shared.LogUniform(8, 120) : shared.Uniform(0, 3);

        public Complex[] Fid(Random random)
        {
            var frequency = centre + (band * random.Uniform(-0.5, 0.5));
            var rate = new Complex(-(decay == 0 && splitSeconds is { } seconds ? seconds * random.Uniform(3, 65) : decay * random.Factor(0.35)) / size, 2 * Math.PI * frequency);
            var degrees = phase + (tilt * frequency) + random.Gaussian(scatter);
            var (value, step) = (Complex.Exp((rate * delay) + new Complex(0, double.DegreesToRadians(degrees))), Complex.Exp(rate));
            var splitting = random.Chance(0.85) ? doublet * random.Factor(0.08) : 0;
            var fid = new Complex[size];
            for (var n = 0; n < size; n++, value *= step)
            {
                var t = (n + delay) / size;
                fid[n] = value * (gaussian > 0 ? Math.Exp(-gaussian * t * t) : 1) * (splitting > 0 ? double.CosPi(splitting * t) : 1);
            }

            return fid;
        }
    }
}
