namespace FidNet;

/// <summary>Turns FIDs into a spectrum as an NMRPipe script would, and works out any phase that it is not given.</summary>
internal sealed record Finisher
{
    public SineBell Window { get; init; } = SineBell.Usual;

    /// <summary><c>SP -c</c>, if not the one that the phase implies.</summary>
    public double? FirstPoint { get; init; }

    /// <summary>Times to double an axis before rounding up to a power of two; 0 leaves its size alone.</summary>
    public int ZeroFills { get; init; } = 1;

    public PhaseHint DirectHint { get; init; }

    public IReadOnlyList<PhaseHint> IndirectHints { get; init; } = [];

    /// <summary>The ppm of the direct axis to keep.</summary>
    public ValueRange? Region { get; init; }

    /// <summary>Whether to filter out a solvent line at the carrier.</summary>
    public bool Solvent { get; init; }

    /// <summary>Which axes to leave as FIDs.</summary>
    public Func<NmrAxis, bool> Keep { get; init; } = _ => false;

    /// <summary>Transforms every FID axis that is not kept. <paramref name="steps"/> gains what was done, in NMRPipe's words.</summary>
    public NmrData Run(NmrData data, List<string> steps, List<string>? warnings = null)
    {
        data.RequireFinite(data.Values.Span);
        if (data.DirectAxis >= 0 && data.Shape[data.DirectAxis] is { IsFid: true } direct && !Keep(direct))
        {
            data = Direct(data, steps);
        }

        data = Region is { } region ? Extract(data, region, steps) : data;
        var times = data.IndirectFids;
        if (times.Any(axis => !Keep(data.Shape[axis])))
        {
            data.RequireQuadrature();
            var line = data.DirectAxis >= 0 ? data.DirectAxis : throw new InputException($"{data.Name} has no direct axis. Pass the whole data set.");
            foreach (var axis in times.Where(axis => !Keep(data.Shape[axis])))
            {
                var measured = new FidLayout(data.Shape, [axis], line).MeasuredPoints(data.Store, warnings ?? []);
                data = measured < data.Shape[axis].Points ? AxisMap.Cut(data, axis, 0, data.Shape[axis].AsFid(measured)) : data;
            }

            var source = FidSource.Uniform(data, times, line);
            foreach (var (axis, phase) in times.Zip(PhaseSearch.Find(source, new(source), IndirectHints)).Where(pair => !Keep(data.Shape[pair.First])))
            {
                data = Transform(data, axis, phase, steps);
            }
        }

        data.RequireFinite(data.Values.Span);
        return data;
    }

    private static NmrData Extract(NmrData data, ValueRange region, List<string> steps)
    {
        var axis = data.Shape.FirstOrDefault(each => each is { IsDirect: true, Domain: AxisDomain.Frequency })
            ?? throw new InputException($"A region needs the direct axis of {data.Name} to be transformed. Leave out --region.");
        int[] inside = [.. Enumerable.Range(0, axis.Points).Where(point => region.Contains(axis.Ppm(point)))];
        if (inside.Length == 0)
        {
            throw InputException.Of($"The region is outside the direct axis of {data.Name}, which runs from {axis.Ppm(axis.Points - 1):0.##} to {axis.Ppm(0):0.##} ppm. Check --region.");
        }

        steps.Add(Invariant($"{axis.Label}: EXT -x1 {axis.Ppm(inside[0]):0.##}ppm -xn {axis.Ppm(inside[^1]):0.##}ppm -sw"));
        return AxisMap.Cut(data, data.DirectAxis, inside[0], axis.Extract(inside[0], inside.Length));
    }

    private NmrData Direct(NmrData data, List<string> steps)
    {
        var (index, axis) = (data.DirectAxis, data.Shape[data.DirectAxis]);
        if (Solvent)
        {
            data = FidFilters.RemoveSolvent(data);
            steps.Add(Invariant($"{axis.Label}: solvent filter at {axis.Carrier:0.##} ppm"));
        }

        var phase = new Phase(DirectHint.P0 ?? 0, DirectHint.P1 ?? 0, DirectHint.Alternate ?? axis.History.Alternates);
        if (DirectHint.P0 is null)
        {
            var spectrum = AxisMap.Transform(data, index, new(phase with { P1 = 0 }, Size(axis)) { KeepImaginary = true });
            var shifts = spectrum.Shape[index];
            bool Trusted(int point) => Region?.Contains(shifts.Ppm(point)) != false && !(Solvent && Math.Abs(shifts.Ppm(point) - axis.Carrier) * axis.ObserveFrequency < 250);
            phase = DirectPhase.Find(spectrum, Trusted, DirectHint.P1) with { Alternate = phase.Alternate };
        }

        return Transform(data, index, phase, steps);
    }

    private int Size(NmrAxis axis) => ZeroFills == 0 ? axis.Points : AxisProcessing.AutoSize(axis.Points) << (ZeroFills - 1);

    private NmrData Transform(NmrData data, int index, Phase phase, List<string> steps)
    {
        var axis = data.Shape[index];
        var processing = new AxisProcessing(phase, Size(axis)) { Window = Window, FirstPoint = FirstPoint };
        var transform = phase.ToString().Replace("FT", axis.History.NegatesImaginary ? "FT -neg" : "FT", StringComparison.Ordinal);
        steps.Add(Invariant($"{axis.Label}: SP -off {Window.Start} -end {Window.End} -pow {Window.Power} -c {FirstPoint ?? phase.FirstPointScale}, ZF -size {processing.Size}, {transform} -di"));
        return AxisMap.Transform(data, index, processing);
    }
}
