using FidNet.Cli.Flags;
using FidNet.Cli.Plots;

namespace FidNet.Cli.Commands;

/// <summary>What reconstruction and decoupling share: their flags, and running a plan into its files.</summary>
internal abstract class WindowCommand : Verb
{
    private readonly ModelTask task;
    private readonly Func<string?> model;
    private readonly ModelFlags models;
    private readonly PhaseFlags phases;
    private readonly Func<int> stride;
    private readonly Func<bool?> halfDwell;
    private readonly Func<bool?> shift;
    private readonly ShardFlags shards;

    protected WindowCommand(Terminal terminal, string name, string description, ModelTask task, string defaultOutfile)
        : base(terminal, name, description)
    {
        this.task = task;
        Input = new InputFlags(
            this,
            "NMRPipe data (a file, planes as %03d, or - for standard input), or a Bruker or Varian folder.",
            new AxisFlags(this),
            takesSeries: task == ModelTask.Nus
        );
        Results = new ResultFlags(this, task, defaultOutfile);
        model = Optional<string>(
            "--model",
            "A name from `fidnet models`, an exported .onnx file, or a Keras .h5 file."
        );
        models = new ModelFlags(this);
        phases = new PhaseFlags(
            this,
            task is ModelTask.Nus or ModelTask.Hnca
                ? "indirect axis (worked out by default; two values for 3D NUS)"
                : "direct axis (0 by default; worked out for raw data)"
        );
        stride = Defaulted("--stride", 1, "2 or 4 makes windows overlap less: faster, and a little less accurate.");
        halfDwell = Switch(
            "f1180",
            "Show the plot and the confidence map with a half-dwell delay. By default it is worked out."
        );
        shift = Switch(
            "shift",
            "Show them, and any finished spectrum, shifted by half the sweep width (FT -alt), as States-TPPI data need."
        );
        shards = new ShardFlags(this);
    }

    protected InputFlags Input { get; }

    protected ResultFlags Results { get; }

    protected sealed override int Run()
    {
        var drawing = Results.WarmUp();
        try
        {
            return Mend();
        }
        finally
        {
            // Native code must not be running when the process ends.
            Task.WaitAny(drawing);
        }
    }

    /// <inheritdoc cref="Run"/>
    protected abstract int Mend();

    protected ModelOptions Model() => models.For(model(), task);

    /// <summary>How to prepare raw data. The indirect phases settle which way up the direct axis goes.</summary>
    protected Finisher Preparing(DirectFlags direct) => direct.Finisher() with { Phases = phases.Hints() };

    protected ProcessingOptions Processing() =>
        new()
        {
            Phases = phases.Hints(),
            Stride = stride(),
            HalfDwell = halfDwell(),
            Shift = shift(),
        };

    /// <summary>Runs a plan, or this process's share of it, and writes the result if it is whole.</summary>
    protected int Complete(
        Experiment experiment,
        NmrData prepared,
        RunPlan plan,
        DeviceChoice device,
        ResultPaths paths
    )
    {
        paths = paths with { Delays = Output.DelaysBeside(paths.Fids, experiment) };
        using var output = new Output(Terminal, [.. experiment.Files, model()], paths.All);
        using var shard = shards.Open(plan, paths.Fids);
        Announce(plan, device);
        if (shard is not null && !RunShare(shard, paths.Fids))
        {
            return 0;
        }

        using var scratch = prepared.Axes.Count == 3 ? Output.ScratchBeside(paths.Fids) : null;
        var result = shard is null
            ? Terminal.WithProgress(Name, progress => plan.Run(scratch, progress, Terminal.Cancellation))
            : Terminal.WithProgress("joining", progress => shard.Join(scratch, progress, Terminal.Cancellation));
        TellQuality(result);
        output.AddDelays(paths.Delays, experiment.SeriesValues);
        Write(output, paths, plan, result);
        shard?.Delete();
        return 0;
    }

    private void Announce(RunPlan plan, DeviceChoice device)
    {
        static string Describe(NmrAxis axis, Phase phase) =>
            $"{axis.Label} {phase}{(phase.P1 == 180 ? " (half-dwell delay)" : "")}";
        Terminal.Tell(plan.Steps);
        Terminal.Note($"Model: {plan.Model.Name}, {plan.Model.Origin}");
        Terminal.Note($"Device: {device.Device} ({device.Reason})");
        Terminal.Note($"Phase: {string.Join("; ", plan.TimeAxes.Zip(plan.Phases, Describe))}");
        Terminal.Warn(plan.Warnings);
    }

    /// <summary>Returns whether this shard is the one to write the result.</summary>
    private bool RunShare(Shard shard, string outfile)
    {
        Terminal.Note(
            $"Blocks: {shard.OwnBlocks} of {shard.AllBlocks} in this share, {shard.SkippedBlocks} already done"
        );
        var isLast = Terminal.WithProgress(Name, progress => shard.Run(progress, Terminal.Cancellation));
        if (!isLast)
        {
            Terminal.Note(
                $"This share is done, and {shard.MissingBlocks} of {shard.AllBlocks} blocks remain. "
                    + $"The last shard to finish writes {outfile}."
            );
        }

        return isLast;
    }

    private void TellQuality(FidResult result)
    {
        if (result.Quality is { } quality)
        {
            Terminal.Note(
                $"Quality: held-out points are predicted to {quality.ErrorToNoise:0.00} times the noise (1 is "
                    + $"ideal); the excess is {100 * quality.ErrorToSignal:0.0}% of their size"
            );
        }

        Terminal.Warn(result.Warnings);
    }

    private void Write(Output output, ResultPaths paths, RunPlan plan, FidResult result)
    {
        output.Add(paths.Fids, result.Data);
        if (result.Spread is not null)
        {
            output.Add(paths.Spread, result.Spread);
        }

        var spectrum = (paths.Spectrum ?? paths.Errors) is null ? null : result.Finish();
        output.AddReport(paths.Report, spectrum ?? result.Data);
        if (spectrum is not null)
        {
            Terminal.Tell(spectrum);
            output.Add(paths.Spectrum, spectrum);
            if (paths.Errors is not null)
            {
                output.Add(paths.Errors, result.ErrorBounds(spectrum));
            }
        }

        Results.WarmUp().GetAwaiter().GetResult();
        output.Add(paths.Plot, stream =>
            BeforeAndAfter.Draw(plan, result, Terminal).Save(stream, Figure.FormatOf(paths.Plot!))
        );
        output.Commit();
    }
}
