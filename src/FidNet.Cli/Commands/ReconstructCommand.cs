using FidNet.Cli.Flags;
using FidNet.Lab.Baselines;

namespace FidNet.Cli.Commands;

internal sealed class ReconstructCommand : WindowCommand
{
    private readonly Func<string?> schedule;
    private readonly Func<int[]> grid;
    private readonly Func<int?> offset;
    private readonly Func<string?> spectrum;
    private readonly DirectFlags direct;

    public ReconstructCommand(Terminal terminal)
        : base(
            terminal,
            "reconstruct",
            "Fill in the points that a NUS experiment skipped.",
            ModelTask.Nus,
            "fidnet_nus_reconstructed.ft1"
        )
    {
        schedule = Optional<string>(
            "--sampling-schedule",
            "The measured increments, such as nuslist. A Bruker folder has its own."
        );
        grid = Grid(
            "--max-points",
            "Complex points of the full grid: N, or NY,NZ for 3D. A Bruker folder has its own."
        );
        offset = Optional<int?>("--offset", "What the schedule counts from: 0 or 1.");
        spectrum = Optional<string>(
            "--spectrum",
            "Also write a finished spectrum. For raw data, by default OUTFILE as .ft2."
        );
        direct = new DirectFlags(this);
    }

    protected override int Run()
    {
        using var experiment = Input.Open(
            new ExperimentOptions()
            {
                SchedulePath = schedule(),
                Grid = grid(),
                ScheduleOffset = offset(),
            }
        );
        var points = experiment.ReadSchedule();
        var measured = experiment.Prepare(ModelTask.Nus, direct.Finisher());
        using var reconstructor = Baseline.Open(Model(), planes: points.Grid.Count == 2);
        var plan = reconstructor.Plan(measured, points, Processing(), Terminal.Cancellation);
        var paths = Results.For(plan, measured.Axes.Count);
        var finished = spectrum() ?? (experiment.IsRaw ? Output.Beside(paths.Fids, SpectrumName) : null);
        return Complete(experiment, measured, plan, reconstructor.Device, paths with { Spectrum = finished });
    }

    private static string SpectrumName(string fids)
    {
        var isTaken = fids.EndsWith(".ft2", StringComparison.OrdinalIgnoreCase);
        return Path.GetFileNameWithoutExtension(fids) + (isTaken ? "_spectrum.ft2" : ".ft2");
    }
}
