using System.Numerics.Tensors;
using FidNet.Lab.Synthetic;
using FidNet.Models;

namespace FidNet.Lab.Evaluation;

/// <summary>Looks for inputs that make a NUS model blow up.</summary>
internal static class StripCheck
{
    private const int Width = 8;

    /// <summary>
    /// The largest output of some seeded strips on one schedule, whose inputs have a largest value of 1. Their noise
    /// runs from none to all, and the level that the model is told may be far off. NaN if any output is.
    /// </summary>
    public static float LargestOutput(IWindowMethod model, int seed, int strips)
    {
        var random = Draws.Stream(seed, use: 2);
        int[] grid =
            model.Info.Task == ModelTask.Nus3D
                ? [random.Next(6, 16), random.Next(6, 16)]
                : [(int)random.LogUniform(16, 160)];
        var schedule = Schedules.Any(grid, Math.Max(4, Schedules.Count(grid, random.LogUniform(4, 70))), random);
        var task = new WindowTask(schedule, Array.ConvertAll(grid, _ => random.Chance(0.5) ? 0 : random.NextDouble()))
        {
            Width = Width,
        };
        var simulator = new StripSimulator(task, Width) { MostPeaks = 60, Noise = new ValueRange(1e-9, 100) };
        using var worker = model.CreateWorker(task, batch: 1);
        var largest = 0f;
        for (var i = 0; i < strips; i++)
        {
            var strip = simulator.Draw(random);
            strip.Input.CopyTo(worker.Windows, 0);
            worker.Noise[0] = random.Chance(0.8) ? strip.Noise : random.Next(2);
            worker.Run();
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude(worker.Windows)));
        }

        return largest;
    }
}
