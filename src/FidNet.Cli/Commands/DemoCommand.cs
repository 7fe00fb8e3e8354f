namespace FidNet.Cli;

internal sealed class DemoCommand : Verb
{
    private readonly Func<string> folder;
    private readonly Func<int> seed;
    private readonly Func<bool> noPlot;
    private readonly ModelFlags models;

    public DemoCommand(Terminal terminal)
        : base(terminal, "demo", "Simulate a protein-like NUS spectrum, reconstruct it, and compare the error with zero-filling's.")
    {
        (folder, seed) = (Defaulted("--folder", "fidnet-demo", "Where its files go."), Defaulted("--seed", 1, "The seed of the spectrum and the schedule."));
        (noPlot, models) = (Optional<bool>("--no-plot", "Draw no plot."), new(this));
    }

    protected override int Run()
    {
        using var reconstructor = new NusReconstructor(models.For(null, ModelTask.Nus));
        var simulator = new SpectrumSimulator(ModelTask.Nus) { Phase = new(-90, 180) };
        var (simulation, schedule) = (simulator.Draw(seed()), Schedules.Make(ScheduleKind.Poisson, simulator.Points, Schedules.Count(simulator.Points, 12.5), seed()));
        var (thinning, measured) = (new Thinning(simulation.Measured, simulation.Truth), Thinning.Thin(simulation.Measured, schedule));
        Directory.CreateDirectory(folder());
        string In(string name) => Path.Combine(folder(), name);
        var plotPath = noPlot() ? null : In("demo.png");
        using var output = new Output(Terminal, [], In("nus.ft1"), In("nuslist"), In("reconstructed.ft1"), plotPath);

        Terminal.Note($"Simulated {simulation.Peaks.Length} peaks, and kept {schedule.Count} of {schedule.Grid[0]} points. Device: {reconstructor.Device.Device} ({reconstructor.Device.Reason})");
        using var job = reconstructor.Plan(measured, schedule, new(), Terminal.Cancellation);
        var result = Terminal.WithProgress(Name, job.Run);
        string[] Row(string name, NmrData fids)
        {
            var score = SpectrumScore.Compare(thinning.Finish(fids), thinning.Reference, 1);
            return [name, $"{score.Rmsd:0.0000}", $"{score.HeightR2:0.000}", $"{100 * score.Found:0}%"];
        }

        Terminal.Table([["Method", "RMSD from the truth", "Height R2", "Peaks found"], Row("Zero-filling", job.Source.ToData()), Row("FID-Net", result.Data)]);
        Terminal.Warn(result.Warnings);

        output.Add(In("nus.ft1"), measured);
        output.Add(In("nuslist"), ScheduleFile.Format(schedule));
        output.Add(In("reconstructed.ft1"), result.Data);
        output.Add(plotPath, stream => BeforeAndAfter.Draw(job, result.Data, Terminal).Save(stream, FigureFormat.Png));
        output.Commit();
        return 0;
    }
}
