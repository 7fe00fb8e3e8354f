using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Models;
using FidNet.Processing;

namespace FidNet.Experiments;

/// <summary>Transforms the axes of raw data that a task's model does not work on.</summary>
internal static class RawPreparation
{
    public static NmrData For(ModelTask task, NmrData raw, Finisher finisher) =>
        task.WorksOnDirectAxis()
            ? KeepDirect(task, raw.InMemory(), finisher)
            : (finisher with { Keep = "indirect" }).Finish(raw);

    /// <summary>
    /// The phases are found on the whole spectrum, and the direct axis's is then applied to its FIDs.
    /// </summary>
    private static NmrData KeepDirect(ModelTask task, NmrData raw, Finisher finisher)
    {
        raw = IndirectAxes.WithoutTrailingZeros(raw, raw.IndirectFids);

        // The multiplet's own modulation turns it into a line whose centre is tallest and upright, even if it was
        // antiphase.
        var (antiphase, inPhase) = Splitting.Of(task);
        var matched = FidFilters.Weight(raw, seconds =>
            Complex.Conjugate(Splitting.Modulation(antiphase, inPhase, seconds))
        );
        var direct = DirectAxis.FindPhase(matched, finisher);
        var spectrum = finisher.Transform(matched, raw.DirectAxis, direct);
        var indirect = IndirectAxes.FindPhases(spectrum, finisher.Phases);

        NmrData WithIndirectAxes(NmrData data) =>
            raw
                .IndirectFids.Zip(indirect)
                .Aggregate(data, (done, axis) => finisher.Transform(done, axis.First, axis.Second));

        // An antiphase line's negative satellites can outvote its centre, so the tallest point settles the sign.
        if (
            finisher.Phases.All(hint => hint.P0 is null)
            && TensorPrimitives.MaxMagnitude(WithIndirectAxes(spectrum).Values.Span) < 0
        )
        {
            indirect[0] = indirect[0] with { P0 = Math.IEEERemainder(indirect[0].P0 + 180, 360) };
        }

        return WithIndirectAxes(FidFilters.ApplyPhase(raw, direct));
    }
}
