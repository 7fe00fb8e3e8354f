namespace FidNet.Cli;

internal sealed class SimulateCommand : Verb
{
    private readonly Func<ModelTask?> task;
    private readonly Func<string> outfile;
    private readonly Func<int[]> grid;
    private readonly Func<int?> lines, peaks;
    private readonly Func<int> planes, seed;
    private readonly Func<double?> signalToNoise, density, sweepWidth, weak;

    public SimulateCommand(Terminal terminal)
        : base(terminal, "simulate", "Write a synthetic input, with its peak list (.peaks.csv), its ideal result (.truth) and any schedule (.nuslist).")
    {
        (task, outfile) = (Choice<ModelTask>("--task", "The kind of experiment. By default nus."), Defaulted("--outfile", "fidnet_simulated.ft1", "The input to write."));
        (grid, lines) = (Grid("--max-points", "Complex points of the time axis: N, or NY,NZ for nus3d."), Optional<int?>("--lines", "Points of the transformed axis."));
        (planes, peaks) = (Defaulted("--planes", 1, "For hnca, points of a transformed 15N axis."), Optional<int?>("--peaks", "The number of peaks."));
        (signalToNoise, weak) = (Number("--snr", "A typical peak's height over the noise, when fully sampled.", "100"), Number("--weak", "Percent of peaks that are only 1 to 5% of the tallest.", "0"));
        (density, sweepWidth) = (Number("--density", "For NUS, percent of the grid to keep. 100 suits `fidnet evaluate`.", "25"), Number("--sweep-width", "The time axis's sweep width in Hz."));
        seed = Defaulted("--seed", 1, "The same seed gives the same data.");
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
        var schedule = usual.Task is ModelTask.Nus or ModelTask.Nus3D && density() != 100 ? Schedules.Make(default, simulator.Points, Schedules.Count(simulator.Points, density()!.Value), seed()) : null;
        string? Beside(string ending) => Output.Beside(outfile(), name => name + ending);
        using var output = new Output(Terminal, [], outfile(), Beside(".truth"), Beside(".peaks.csv"), schedule is null ? null : Beside(".nuslist"));
        var (measured, truth, list) = simulator.Draw(seed());
        output.Add(outfile(), schedule is null ? measured : Thinning.Thin(measured, schedule));
        output.Add(Beside(".truth"), truth);
        string[] columns = ["amplitude", .. truth.Axes.Select(axis => $"{axis.Label}_ppm"), .. truth.Axes.Select(axis => $"{axis.Label}_r2"), "j_antiphase_hz", "j_in_phase_hz"];
        var rows = list.Select(peak => string.Join(',', ((double[])[peak.Amplitude, .. peak.Ppm, .. peak.Decay, peak.Couplings.Antiphase, peak.Couplings.InPhase]).Select(value => $"{value:0.######}")));
        output.Add(Beside(".peaks.csv"), string.Concat(rows.Prepend(string.Join(',', columns)).Select(row => row + "\n")));
        output.Add(schedule is null ? null : Beside(".nuslist"), schedule is null ? "" : ScheduleFile.Format(schedule));
        Terminal.Note($"{list.Length} peaks on a grid of {string.Join(',', simulator.Points)} complex points");
        output.Commit();
        return 0;
    }
}
