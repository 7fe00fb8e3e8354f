using FidNet.Spectra;

namespace FidNet.Experiments;

/// <summary>Applies the user's corrections to a data set's axes.</summary>
internal static class AxisOverrides
{
    public static NmrData Apply(NmrData data, AxisOverride given)
    {
        var chosen = given.Axis is { } name ? data.AxesWhere(axis => axis.IsNamed(name)) : Usual(data);
        if (chosen.Length == 0 && given.Axis is not (null or "direct" or "indirect"))
        {
            throw new InputException(
                $"{data.Name} has no axis named {given.Axis}. "
                    + $"Its axes are {string.Join(", ", data.Shape.Select(axis => $"{axis.Label} (F{axis.Slot})"))}."
            );
        }

        var needsFids = given is { Alternate: true } or { Negate: true };
        if (
            !double.IsFinite(given.Carrier ?? 0)
            || (needsFids && !chosen.Any(axis => data.Shape[axis].Domain == AxisDomain.Time))
        )
        {
            throw new InputException(
                $"--alt and --neg need an axis of {data.Name} that is still a FID, "
                    + $"and --carrier a finite shift. `fidnet info` lists its axes."
            );
        }

        foreach (var index in chosen)
        {
            var axis = data.Shape[index];
            data = data.WithAxes(data.Replace(index, Corrected(axis, given)));
            data = given.Carrier is { } ppm
                ? data.WithStep(Invariant($"{axis.Label}: carrier moved from {axis.Carrier:0.###} to {ppm:0.###} ppm"))
                : data;
        }

        return data;
    }

    private static int[] Usual(NmrData data)
    {
        var hasRealFids = data.Provenance.RealSampling != RealSampling.None;
        var indirect = data.AxesWhere(axis =>
            axis is { IsDirect: false, Domain: AxisDomain.Time }
            && (axis.IsComplex || (hasRealFids && axis == data.Shape[1]))
        );
        return indirect.Length > 0 ? indirect : data.AxesWhere(axis => axis.IsFid);
    }

    private static NmrAxis Corrected(NmrAxis axis, AxisOverride given)
    {
        var carrier = given.Carrier ?? axis.Carrier;
        var isFid = axis.Domain == AxisDomain.Time;
        return axis with
        {
            Carrier = carrier,
            Origin = axis.Origin + ((carrier - axis.Carrier) * axis.ObserveFrequency),
            IsMagnitude = given.Magnitude ?? axis.IsMagnitude,
            SignsAreKnown = axis.SignsAreKnown || given.Alternate is not null,
            History = isFid ? axis.History.WithSigns(given.Alternate, given.Negate) : axis.History,
        };
    }
}
