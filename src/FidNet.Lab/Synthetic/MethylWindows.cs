using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Models;

namespace FidNet.Lab.Synthetic;

/// <summary>
/// Draws training windows for either methyl network: broad and split lines in, and sharp singlets out.
/// </summary>
/// <param name="task">Which network.</param>
/// <param name="job">The FIDs' points and acquisition time.</param>
/// <param name="width">FIDs in a window.</param>
internal sealed class MethylWindows(ModelTask task, WindowTask job, int width)
{
    private const double EmptyShare = 0.15;
    private const int MostPeaks = 6;

    // As for the decouplers, the target keeps some of what a typical line's matched filter would pass of the noise.
    private const double NoiseKept = 0.5;
    private const double TypicalDecay = 30;

    private readonly int points = job.Schedule.Sizes[0];
    private readonly bool isCarbon = task == ModelTask.Methyl13C;

    public TrainingWindow Draw(Random random)
    {
        // A 1H FID comes from a zero-filled spectrum, so it may end early.
        var measured = isCarbon ? points : (int)Math.Min(points, points * random.LogUniform(0.25, 1.1));
        var signal = new Complex[width * points];
        var target = new Complex[signal.Length];
        if (!random.Chance(EmptyShare))
        {
            AddPeaks(random, measured, signal, target);
        }

        var tallest = signal.Max(value => value.Magnitude);
        var level = tallest > 0 ? tallest * random.LogUniform(0.002, 0.8) : 1;
        AddNoise(random, measured, level, signal, target);

        var input = Interleave(signal);
        var truth = Interleave(target);
        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(input));
        TensorPrimitives.Divide(input, scale, input);
        TensorPrimitives.Divide(truth, scale, truth);

        // The runtime measures the noise in the spectrum, under the usual window.
        double Power(int count) => Enumerable.Range(0, count).Sum(n => Math.Pow(SineBell.Usual.At(n, points), 2));
        var misjudged = random.Factor(isCarbon ? 0.12 : 0.25);
        return new TrainingWindow(
            input,
            truth,
            (float)(level * Math.Sqrt(Power(measured) / Power(points)) * misjudged / scale)
        );
    }

    private static float[] Interleave(Complex[] values) =>
        [.. values.SelectMany(value => new[] { (float)value.Real, (float)value.Imaginary })];

    private double Seconds(int point) => (point + job.Delays[0]) * job.Seconds / points;

    private void AddPeaks(Random random, int measured, Complex[] signal, Complex[] target)
    {
        var columns = isCarbon ? random.LogUniform(2.5, 18) : random.LogUniform(2, 9);
        var heights = random.Uniform(0.2, 1.1);
        var typicalDecay = isCarbon ? random.LogUniform(12, 70) : random.LogUniform(20, 110);
        var phase = random.Gaussian(isCarbon ? 3 : 6);
        for (var peaks = 1 + (int)(MostPeaks * Math.Pow(random.NextDouble(), 1.7)); peaks > 0; peaks--)
        {
            var hertz = random.Uniform(-0.45, 0.45) * points / job.Seconds;
            var decay = typicalDecay * random.Factor(0.4);
            var coupling = isCarbon ? Multiplet.Draw(task, MethylLines.SingletShare, random).InPhase : 0;
            var height =
                random.Factor(heights)
                * (random.Chance(0.04) ? -1 : 1)
                * (random.Chance(0.15) ? random.LogUniform(0.02, 0.3) : 1);
            var turn = Complex.FromPolarCoordinates(height, double.DegreesToRadians(phase + random.Gaussian(2)));
            var halfWidth = columns * random.Factor(0.2) / 2;
            var centre = random.Uniform(-2 * halfWidth, width - 1 + (2 * halfWidth));
            for (var n = 0; n < points; n++)
            {
                var broad =
                    n < measured ? MethylLines.Wave(hertz, decay, Seconds(n)) * double.CosPi(coupling * Seconds(n)) : 0;
                var sharp = MethylLines.Wave(hertz, MethylLines.Sharpened(decay), Seconds(n));
                for (var column = 0; column < width; column++)
                {
                    var amplitude = turn / (1 + Math.Pow((column - centre) / halfWidth, 2));
                    signal[(column * points) + n] += amplitude * broad;
                    target[(column * points) + n] += amplitude * sharp;
                }
            }
        }
    }

    /// <summary>Neighbouring columns share their noise, as they do after a zero fill.</summary>
    private void AddNoise(Random random, int measured, double level, Complex[] signal, Complex[] target)
    {
        const int Reach = 3;
        var blur = random.Uniform(0.4, 2);
        double[] kernel =
        [
            .. Enumerable.Range(-Reach, (2 * Reach) + 1).Select(k => Math.Exp(-k * k / (2 * blur * blur))),
        ];
        var size = level / TensorPrimitives.Norm<double>(kernel);
        var instability = random.Chance(0.3) ? random.LogUniform(0.002, 0.03) : 0;
        var white = new Complex[width + (2 * Reach)];
        for (var n = 0; n < measured; n++)
        {
            for (var i = 0; i < white.Length; i++)
            {
                white[i] = new Complex(random.Gaussian(size), random.Gaussian(size));
            }

            var jitter = isCarbon ? random.Gaussian(instability) : 0;
            var kept =
                NoiseKept
                * Math.Exp(-TypicalDecay * Seconds(n))
                * double.CosPi(Splitting.Of(task).InPhase * Seconds(n));
            for (var column = 0; column < width; column++)
            {
                var at = (column * points) + n;
                var noise = jitter * signal[at];
                for (var k = 0; k < kernel.Length; k++)
                {
                    noise += kernel[k] * white[column + k];
                }

                signal[at] += noise;
                target[at] += kept * noise;
            }
        }
    }
}
