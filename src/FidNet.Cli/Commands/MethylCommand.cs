using FidNet.Cli.Flags;
using FidNet.Cli.Plots;

namespace FidNet.Cli.Commands;

internal sealed class MethylCommand : JobCommand
{
    private readonly Func<string> outdir;
    private readonly Func<string> outfile;
    private readonly Func<double?> lowest;
    private readonly Func<double?> highest;
    private readonly Func<double?> p0;
    private readonly Func<double?> p1;
    private readonly PhaseFlags carbonPhases;
    private readonly Func<string?> carbonModel;
    private readonly Func<string?> protonModel;
    private readonly Func<bool> noPlot;
    private readonly ModelFlags models;
    private readonly Func<string?> report;

    public MethylCommand(Terminal terminal)
        : base(
            terminal,
            "methyl",
            "Decouple and sharpen the methyl spectrum of a uniformly 13C-labelled, protonated protein.",
            verb => new InputFlags(verb, $"A 2D with both axes as FIDs: converted, or {FileFormats.Raw}."),
            Offers.Warnings
        )
    {
        outdir = Defaulted("--outdir", "fidnet_out", "The folder for the results, which is made if need be.");
        outfile = Defaulted(
            "--outfile",
            "fidnet_methyl_CH.ft2",
            $"The spectrum, inside that folder: {FileFormats.Writable}. Its plot is OUTFILE.png."
        );
        lowest = Number("--min-1h", "The lowest 1H shift to keep, in ppm.", "-1.0");
        highest = Number("--max-1h", "The highest.", "2.5");
        p0 = Number("--p0", "Zero-order phase of 1H. By default 0; worked out for a raw folder.");
        p1 = Number("--p1", "First-order phase of 1H.");
        carbonPhases = new PhaseFlags(this, "13C axis (worked out by default)", suffix: "-13c");
        carbonModel = Optional<string>(
            "--model-13c",
            "The 13C network: an exported .onnx file, or a Keras one such as fidnet_13c_methyl.h5."
        );
        protonModel = Optional<string>("--model-1h", "The 1H network, such as fidnet_1h_methyl.h5.");
        noPlot = Optional<bool>("--no-plot", "Draw no plot.");
        models = new ModelFlags(this);
        report = Report();
        OfferProcno();
        OfferView();
    }

    protected override bool HasUsualPhases => false;

    protected override int Run()
    {
        if (!(lowest() < highest()))
        {
            throw new InputException("--min-1h must be below --max-1h.");
        }

        using var sharpener = new MethylSharpener(
            models.For(carbonModel(), ModelTask.Methyl13C),
            models.For(protonModel(), ModelTask.Methyl1H)
        );

        var path = outfile() == OutputFiles.Standard ? outfile() : Path.Combine(outdir(), outfile());
        var plotPath = noPlot() ? null : OutputFiles.Beside(path, name => name + ".png");
        var plot = Figure.Output(plotPath, result => BeforeAndAfter.OfSharpened(result, Terminal));
        using var experiment = Input.Open();
        var job = NewJob(
            JobTask.Sharpen(sharpener),
            new()
            {
                Spectrum = path,
                Report = report(),
                Others = plot,
            }
        ) with
        {
            Finisher = new Finisher
            {
                Region = new ValueRange(lowest()!.Value, highest()!.Value),
                DirectPhase = new PhaseHint(p0() ?? (experiment.Info.IsAsRecorded ? null : 0), p1()),
                Phases = carbonPhases.Hints(),
            },
            Opened = experiment,
            Protected = [.. new[] { carbonModel(), protonModel() }.OfType<string>()],
        };
        using var folder = path == OutputFiles.Standard ? null : new OutputFolder(outdir());
        return TerminalHost.Run(this, job);
    }

    /// <summary>The original tool's --p0 and --p1 are the direct axis's.</summary>
    protected override string Flag(Remedy remedy) =>
        remedy switch
        {
            { Setting: Setting.Region } => "--min-1h and --max-1h",
            { Setting: Setting.DirectPhase } => base.Flag(remedy with { Setting = Setting.Phase }),
            { Setting: Setting.Phase, Value: null } => "--p0-13c and --p1-13c",
            { Setting: Setting.Phase } => $"--p0-13c {remedy.Value}",
            _ => base.Flag(remedy),
        };
}
