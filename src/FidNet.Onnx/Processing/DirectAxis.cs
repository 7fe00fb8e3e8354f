namespace FidNet.Processing;

/// <summary>The steps of finishing that the directly detected axis takes.</summary>
internal static class DirectAxis
{
    // Amide protons lie above this shift, and water's remains below it.
    private const double AmideEdge = 5.5;

    // The solvent filter distorts lines this near the carrier, in Hz.
    private const double SolventReach = 250;

    // Water's shift in ppm, from a hot sample to a cold one.
    private static readonly ValueRange Water = new(4.3, 5.1);

    public static NmrData Finish(NmrData data, Finisher choices)
    {
        var axis = data.Direct!;
        var inWater =
            axis.Label == "1H"
            && Water.Contains(axis.Carrier)
            && data.Provenance.Solvent.Contains("H2O", StringComparison.OrdinalIgnoreCase);
        var amides = inWater && data.Shape.Any(other => other.Label == "15N");
        choices = choices with
        {
            Solvent = choices.Solvent ?? inWater,
            Region = choices.Region ?? (amides ? new ValueRange(AmideEdge, double.MaxValue) : null),
        };
        if (choices.Solvent == true)
        {
            data = FidFilters
                .RemoveSolvent(data)
                .WithStep(Invariant($"{axis.Label}: solvent filter at {axis.Carrier:0.##} ppm"));
        }

        data = choices.Transform(data, data.DirectAxis, FindPhase(data, choices));
        return choices.Region is { } region ? Extract(data, region) : data;
    }

    /// <summary>The phase that was given, or else the one that the data show.</summary>
    public static Phase FindPhase(NmrData data, Finisher choices)
    {
        var axis = data.Direct!;
        var hint = choices.DirectPhase;
        var alternate = hint.Alternate ?? axis.History.Alternates;
        if (hint.P0 is { } p0)
        {
            return new Phase(p0, hint.P1 ?? 0, alternate);
        }

        var unphased = new AxisProcessing(new Phase(0, 0, alternate), choices.Size(axis)) { KeepImaginary = true };
        var spectrum = AxisMap.Transform(data, data.DirectAxis, unphased);
        var shifts = spectrum.Direct!;
        bool Trusted(int point)
        {
            var ppm = shifts.Ppm(point);
            var filtered =
                choices.Solvent == true && Math.Abs(ppm - axis.Carrier) * axis.ObserveFrequency < SolventReach;
            return !filtered && choices.Region?.Contains(ppm) != false;
        }

        return DirectPhase.Find(spectrum, Trusted, hint.P1) with
        {
            Alternate = alternate,
        };
    }

    public static NmrData Extract(NmrData data, ValueRange region)
    {
        if (data.Direct is not { Domain: AxisDomain.Frequency } axis)
        {
            throw new InputException(
                $"A region needs the direct axis of {data.Name} to be transformed. Leave out --region."
            );
        }

        int[] inside = [.. Enumerable.Range(0, axis.Points).Where(point => region.Contains(axis.Ppm(point)))];
        if (inside.Length == 0)
        {
            throw InputException.Of(
                $"The region is outside the direct axis of {data.Name}, "
                    + $"which runs from {axis.Ppm(axis.Points - 1):0.##} to {axis.Ppm(0):0.##} ppm. Check --region."
            );
        }

        var step = Invariant(
            $"{axis.Label}: EXT -x1 {axis.Ppm(inside[0]):0.##}ppm -xn {axis.Ppm(inside[^1]):0.##}ppm -sw"
        );
        return AxisMap.Cut(data, data.DirectAxis, inside[0], axis.Extract(inside[0], inside.Length)).WithStep(step);
    }
}
