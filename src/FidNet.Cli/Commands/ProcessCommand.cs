namespace FidNet.Cli;

internal sealed class ProcessCommand : Verb
{
    private readonly Func<string> infile, outfile;
    private readonly Func<double?> start, end, power, firstPoint;
    private readonly Func<int> zeroFills;
    private readonly Func<string?> keep;
    private readonly Func<bool?> alternate;
    private readonly Func<bool> transpose;
    private readonly PhaseFlags phases;
    private readonly DirectFlags direct;

    public ProcessCommand(Terminal terminal)
        : base(terminal, "process", "Finish a spectrum: window, zero-fill, transform and phase each axis that is still a FID.")
    {
        (infile, outfile) = (Infile("NMRPipe data, or a Bruker folder."), Defaulted("--outfile", "fidnet_spectrum.ft2", "The spectrum, or - for standard output."));
        (start, end) = (Number("--off", "The sine bell's start, in units of pi.", "0.42"), Number("--end", "Its end.", "0.98"));
        (power, firstPoint) = (Number("--pow", "Its power.", "2"), Number("--c", "The first point's weight. By default 0.5, or 1 with a delay."));
        zeroFills = Defaulted("--zf", 1, "Times to double each axis, before rounding up to a power of two; 0 for no zero fill.");
        phases = new(this, "indirect axes, or of the only FID axis (worked out by default)");
        alternate = Switch("alt", "Negate every other point of those axes (FT -alt), as States-TPPI data need.");
        keep = Optional<string>("--keep", "Leave an axis as FIDs: direct, indirect, or its label.");
        (transpose, direct) = (Optional<bool>("--transpose", "Swap a plane's axes at the end (TP)."), new(this));
    }

    protected override int Run()
    {
        if (zeroFills() is < 0 or > 4 || power() is < 0 or > 100)
        {
            throw new InputException("--zf must be from 0 to 4, and --pow from 0 to 100.");
        }

        using var input = new Input(infile(), Terminal);
        using var output = new Output(Terminal, input.Paths, outfile());
        List<string> steps = [], warnings = [];
        var data = input.Load();
        bool Kept(NmrAxis axis) => keep() is { } name && (name == (axis.IsDirect ? "direct" : "indirect") || name.Equals(axis.Label, StringComparison.OrdinalIgnoreCase));
        NmrAxis[] fids = [.. data.Shape.Where(axis => axis.IsFid && !Kept(axis))];
        if (fids.Length == 0 || (keep() is not null && !data.Shape.Any(Kept)))
        {
            throw new InputException($"{data.Name} has {(fids.Length == 0 ? "no complex time-domain axis left to transform" : $"no axis named {keep()}")}. `fidnet info` lists its axes.");
        }

        var finisher = direct.Finisher(input.Bruker) with { Window = new(start()!.Value, end()!.Value, power()!.Value), FirstPoint = firstPoint(), ZeroFills = zeroFills(), Keep = Kept };
        var result = WithPhases(finisher, data, fids, input.Bruker is not null).Run(data, steps, warnings);
        output.Add(outfile(), transpose() ? AxisMap.Transpose(result) : result);
        steps.ForEach(Terminal.Note);
        Terminal.Warn(warnings);
        output.Commit();
        return 0;
    }

    private Finisher WithPhases(Finisher finisher, NmrData data, NmrAxis[] fids, bool plainSigns)
    {
        NmrAxis[] targets = fids is [{ IsDirect: true }] ? fids : [.. fids.Where(axis => !axis.IsDirect).OrderBy(axis => axis.Slot)];
        var given = phases.Hints([.. targets.Select(_ => alternate())]);
        if (given.Length > targets.Length || (!fids.Any(axis => axis.IsDirect) && (finisher.DirectHint != default || finisher.Solvent)))
        {
            throw new InputException($"{data.Name} has {fids.Length} axis(es) to transform, and these flags ask for more. Give the direct axis's phases as --direct-p0 and --direct-p1, and only if it is a FID.");
        }

        // Given phases mean what they would in a script, so no alternation is guessed for them.
        PhaseHint Hint(NmrAxis axis) => Array.IndexOf(targets, axis) is >= 0 and var i
            ? given[i] with { Alternate = given[i].Alternate ?? (given[i].P0 is not null || plainSigns ? axis.History.Alternates : null) }
            : default;
        return targets[0].IsDirect
            ? finisher with { DirectHint = new(given[0].P0 ?? finisher.DirectHint.P0, given[0].P1 ?? finisher.DirectHint.P1, given[0].Alternate) }
            : finisher with { IndirectHints = [.. data.IndirectFids.Select(axis => Hint(data.Shape[axis]))] };
    }
}
