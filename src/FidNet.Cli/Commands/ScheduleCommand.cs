using FidNet.Lab.Synthetic;

namespace FidNet.Cli.Commands;

internal sealed class ScheduleCommand : Verb
{
    // For one indirect axis, and for each more.
    private static readonly double[] UsualDensities = [25, 10, 1];

    private readonly Func<int[]> grid;
    private readonly Func<double?> density;
    private readonly Func<int?> points;
    private readonly Func<ScheduleKind?> kind;
    private readonly Func<int> seed;
    private readonly Func<string> outfile;

    public ScheduleCommand(Terminal terminal)
        : base(terminal, "schedule", "Write a nuslist to take to the spectrometer.")
    {
        grid = Grid("--max-points", "Complex points of the full grid: N; or NY,NZ for 3D, and NY,NZ,NA for 4D.");
        density = Number("--density", "Percent of the grid to measure. By default 25; 10 for 3D, and 1 for 4D.");
        points = Optional<int?>("--points", "The number of points to measure, in place of --density.");
        kind = Choice<ScheduleKind>("--kind", "Sine-weighted Poisson gaps (the default), or uniformly random.");
        seed = Defaulted("--seed", 1, "The same seed gives the same list.");
        outfile = Defaulted("--outfile", "-", "The list, counted from 0.");
    }

    protected override int Run()
    {
        if (grid().Length == 0 || (density() is not null && points() is not null))
        {
            throw new InputException("Give --max-points, and at most one of --density and --points.");
        }

        using var output = new Output(Terminal, [], outfile());
        var percent = density() ?? UsualDensities.Take(grid().Length).Last();
        var schedule = Schedules.Make(kind() ?? default, grid(), points() ?? Schedules.Count(grid(), percent), seed());
        output.Add(outfile(), Schedules.Text(schedule));
        Terminal.Note(
            $"{schedule.Count} of {string.Join(" x ", grid())} points ({100 * schedule.Density:0.#}%), seed {seed()}"
        );
        output.Commit();
        return 0;
    }
}
