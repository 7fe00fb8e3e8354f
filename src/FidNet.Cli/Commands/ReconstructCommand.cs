using FidNet.Cli.Flags;
using FidNet.Lab.Baselines;

namespace FidNet.Cli.Commands;

internal sealed class ReconstructCommand : WindowCommand
{
    private readonly Func<string?> schedule;
    private readonly Func<int[]> grid;
    private readonly Func<int?> offset;
    private readonly Func<string?> spectrum;
    private readonly Func<string?> errors;
    private readonly Func<bool> swapColumns;
    private readonly Func<bool> swapRows;
    private readonly Func<double[]> extend;
    private readonly DirectFlags direct;
    private readonly PeakFlags peaks;
    private readonly HeightFlags heights;

    public ReconstructCommand(Terminal terminal)
        : base(
            terminal,
            "reconstruct",
            "Fill in the points that a NUS experiment skipped, or extend any experiment's indirect axes.",
            ModelTask.Nus,
            "fidnet_nus_reconstructed.ft1"
        )
    {
        schedule = Optional<string>(
            "--sampling-schedule",
            "The measured increments, such as nuslist. A raw folder has its own."
        );
        grid = Grid(
            "--max-points",
            "Complex points of the full grid: N; or NY,NZ for 3D, and NY,NZ,NA for 4D. A raw folder has its own."
        );
        offset = Optional<int?>("--offset", "What the schedule counts from: 0 or 1.");
        swapColumns = Optional<bool>("--swap-columns", "A 3D or 4D schedule lists its axes last first.");
        swapRows = Optional<bool>(
            "--swap-rows",
            "A 3D or 4D point's rows have the last axis's cosine and sine next to each other."
        );
        spectrum = Optional<string>(
            "--spectrum",
            "Also write a finished spectrum; for Sparky if it ends in .ucsf. "
                + "For raw data, by default OUTFILE as .ft2, .ft3 or .ft4."
        );
        errors = Optional<string>(
            "--errors",
            "Also write, on the finished spectrum's grid, the bound that each true height lies within 95% of the time."
        );
        extend = Numbers(
            "--extend",
            "Make the indirect axes this many times as long, for sharper peaks: one factor, or one for each. "
                + "Uniform data need no schedule."
        );
        direct = new DirectFlags(this);
        peaks = new PeakFlags(this);
        heights = new HeightFlags(this);
    }

    protected override int Mend(ModelOptions model)
    {
        using var reconstructor = Baseline.Open(model);
        var job = NewJob(JobTask.Reconstruct(reconstructor));
        job = job with
        {
            Experiment = job.Experiment with
            {
                SchedulePath = schedule(),
                Grid = grid(),
                ScheduleOffset = offset(),
                SwapColumns = swapColumns(),
                SwapRows = swapRows(),
            },
            Finisher = direct.Finisher(),
            Processing = heights.Apply(job.Processing) with { Extend = extend() },
            Outputs = job.Outputs with { Spectrum = spectrum(), Errors = errors() },
        };
        return TerminalHost.Run(this, peaks.Apply(job));
    }
}
