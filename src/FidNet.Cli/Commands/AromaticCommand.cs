using FidNet.Cli.Flags;
using FidNet.Cli.Plots;

namespace FidNet.Cli.Commands;

internal sealed class AromaticCommand : JobCommand
{
    private readonly Func<string> outfile;
    private readonly Func<double?> protonOffset;
    private readonly Func<double?> carbonOffset;
    private readonly Func<string?> model;
    private readonly Func<bool?> usesGpu;
    private readonly Func<int?> gpuIndex;
    private readonly Func<bool> noPlot;
    private readonly ModelFlags models;
    private readonly Func<string?> report;

    public AromaticCommand(Terminal terminal)
        : base(
            terminal,
            "aromatic",
            "Decouple and sharpen an aromatic 1H-13C spectrum, with the authors' weights.",
            verb => new InputFlags(
                verb,
                "Two planes as one NMRPipe stream, with 512 points of 1H spectrum and 13C as FIDs."
            ),
            Offers.Warnings
        )
    {
        outfile = Defaulted(
            "--outfile",
            "aromatic_output.ft2",
            "The spectrum. Beside it go its deviations as esd_aromatic.ft2, and the input's as inp_aromatic.ft2."
        );
        model = Optional<string>("--model", "Aromatic_weights.h5, or its export. It is needed, as none is bundled.");
        protonOffset = Number("--offset1h", "Where the 1H axis's squared sine bell starts.", "0.4");
        carbonOffset = Number("--offset13c", "The same for 13C.", "0.4");
        usesGpu = Switch("usegpu", "The original tool's word for --device auto.");
        gpuIndex = Optional<int?>("--gpuidx", "The original tool's word for --device cuda:N.");
        AlsoSpell("--UseGPU", "--no-UseGPU", "--GPUIDX");
        noPlot = Optional<bool>("--no-plot", "Draw no plot.");
        models = new ModelFlags(this);
        report = Report();
    }

    protected override int Run()
    {
        using var decoupler = new AromaticDecoupler(models.For(model(), ModelTask.Aromatic, OriginalDevice()));
        var path = SpectrumPath();
        IEnumerable<HostOutput> Beside(string name, Func<JobResult, NmrData> data) =>
            OutputFiles.Beside(path, _ => name) is { } own
                ? [new(own, (result, stream) => NmrPipe.Write(stream, data(result)))]
                : [];
        var plotPath = noPlot() ? null : OutputFiles.Beside(path, name => name + ".png");
        var options = new AromaticOptions
        {
            ProtonOffset = protonOffset()!.Value,
            CarbonOffset = carbonOffset()!.Value,
        };
        var outputs = new JobOutputs
        {
            Spectrum = path,
            Report = report(),
            Others =
            [
                .. Beside("esd_aromatic.ft2", result => result.Deviations!),
                .. Beside("inp_aromatic.ft2", result => result.Before),
                .. Figure.Output(plotPath, result => BeforeAndAfter.OfSharpened(result, Terminal)),
            ],
        };
        return TerminalHost.Run(
            this,
            NewJob(JobTask.Sharpen(decoupler, options), outputs) with
            {
                Protected = [model()!],
            }
        );
    }

    /// <summary>The original tool gives any name this ending.</summary>
    private string SpectrumPath() =>
        OutputFiles.Beside(outfile(), name =>
            Path.GetExtension(name) is "" or ".ft1" or ".ft" ? Path.ChangeExtension(name, ".ft2") : name
        ) ?? outfile();

    private Device? OriginalDevice() =>
        (usesGpu(), gpuIndex()) switch
        {
            (false, _) => Device.Cpu,
            (_, { } index) => Device.Parse(FormattableString.Invariant($"cuda:{index}")),
            _ => null,
        };

    /// <summary>Its parameters have capitals, and its flags have none. Scripts may have either.</summary>
    private void AlsoSpell(params string[] names) =>
        Array.ForEach(names, name =>
            Options.Single(option => option.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Aliases.Add(name)
        );
}
