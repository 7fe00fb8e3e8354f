using FidNet.Cli.Batches;
using FidNet.Cli.Flags;
using FidNet.Lab.Baselines;
using FidNet.Lab.Inspection;

namespace FidNet.Cli.Commands;

internal sealed class RunCommand : JobCommand
{
    private const string Paths = "Bruker or Varian experiments, data sets of them, pdata/N in one, or zips of those.";

    private readonly Func<string> outdir;
    private readonly Func<Format?> format;
    private readonly Func<double[]> extend;
    private readonly Func<string?> model;
    private readonly PhaseFlags phases;
    private readonly DirectFlags direct;
    private readonly PeakFlags peaks;
    private readonly HeightFlags heights;
    private readonly ModelFlags models;

    public RunCommand(Terminal terminal)
        : base(
            terminal,
            "run",
            "Give each experiment of a data set what it needs, and list the results: fidnet run PATH...",
            verb => new InputFlags(verb, Paths, takesMany: true)
        )
    {
        outdir = Defaulted(
            "--outdir",
            "fidnet_results",
            "The folder for index.html, and for a folder for each experiment."
        );
        format = Choice<Format>("--format", "ft for NMRPipe, which is the default, or ucsf for Sparky, POKY and CCPN.");
        OfferProcno();
        extend = Numbers("--extend", "Make the indirect axes this many times as long, for sharper peaks. 2 is usual.");
        phases = new PhaseFlags(this, "indirect axes (worked out by default)");
        direct = new DirectFlags(this);
        peaks = new PeakFlags(this, " of this name in each experiment's folder");
        heights = new HeightFlags(this);
        model = Optional<string>("--model", "For reconstructions: a name from `fidnet models`, or a model's file.");
        models = new ModelFlags(this);
    }

    private enum Format
    {
        Ft,
        Ucsf,
    }

    protected override int Run()
    {
        var options = models.For(model(), ModelTask.Nus);
        var reconstructor = new Lazy<NusReconstructor>(() => Baseline.Open(options));
        var settings = peaks.Apply(NewJob(JobTask.Process, new JobOutputs())) with
        {
            Finisher = direct.Finisher(),
            Processing = heights.Apply(new() { Phases = phases.Hints(), Extend = extend() }),
            Protected = model() is { } file ? [file] : [],
        };
        if (settings.Outputs.Peaks is { } list && (Path.GetFileName(list) != list || !Path.HasExtension(list)))
        {
            throw new InputException(
                $"--peaks is '{list}', and each experiment has its own under --outdir. Give a name alone, such as "
                    + $"peaks.csv."
            );
        }

        settings.Warnings.Enforce([]);
        var experiments = new ExperimentRun(this, settings, reconstructor)
        {
            IsForSparky = format() == Format.Ucsf,
            Flags = GivenFlags(except: ["--infile", "--outdir", "--threads"]),
        };
        try
        {
            return Run(experiments);
        }
        finally
        {
            if (reconstructor.IsValueCreated)
            {
                reconstructor.Value.Dispose();
            }
        }
    }

    private static string[] Cells(Row row) =>
        [
            row.Name,
            Names.Of(row.Status) + (row.WasUpToDate ? ", up to date" : ""),
            row.PulseProgram,
            row.Sampling,
            row.Quality,
            row.Reason + string.Join(", ", row.Warnings.Select(doubt => doubt.Code).Distinct()),
        ];

    private int Run(ExperimentRun experiments)
    {
        if (Array.Find(Input.Paths, path => !Path.Exists(path)) is { } missing && !Input.Paths.Any(Path.Exists))
        {
            throw new InputException($"There is no '{missing}'. Check the path.");
        }

        var index = IndexPage.PathIn(outdir());
        using var results = new ResultsFolder(outdir(), Terminal);
        var batch = new Batch(Terminal, results, experiments);
        Array.ForEach(Input.Paths, batch.Run);

        using var output = new Output(Terminal, inputs: [], index);
        output.Add(index, IndexPage.Of([.. batch.Rows.UnionBy(results.Rows, row => row.Source)]));
        Terminal.Table([
            ["Experiment", "Result", "Pulse program", "Sampling", "Quality", "Warnings"],
            .. batch.Rows.Select(Cells),
        ]);
        output.Commit();
        return batch.ExitCode;
    }
}
