using System.Runtime.CompilerServices;

namespace FidNet.Processing;

/// <summary>
/// Applies the parts of a phase correction that a FID can take before its transform: the carrier's phase and
/// alternation.
/// </summary>
internal static class PhaseRotation
{
    /// <summary>Turns interleaved FIDs in place, or turns them back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<float> fids, int[] sizes, Phase[] phases, bool undo = false)
    {
        for (int axis = 0, stride = 1; axis < sizes.Length; stride *= 2 * sizes[axis], axis++)
        {
            var (sin, cos) = Math.SinCos(undo ? -phases[axis].Carrier : phases[axis].Carrier);
            var odd = phases[axis].Alternate ? -1f : 1f;
            for (int start = 0, n = 0; start < fids.Length; start += 2 * stride, n = n + 1 == sizes[axis] ? 0 : n + 1)
            {
                var (c, s) = (n & 1) == 1 ? ((float)cos * odd, (float)sin * odd) : ((float)cos, (float)sin);
                for (var i = start; i < start + stride; i++)
                {
                    (fids[i], fids[i + stride]) = (
                        (fids[i] * c) - (fids[i + stride] * s),
                        (fids[i] * s) + (fids[i + stride] * c)
                    );
                }
            }
        }
    }

    /// <summary>The same for FIDs that have only a schedule's positions.</summary>
    public static void Apply(Span<float> fids, SamplingSchedule schedule, Phase[] phases, bool undo = false)
    {
        var components = schedule.Components;
        Apply(
            fids,
            [.. phases.Select(_ => 1)],
            Array.ConvertAll(phases, phase => phase with { Alternate = false }),
            undo
        );
        var isOdd = Array.ConvertAll(schedule.Distinct, cell =>
            phases.Select((phase, axis) => phase.Alternate ? schedule.IncrementOf(cell, axis) : 0).Sum() % 2 == 1
        );
        for (var i = 0; i < fids.Length; i++)
        {
            fids[i] *= isOdd[i / components % isOdd.Length] ? -1 : 1;
        }
    }
}
