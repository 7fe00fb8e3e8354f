using System.Numerics;
using System.Runtime.CompilerServices;
using FidNet.Models;

namespace FidNet.Lab.Baselines;

/// <summary>
/// <see cref="Ist"/> for hypercomplex FIDs, which thresholds the phased real spectrum. Steps are scaled by the points
/// measured and not by the grid: at a plane's low densities, 400 rounds would otherwise recover under half of each
/// peak.
/// </summary>
internal sealed class PhasedIst(WindowTask task) : RealSpectrumMethod(task)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fit(Lanes[] measured)
    {
        var schedule = Sampling.Schedule;
        float Step(int cell) =>
            Sampling
                .Delays.Select((delay, axis) => schedule.IncrementOf(cell, axis) + delay == 0 ? 1f : 2f)
                .Aggregate((a, b) => a * b) / (2 * Values.Length);
        float[] steps = [.. schedule.Distinct.SelectMany(cell => Enumerable.Repeat(Step(cell), schedule.Components))];
        for (var round = 0; round < Ist.Rounds; round++)
        {
            Cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < Values.Length; i++)
            {
                Values[i] = (measured[i] - Values[i]) * steps[i];
            }

            Sampling.BackProject(Values, Work);
            var level = Lanes.Zero;
            foreach (var value in Work)
            {
                level = Vector.MaxNative(level, Vector.Abs(value) * Ist.Level);
            }

            for (var k = 0; k < Work.Length; k++)
            {
                Spectrum[k] += Work[k] - Vector.ClampNative(Work[k], -level, level);
            }

            Sampling.Sample(Spectrum, Values);
        }
    }
}
