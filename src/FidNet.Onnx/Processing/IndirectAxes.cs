using FidNet.Spectra;

namespace FidNet.Processing;

/// <summary>The steps of finishing that the indirect axes take.</summary>
internal static class IndirectAxes
{
    /// <summary>Transforms the chosen axes. The finisher's phases are theirs, in order.</summary>
    public static NmrData Finish(NmrData data, int[] chosen, Finisher choices)
    {
        data.RequireQuadrature();
        if (data.DirectAxis < 0)
        {
            throw new InputException($"{data.Name} has no direct axis. Pass the whole data set.");
        }

        data = WithoutTrailingZeros(data, chosen);
        var times = data.IndirectFids;
        var hints = Array.ConvertAll(times, axis =>
            AsInAScript(choices.Phases.ElementAtOrDefault(Array.IndexOf(chosen, axis)), data.Shape[axis])
        );
        foreach (var (axis, phase) in times.Zip(FindPhases(data, hints)).Where(pair => chosen.Contains(pair.First)))
        {
            data = choices.Transform(data, axis, phase);
        }

        return data;
    }

    public static Phase[] FindPhases(NmrData data, IReadOnlyList<PhaseHint> hints) =>
        PhaseSearch.Find(Survey.Of(FidSource.Uniform(data, data.IndirectFids, data.DirectAxis)), hints);

    /// <summary>Cuts off what a run that stopped early did not measure.</summary>
    public static NmrData WithoutTrailingZeros(NmrData data, int[] axes)
    {
        foreach (var index in axes)
        {
            var axis = data.Shape[index];
            var measured = new FidLayout(data.Shape, [index], data.DirectAxis).MeasuredPoints(data.Store);
            if (measured < axis.Points)
            {
                data = AxisMap
                    .Cut(data, index, first: 0, axis.AsFid(measured))
                    .WithWarnings(FidLayout.StoppedEarly(axis, measured));
            }
        }

        return data;
    }

    /// <summary>Given phases mean what they would in a script, so no alternation is guessed for them.</summary>
    private static PhaseHint AsInAScript(PhaseHint hint, NmrAxis axis) =>
        hint.P0 is null ? hint : hint with { Alternate = hint.Alternate ?? axis.History.Alternates };
}
