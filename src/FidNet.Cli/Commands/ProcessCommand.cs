using FidNet.Cli.Flags;
using FidNet.Lab.Inspection;

namespace FidNet.Cli.Commands;

internal sealed class ProcessCommand : JobCommand
{
    private const int MostIndirectAxes = 3;

    private readonly Func<string> outfile;
    private readonly Func<double?> start;
    private readonly Func<double?> end;
    private readonly Func<double?> power;
    private readonly Func<double?> firstPoint;
    private readonly Func<int> zeroFills;
    private readonly Func<string?> keep;
    private readonly Func<bool?> alternate;
    private readonly Func<bool> transpose;
    private readonly PhaseFlags phases;
    private readonly DirectFlags direct;
    private readonly PeakFlags peaks;
    private readonly Func<string?> report;

    public ProcessCommand(Terminal terminal)
        : base(
            terminal,
            "process",
            "Finish a spectrum: window, zero-fill, transform and phase each axis that is still a FID.",
            verb => new InputFlags(
                verb,
                "NMRPipe data, a Sparky file, a Bruker or Varian folder, or TopSpin's pdata/N.",
                hasOwnAlt: true
            )
        )
    {
        outfile = Defaulted(
            "--outfile",
            "fidnet_spectrum.ft2",
            "The spectrum: NMRPipe, Sparky if it ends in .ucsf, or - for standard output."
        );
        start = Number(
            "--off",
            "The sine bell's start, in units of pi. By default 0.42, or a whole bell in magnitude mode."
        );
        end = Number("--end", "Its end. By default 0.98.");
        power = Number("--pow", "Its power. By default 2.");
        firstPoint = Number("--c", "The first point's weight. By default 0.5, or 1 with a delay.");
        zeroFills = Defaulted(
            "--zf",
            1,
            "Times to double each axis, before rounding up to a power of two; 0 for no zero fill."
        );
        phases = new PhaseFlags(this, "indirect axes, or of the only FID axis (worked out by default)");
        alternate = Switch("alt", "Negate every other point of those axes (FT -alt), as States-TPPI data need.");
        keep = Optional<string>("--keep", "Leave an axis as FIDs: direct, indirect, or its label.");
        transpose = Optional<bool>("--transpose", "Swap a plane's axes at the end (TP).");
        direct = new DirectFlags(this);
        peaks = new PeakFlags(this);
        report = Report();
        OfferProcno();
    }

    protected override int Run()
    {
        var finisher = direct.Finisher() with
        {
            Window = (start() ?? end() ?? power()) is null
                ? null
                : new SineBell(start() ?? 0.42, end() ?? 0.98, power() ?? 2),
            FirstPoint = firstPoint(),
            ZeroFills = zeroFills(),
            Phases = [.. phases.Hints(MostIndirectAxes).Select(hint => hint with { Alternate = alternate() })],
            Keep = keep(),
            Transpose = transpose(),
        };
        var job = peaks.Apply(NewJob(JobTask.Process, new JobOutputs { Spectrum = outfile(), Report = report() }));
        return TerminalHost.Run(this, job with { Finisher = finisher }, result =>
            RequireEffect(finisher, result.Before, result.Data)
        );
    }

    /// <summary>
    /// A call that changed nothing, or whose flags were for an axis that it left alone, is a mistake.
    /// </summary>
    private void RequireEffect(Finisher finisher, NmrData before, NmrData after)
    {
        static int TimeAxes(NmrData data, bool direct) =>
            data.Axes.Count(axis => axis.Domain == AxisDomain.Time && axis.IsDirect == direct);
        bool Transformed(bool direct) => TimeAxes(after, direct) < TimeAxes(before, direct);
        var converts =
            Names.IsSparky(outfile()) != Names.IsSparky(Input.Path)
            || after.Steps.Count > 0
            || Directory.Exists(Input.Path);
        if (!Transformed(direct: true) && !Transformed(direct: false) && !converts)
        {
            throw new InputException(
                $"{Input.Path} has no complex time-domain axis left to transform. `fidnet info` lists its axes."
            );
        }

        if (
            !Transformed(direct: true)
            && (finisher.DirectPhase != default || finisher.Solvent == true || finisher.Baseline == true)
        )
        {
            throw new InputException(
                $"The direct axis of {Input.Path} is not being transformed. "
                    + $"Leave out --direct-p0, --direct-p1, --solvent and --baseline."
            );
        }
    }
}
