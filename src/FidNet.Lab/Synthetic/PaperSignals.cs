using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet.Lab.Synthetic;

/// <summary>Training signals as the papers' own tables give them.</summary>
internal static class PaperSignals
{
    /// <summary>
    /// Hansen 2019: up to 3/8 as many peaks as points, without noise. The sweep width is that of its example.
    /// </summary>
    public static TrainingWindow Lstm(SamplingSchedule schedule, Random random)
    {
        const double SweepWidth = 5100;
        var target = new float[2 * schedule.Sizes[0]];
        for (var peaks = random.Next(1, Math.Max(1, 3 * schedule.Distinct.Length / 8) + 1); peaks > 0; peaks--)
        {
            var start = Complex.FromPolarCoordinates(
                random.NextDouble(),
                double.DegreesToRadians(random.Uniform(-5, 5))
            );
            Add(
                target,
                start,
                new Complex(-random.Uniform(3, 100) / SweepWidth, random.Uniform(-Math.PI, Math.PI)),
                couplingPerPoint: 0
            );
        }

        var input = new float[target.Length];
        Array.ForEach(schedule.Positions(), position => input[position] = target[position]);
        return Normalise(input, target);
    }

    /// <summary>
    /// Karunanithy and Hansen 2021: four neighbours out of a plane of 50 to 250 peaks sampled at 12.5%, or of 10 to 70
    /// doublets. Each FID is zero-filled to <paramref name="length"/> values.
    /// </summary>
    public static TrainingWindow FidNet(bool decoupling, int length, Random random)
    {
        var directPoints = random.Next(128, 513);
        var directSweep = decoupling ? random.Uniform(1800, 5400) : random.Uniform(1500, 3000);
        var (points, sweep) = decoupling
            ? (random.Next(192, 257), random.Uniform(4000, 8000))
            : (random.Next(100, 257), random.Uniform(1800, 5400));
        var signal = new float[4 * length];
        var target = new float[4 * length];
        var first = random.Next(directPoints - 3);
        var tallest = 0.0;
        for (var peaks = decoupling ? random.Next(10, 71) : random.Next(50, 251); peaks > 0; peaks--)
        {
            var amplitude = Enumerable
                .Repeat(0, int.MaxValue)
                .Select(_ => 1 + random.Gaussian(0.5))
                .First(value => value is >= 0 and <= 2);
            var direct = random.Uniform(-0.5, 0.5);
            var directDecay = random.Uniform(5, 60) / directSweep;
            var rate = new Complex(-random.Uniform(5, 60) / sweep, random.Uniform(-Math.PI, Math.PI));
            var coupling = decoupling && !random.Chance(0.12) ? random.Uniform(28, 40) / sweep : 0;
            double Height(double offset)
            {
                var step = Complex.Exp(new Complex(-directDecay, 2 * Math.PI * offset));
                return amplitude * (((1 - Complex.Pow(step, directPoints)) / (1 - step)).Real - 0.5);
            }

            tallest = Math.Max(tallest, Height(0));
            for (var column = 0; column < 4; column++)
            {
                var height = Height(((first + column) / (double)directPoints) - 0.5 - direct);
                Add(target.AsSpan(column * length, 2 * points), height, rate, couplingPerPoint: 0);
                Add(signal.AsSpan(column * length, 2 * points), height, rate, coupling);
            }
        }

        var input = new float[signal.Length];
        var noise = tallest * random.Uniform(0.001, 0.03);
        foreach (
            var position in (
                decoupling ? SamplingSchedule.Full(points) : Schedules.Random([points], points / 8, random)
            ).Positions()
        )
        {
            for (var at = position; at < input.Length; at += length)
            {
                input[at] = signal[at] + (float)random.Gaussian(noise);
            }
        }

        return Normalise(input, target);
    }

    /// <summary>A window with noise at its measured values, and now and then upside down.</summary>
    public static TrainingWindow WithNoise(TrainingWindow window, int[] positions, Random random)
    {
        var noise = random.LogUniform(0.003, 0.2);
        var sign = random.Chance(0.25) ? -1 : 1;
        var input = Array.ConvertAll(window.Input, value => sign * value);
        Array.ForEach(positions, position => input[position] += (float)random.Gaussian(noise));
        return Normalise(input, Array.ConvertAll(window.Target, value => sign * value));
    }

    private static void Add(Span<float> fid, Complex value, Complex rate, double couplingPerPoint)
    {
        var step = Complex.Exp(rate);
        for (var n = 0; n < fid.Length / 2; n++, value *= step)
        {
            var split = couplingPerPoint == 0 ? value : value * double.CosPi(couplingPerPoint * n);
            fid[2 * n] += (float)split.Real;
            fid[(2 * n) + 1] += (float)split.Imaginary;
        }
    }

    private static TrainingWindow Normalise(float[] input, float[] target)
    {
        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(input));
        TensorPrimitives.Divide(input, scale, input);
        TensorPrimitives.Divide(target, scale, target);
        return new TrainingWindow(input, target, Noise: 0);
    }
}
