using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Models;

namespace FidNet.Lab.Synthetic;

/// <summary>A peak of a 4D window: an interleaved FID along each indirect axis, and its height in each FID.</summary>
internal sealed record CubePeak(float[][] Fids, float[] Heights);

/// <summary>Neighbouring FIDs of a 4D, with noise of 1, at the measured points alone.</summary>
internal sealed record CubeWindow(WindowTask Task, float[] Fids, CubePeak[] Peaks);

/// <summary>
/// Training windows for 4D. Peaks come alone, or in families that share a direct line and some shifts.
/// </summary>
internal static class CubeWindowSimulator
{
    public static CubeWindow Draw(Random random, int width)
    {
        int[] grid = [.. Enumerable.Range(0, 3).Select(_ => (int)random.LogUniform(12, 41))];
        var cells = grid.Aggregate((a, b) => a * b);
        var schedule = Schedules.Any(grid, Math.Min((int)random.LogUniform(150, 800), cells / 5), random);
        var task = new WindowTask(schedule, Array.ConvertAll(grid, _ => random.Chance(0.7) ? 0 : 0.5))
        {
            Width = width,
            Form = new PackedForm(schedule),
        };

        // The window along the direct axis sets both the noise's correlation and the least width of a line.
        var blur = random.Chance(0.15) ? 0 : random.Uniform(0.6, 1.5);
        var peaks = Peaks(random, task, usualWidth: Math.Max(2.2, 2.8 * blur) * random.LogUniform(1, 2.5));
        var fids = Noise(random, task, blur);
        foreach (var peak in peaks)
        {
            var shape = schedule.Outer(peak.Fids);
            foreach (var (column, height) in peak.Heights.Index())
            {
                var fid = fids.AsSpan(column * shape.Length, shape.Length);
                TensorPrimitives.MultiplyAdd(shape, height, fid, fid);
            }
        }

        // A spectrum's first and last windows reach past its ends, and a hold-out's are narrow.
        var empty = random.Chance(0.3) ? random.Next(1, width - 8) : 0;
        fids.AsSpan((random.Chance(0.5) ? 0 : width - empty) * task.Length, empty * task.Length).Clear();
        return new CubeWindow(task, fids, peaks);
    }

    private static CubePeak[] Peaks(Random random, WindowTask task, double usualWidth)
    {
        var width = task.Width!.Value;
        var decays = Array.ConvertAll(task.Delays, _ => random.Chance(0.15) ? 0 : random.LogUniform(0.3, 2));

        // Real lines have a Gaussian part and an unresolved coupling, and each its own. These are an axis's greatest.
        var couplings = Array.ConvertAll(task.Delays, _ => random.Chance(0.6) ? random.Uniform(0.1, 0.7) : 0);
        var gaussians = Array.ConvertAll(task.Delays, _ => random.Chance(0.6) ? random.Uniform(0, 1.2) : 0);
        var angles = Array.ConvertAll(task.Delays, _ => random.Gaussian(0.03));
        float[] Fid(int axis)
        {
            var points = task.Schedule.Sizes[axis];
            var rate = new Complex(-decays[axis] * random.Factor(0.3) / points, random.Uniform(-3, 3));
            var coupling = couplings[axis] * random.NextDouble();
            var gaussian = gaussians[axis] * random.NextDouble();
            var angle = angles[axis] + random.Gaussian(0.03);
            Complex At(double time) =>
                Complex.Exp((rate * time) + new Complex(-gaussian * Math.Pow(time / points, 2), angle))
                * double.CosPi(coupling * time / points);
            return
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(n => At(n + task.Delays[axis]))
                    .SelectMany(value => (float[])[(float)value.Real, (float)value.Imaginary]),
            ];
        }

        // Heights are in deviations of a typical line's fit.
        var unit =
            1 / TensorPrimitives.Norm<float>(task.Schedule.Outer([.. task.Delays.Select((_, axis) => Fid(axis))]));
        var shared = random.Chance(0.25) ? 0 : random.Next(1, 3);
        var sharedAxes = Enumerable.Range(0, 3).OrderBy(_ => random.Next()).Take(shared).ToArray();
        var negatives = random.Chance(0.2) ? 0.5 : 0;
        var strength = random.LogUniform(8, 1000);
        var wanted = (int)random.LogUniform(10, task.Schedule.Count / 2.0);
        var peaks = new List<CubePeak>();
        while (peaks.Count < wanted)
        {
            var profile = Profile(random, width, usualWidth);
            float[][] root = [.. task.Delays.Select((_, axis) => Fid(axis))];
            var tallest = strength * random.Factor(0.6);
            foreach (var member in Enumerable.Range(0, shared == 0 ? 1 : random.Next(2, 20)))
            {
                var height =
                    member == 0 && shared > 0
                        ? tallest
                        : random.LogUniform(1, Math.Max(8, tallest / (shared > 0 ? 4 : 1)));
                var signed = (float)(
                    unit * height * (member > 0 || shared == 0 ? (random.Chance(negatives) ? -1 : 1) : 1)
                );
                peaks.Add(
                    new(
                        [.. root.Select((fid, axis) => sharedAxes.Contains(axis) ? fid : Fid(axis))],
                        Array.ConvertAll(profile, value => signed * value)
                    )
                );
            }
        }

        return [.. peaks];
    }

    private static float[] Profile(Random random, int width, double usualWidth)
    {
        var centre = random.Uniform(-4, width + 4);
        var halfWidth = usualWidth * random.Factor(0.2) / 2;
        var lorentzian = random.Uniform(0, 0.7);
        float At(double square) => (float)((lorentzian / (1 + square)) + ((1 - lorentzian) * Math.Pow(0.5, square)));
        return [.. Enumerable.Range(0, width).Select(column => At(Math.Pow((column - centre) / halfWidth, 2)))];
    }

    private static float[] Noise(Random random, WindowTask task, double blur)
    {
        const int Reach = 4;
        float[] kernel =
        [
            .. Enumerable
                .Range(-Reach, (2 * Reach) + 1)
                .Select(step => (float)Math.Exp(-step * step / (1e-9 + (2 * blur * blur)))),
        ];
        var norm = TensorPrimitives.Norm<float>(kernel);
        var fids = new float[task.Width!.Value * task.Length];
        float[] white =
        [
            .. Enumerable.Range(0, fids.Length + (2 * Reach * task.Length)).Select(_ => (float)random.Gaussian()),
        ];
        foreach (var (step, weight) in kernel.Index())
        {
            TensorPrimitives.MultiplyAdd(white.AsSpan(step * task.Length, fids.Length), weight / norm, fids, fids);
        }

        return fids;
    }
}
