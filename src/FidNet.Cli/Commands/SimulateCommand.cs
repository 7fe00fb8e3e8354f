using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;

namespace FidNet.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    private readonly Func<ModelTask?> task;
    private readonly Func<string> outfile;
    private readonly Func<int[]> grid;
    private readonly Func<int?> lines;
    private readonly Func<int?> peaks;
    private readonly Func<int> planes;
    private readonly Func<int> seed;
    private readonly Func<double?> signalToNoise;
    private readonly Func<double?> density;
    private readonly Func<double?> sweepWidth;
    private readonly Func<double?> weak;
    private readonly Func<string?> report;

    public SimulateCommand(Terminal terminal)
        : base(
            terminal,
            "simulate",
            "Write a synthetic input, with its peak list (.peaks.csv), "
                + "its ideal result (.truth) and any schedule (.nuslist)."
        )
    {
        task = Choice<ModelTask>("--task", "The kind of experiment. By default nus.");
        outfile = Defaulted("--outfile", "fidnet_simulated.ft1", "The input to write.");
        grid = Grid("--max-points", "Complex points of the time axis: N; NY,NZ for nus3d; NY,NZ,NA for nus4d.");
        lines = Optional<int?>("--lines", "Points of the transformed axis.");
        planes = Defaulted(
            "--planes",
            1,
            "For nus, planes of a relaxation series, with their delays in .delays; for hnca, points of a "
                + "transformed 15N axis."
        );
        peaks = Optional<int?>("--peaks", "The number of peaks.");
        signalToNoise = Number("--snr", "A typical peak's height over the noise, when fully sampled.", "100");
        weak = Number("--weak", "Percent of peaks that are only 1 to 5% of the tallest.", "0");
        density = Number("--density", "For NUS, percent of the grid to keep. 100 suits `fidnet evaluate`.", "25");
        sweepWidth = Number("--sweep-width", "The time axis's sweep width in Hz.");
        seed = Defaulted("--seed", 1, "The same seed gives the same data.");
        report = Report();
    }

    protected override int Run()
    {
        var usual = new SpectrumSimulator(task() ?? ModelTask.Nus);
        var simulator = usual with
        {
            Points = grid() is { Length: > 0 } sizes ? sizes : usual.Points,
            Lines = lines() ?? usual.Lines,
            Planes = planes(),
            Peaks = peaks() ?? usual.Peaks,
            SignalToNoise = signalToNoise()!.Value,
            SweepWidth = sweepWidth() ?? usual.SweepWidth,
            WeakShare = weak()!.Value / 100,
        };
        var schedule =
            usual.Task is ModelTask.Nus or ModelTask.Nus3D or ModelTask.Nus4D && density() != 100
                ? Schedules.Make(
                    kind: default,
                    simulator.Points,
                    Schedules.Count(simulator.Points, density()!.Value),
                    seed()
                )
                : null;
        string? Beside(string ending) => OutputFiles.Beside(outfile(), name => name + ending);
        var delays = simulator.Delays.Length > 0 ? Beside(".delays") : null;
        using var output = new Output(
            Terminal,
            [],
            outfile(),
            Beside(".truth"),
            Beside(".peaks.csv"),
            schedule is null ? null : Beside(".nuslist"),
            delays,
            report()
        );
        var (measured, truth, list) = simulator.Draw(seed());
        output.Add(outfile(), schedule is null ? measured : Thinning.Thin(measured, schedule));
        output.Add(Beside(".truth"), truth);
        output.AddReport(report(), measured);
        output.Add(Beside(".peaks.csv"), PeakList(truth.Axes, list, isSeries: simulator.Delays.Length > 0));
        output.Add(delays, string.Concat(simulator.Delays.Select(value => $"{value:G10}\n")));
        if (schedule is not null)
        {
            output.Add(Beside(".nuslist"), Schedules.Text(schedule));
        }

        Terminal.Note($"{list.Length} peaks on a grid of {string.Join(',', simulator.Points)} complex points");
        output.Commit();
        return 0;
    }

    private static string PeakList(IReadOnlyList<NmrAxis> axes, SimulatedPeak[] peaks, bool isSeries)
    {
        axes = isSeries ? [axes[0], axes[1]] : axes;
        double[] Figures(SimulatedPeak peak) =>
            [
                peak.Amplitude,
                .. peak.Ppm,
                .. peak.Decay,
                peak.Couplings.Antiphase,
                peak.Couplings.InPhase,
                .. isSeries ? [peak.Rate] : Array.Empty<double>(),
            ];
        string[] columns =
        [
            "amplitude",
            .. axes.Select(axis => $"{axis.Label}_ppm"),
            .. axes.Select(axis => $"{axis.Label}_r2"),
            "j_antiphase_hz",
            "j_in_phase_hz",
            .. isSeries ? ["rate"] : Array.Empty<string>(),
        ];
        var rows = peaks.Select(peak => Figures(peak).Select(value => $"{value:0.######}"));
        return string.Concat(rows.Prepend(columns).Select(cells => string.Join(',', cells) + "\n"));
    }
}
