using FidNet.Cli.Flags;
using FidNet.Cli.Plots;

namespace FidNet.Cli.Commands;

internal sealed class MethylCommand : Verb
{
    private readonly InputFlags input;
    private readonly Func<string> outdir;
    private readonly Func<string> outfile;
    private readonly Func<double?> lowest;
    private readonly Func<double?> highest;
    private readonly Func<double?> p0;
    private readonly Func<double?> p1;
    private readonly Func<string?> carbonModel;
    private readonly Func<string?> protonModel;
    private readonly Func<bool> noPlot;
    private readonly ModelFlags models;
    private readonly Func<string?> report;

    public MethylCommand(Terminal terminal)
        : base(
            terminal,
            "methyl",
            "Decouple and sharpen the methyl spectrum of a uniformly 13C-labelled, protonated protein."
        )
    {
        input = new InputFlags(this, "Raw 2D NMRPipe FIDs, or a Bruker or Varian folder.", new AxisFlags(this));
        outdir = Defaulted("--outdir", "fidnet_out", "The folder for the results, which is made if need be.");
        outfile = Defaulted(
            "--outfile",
            "fidnet_methyl_CH.ft2",
            "The spectrum, inside that folder; for Sparky if it ends in .ucsf. Its plot is OUTFILE.png."
        );
        lowest = Number("--min-1h", "The lowest 1H shift to keep, in ppm.", "-1.0");
        highest = Number("--max-1h", "The highest.", "2.5");
        p0 = Number("--p0", "Zero-order phase of 1H. By default 0; worked out for a raw folder.");
        p1 = Number("--p1", "First-order phase of 1H.");
        carbonModel = Optional<string>(
            "--model-13c",
            "The 13C network: an exported .onnx file, or a Keras one such as fidnet_13c_methyl.h5."
        );
        protonModel = Optional<string>("--model-1h", "The 1H network, such as fidnet_1h_methyl.h5.");
        noPlot = Optional<bool>("--no-plot", "Draw no plot.");
        models = new ModelFlags(this);
        report = Report();
    }

    protected override int Run()
    {
        if (!(lowest() < highest()))
        {
            throw new InputException("--min-1h must be below --max-1h.");
        }

        using var experiment = input.Open();
        var options = new MethylOptions
        {
            Region = new ValueRange(lowest()!.Value, highest()!.Value),
            DirectPhase = new PhaseHint(p0() ?? (Directory.Exists(input.Path) ? null : 0), p1()),
        };
        using var sharpener = new MethylSharpener(
            models.For(carbonModel(), ModelTask.Methyl13C),
            models.For(protonModel(), ModelTask.Methyl1H)
        );
        Terminal.Note($"Device: {sharpener.Device.Device} ({sharpener.Device.Reason})");
        var result = Terminal.WithProgress(Name, progress =>
            sharpener.Sharpen(experiment.Read(), options, progress, Terminal.Cancellation)
        );
        Terminal.Tell(result.Spectrum);

        var path =
            outfile() == Output.Standard
                ? Output.Standard
                : Path.Combine(Directory.CreateDirectory(outdir()).ToString(), outfile());
        var plotPath = noPlot() ? null : Output.Beside(path, name => name + ".png");
        using var output = new Output(
            Terminal,
            [.. experiment.Files, carbonModel(), protonModel()],
            path,
            plotPath,
            report()
        );
        output.Add(path, result.Spectrum);
        output.AddReport(report(), result.Spectrum);
        output.Add(plotPath, stream => BeforeAndAfter.Draw(result, Terminal).Save(stream, FigureFormat.Png));
        output.Commit();
        return 0;
    }
}
