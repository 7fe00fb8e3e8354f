using MathNet.Numerics.Statistics;

namespace FidNet.Cli;

internal sealed class EvaluateCommand : Verb
{
    private const string ZeroFill = "zero";
    private static readonly string[] Columns =
        ["method", "density", "noise", "rmsd", "height_r2", "slope", "position_hz", "found", "false", "weak_found", "weak_height", "quality", "map_r", "seconds"];

    private readonly Func<string> infile, outfile;
    private readonly Func<string?> methods, truth;
    private readonly Func<double[]> densities, noises;
    private readonly Func<int> schedules, seed, stride;
    private readonly Func<ScheduleKind?> kind;
    private readonly Func<bool> noPlot;
    private readonly ModelFlags models;

    public EvaluateCommand(Terminal terminal)
        : base(terminal, "evaluate", "Thin a fully sampled spectrum, reconstruct it with each method, and score the results.")
    {
        infile = Infile("Fully sampled NMRPipe data, 2D or 3D, with the direct axis transformed.");
        outfile = Defaulted("--outfile", "fidnet_evaluation.csv", "A row for each trial. Plots go in OUTFILE.png.");
        methods = Optional<string>("--model", "Methods, with commas between; zero is zero-filling. By default the bundled model, ist, irls and zero.");
        densities = Numbers("--density", "Percentages of the grid to keep.", "12.5,25");
        noises = Numbers("--noise", "Noise to add, as shares of the largest value.", "0");
        (schedules, seed) = (Defaulted("--schedules", 3, "Schedules for each density."), Defaulted("--seed", 1, "The first schedule's seed."));
        (kind, stride) = (Choice<ScheduleKind>("--kind", "The kind of schedule. By default poisson."), Defaulted("--stride", 1, "The window's stride."));
        (truth, noPlot) = (Optional<string>("--truth", "Score against these FIDs, such as `fidnet simulate` writes, in place of the input."), Optional<bool>("--no-plot", "Draw no plots."));
        models = new(this);
    }

    protected override int Run()
    {
        if (schedules() is < 1 or > 10_000 || noises().Any(noise => noise is < 0 or > 100))
        {
            throw new InputException("--schedules must be from 1 to 10000, and --noise from 0 to 100.");
        }

        using var input = new Input(infile(), Terminal);
        var (data, plotPath) = (input.Bruker is null ? input.Load() : input.Pipe, noPlot() ? null : Output.Beside(outfile(), name => name + ".png"));
        var thinning = new Thinning(data, truth() is { } path ? NmrPipe.Read(path) : null);
        string[] names = [.. methods()?.Split(',').Distinct() ?? [thinning.Grid.Length == 1 ? "nus" : "nus3d", "ist", "irls", ZeroFill]];
        using var output = new Output(Terminal, [.. input.Paths, truth(), .. names], outfile(), plotPath);
        var cases = (from density in densities()
                     from noise in noises()
                     from i in Enumerable.Range(0, schedules())
                     select (density, noise, Seed: seed() + i, Schedule: Schedules.Make(kind() ?? default, thinning.Grid, Schedules.Count(thinning.Grid, density), seed() + i))).ToArray();
        var rows = new List<EvaluationRow>();
        Terminal.WithProgress(Name, progress =>
        {
            foreach (var name in names)
            {
                using var method = name == ZeroFill ? null : Baseline.Open(models.For(name, ModelTask.Nus), thinning.Grid.Length == 2);
                foreach (var (density, noise, caseSeed, schedule) in cases)
                {
                    rows.Add(new(Path.GetFileName(name), density, noise, caseSeed, thinning.Run(method, Thinning.Thin(data, schedule, noise, caseSeed), schedule, stride(), Terminal.Cancellation)));
                    progress.Report(rows.Count / (double)(names.Length * cases.Length));
                }
            }

            return rows;
        });

        var lines = rows.Select(row => string.Join(',', Cells([row], "G6").Select((cell, i) => i == 0 ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell).Append($"{row.Seed}")));
        output.Add(outfile(), string.Concat(lines.Prepend(string.Join(',', [.. Columns, "seed"])).Select(line => line + "\n")));
        output.Add(plotPath, stream => EvaluationPlots.Draw(rows, Terminal).Save(stream, FigureFormat.Png));
        if (outfile() != "-")
        {
            Terminal.Table(rows.GroupBy(row => (row.Density, row.Noise, row.Method)).OrderBy(group => (group.Key.Density, group.Key.Noise)).Select(group => Cells([.. group], "G4")).Prepend(Columns));
        }

        output.Commit();
        return 0;
    }

    /// <summary>The means over some trials of one method.</summary>
    private static string[] Cells(EvaluationRow[] rows, string format)
    {
        var s = SpectrumScore.Average([.. rows.Select(row => row.Trial.Score)]);
        double Mean(Func<Trial, double?> figure) => rows.Select(row => figure(row.Trial)).Mean();
        double[] figures =
        [
            rows[0].Density, rows[0].Noise, s.Rmsd, s.HeightR2, s.Slope, s.PositionError, s.Found, s.False, s.WeakFound, s.WeakHeight,
            Mean(trial => trial.Quality?.ErrorToNoise), Mean(trial => trial.SpreadCorrelation), Mean(trial => trial.Seconds),
        ];
        return [rows[0].Method, .. figures.Select(value => double.IsFinite(value) ? value.ToString(format, null) : "")];
    }
}

/// <summary>One trial, with the method and the case.</summary>
internal sealed record EvaluationRow(string Method, double Density, double Noise, int Seed, Trial Trial);
