namespace FidNet.Cli;

internal sealed class ReconstructCommand : WindowCommand
{
    private readonly Func<string?> schedule, spectrum;
    private readonly Func<int[]> grid;
    private readonly Func<int?> offset;
    private readonly DirectFlags direct;

    public ReconstructCommand(Terminal terminal)
        : base(terminal, "reconstruct", "Fill in the points that a NUS experiment skipped.", ModelTask.Nus, "fidnet_nus_reconstructed.ft1")
    {
        schedule = Optional<string>("--sampling-schedule", "The measured increments, such as nuslist. A Bruker folder has its own.");
        grid = Grid("--max-points", "Complex points of the full grid: N, or NY,NZ for 3D. A Bruker folder has its own.");
        offset = Optional<int?>("--offset", "What the schedule counts from: 0 or 1.");
        spectrum = Optional<string>("--spectrum", "Also write a finished spectrum. For a Bruker folder, by default OUTFILE as .ft2.");
        direct = new(this);
    }

    protected override int Run()
    {
        using var input = new Input(InputPath(), Terminal);
        var points = ReadSchedule(input);
        List<string> steps = [];
        var data = direct.Prepare(input, points, steps);
        using var reconstructor = Baseline.Open(Models.For(ModelName(), ModelTask.Nus), planes: points.Grid.Count == 2);
        using var job = reconstructor.Plan(data, points, Processing(input), Terminal.Cancellation);
        var finished = spectrum() ?? (input.Bruker is null ? null
            : Output.Beside(Outfile, name => Path.GetFileNameWithoutExtension(name) + (name.EndsWith(".ft2", StringComparison.OrdinalIgnoreCase) ? "_spectrum.ft2" : ".ft2")));
        return Complete(job, reconstructor.Device, [.. input.Paths, schedule()], steps, finished);
    }

    private SamplingSchedule ReadSchedule(Input input) => (schedule(), grid()) switch
    {
        _ when offset() is not (null or 0 or 1) => throw new InputException("--offset is what the schedule counts from. Give 0 or 1."),
        (var path, { Length: < 2 } sizes) when input.Bruker is { } bruker => bruker.ReadSchedule(path, sizes is [var size] ? size : null, offset()),
        ({ } path, { Length: > 0 } sizes) => ScheduleFile.Parse(InputFile.ReadLines(path), path, sizes, offset()),
        _ => throw new InputException("NMRPipe data need --sampling-schedule and --max-points. Give both, or pass the Bruker folder as --infile."),
    };
}
