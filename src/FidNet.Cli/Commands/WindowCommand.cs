using System.Security.Cryptography;

namespace FidNet.Cli;

/// <summary>What reconstruction and decoupling share: their flags, and running a job into its files.</summary>
internal abstract class WindowCommand : Verb
{
    private readonly ModelTask task;
    private readonly Func<string> outfile;
    private readonly Func<string?> plot, spread, shard;
    private readonly Func<bool> noPlot, resume;
    private readonly Func<bool?> halfDwell, shift;
    private readonly Func<int> stride;

    protected WindowCommand(Terminal terminal, string name, string description, ModelTask task, string defaultOutfile)
        : base(terminal, name, description)
    {
        (this.task, InputPath) = (task, Infile("NMRPipe data (a file, planes as %03d, or - for standard input), or a Bruker folder."));
        outfile = Defaulted("--outfile", defaultOutfile, "The FIDs: a file, planes as %03d, or - for standard output.");
        (ModelName, Models) = (Optional<string>("--model", "A name from `fidnet models`, an exported .onnx file, or a Keras .h5 file."), new(this));
        Phases = new(this, task is ModelTask.Nus or ModelTask.Hnca ? "indirect axis (worked out by default; two values for 3D NUS)" : "direct axis (0 by default)");
        stride = Defaulted("--stride", 1, "Move the window by 2 or 4 FIDs: that much faster, with less averaging. 4 gives no confidence map.");
        (noPlot, plot) = (Optional<bool>("--no-plot", "Draw no plot."), Optional<string>("--plot", "The before-and-after plot, .png or .svg. By default OUTFILE.png."));
        halfDwell = Switch("f1180", "Show the plot and the confidence map with a half-dwell delay. By default it is worked out.");
        shift = Switch("shift", "Show them shifted by half the sweep width (FT -alt), as States-TPPI data need.");
        spread = Optional<string>("--confidence", $"The confidence map. By default {ModelMetadata.Word(task)}_std.ft2 beside the output.");
        shard = Optional<string>("--shard", "I/N: do the I-th of N shares, counted from 1. The last to finish writes the output.");
        resume = Optional<bool>("--resume", "Keep finished planes in OUTFILE.parts, and skip any that are there.");
    }

    protected Func<string> InputPath { get; }

    protected Func<string?> ModelName { get; }

    protected ModelFlags Models { get; }

    protected PhaseFlags Phases { get; }

    protected string Outfile => outfile();

    protected ProcessingOptions Processing(Input input) => new() { Phases = input.Bruker is null ? Phases.Hints() : Phases.Hints(false), Stride = stride(), View = View };

    /// <param name="job">The planned work.</param>
    /// <param name="device">Where it runs.</param>
    /// <param name="inputs">Files that must not be overwritten.</param>
    /// <param name="steps">What was done to the input first.</param>
    /// <param name="finished">Where a finished spectrum goes, if one is wanted.</param>
    protected int Complete(WindowJob job, DeviceChoice device, string?[] inputs, List<string> steps, string? finished = null)
    {
        var (layout, share) = (job.Source.Layout, Share());
        var volume = layout.Axes.Length == 3;
        var plotPath = noPlot() ? null : plot() ?? Output.Beside(Outfile, name => name + ".png");
        var spreadPath = spread() ?? (job.HasSpread ? Output.Beside(Outfile, _ => $"{ModelMetadata.Word(task)}_std.ft{layout.Axes.Length}") : null);
        Check(spreadPath is null || job.HasSpread, "--confidence needs more than one estimate of each FID. Use a stride below 4, and a model with a window.");
        Check(volume || !PipeFiles.IsPattern(Outfile), $"{Outfile} names planes, and the result is not 3D. Name one file.");
        Check(Outfile != "-" || (share is null && !resume()), "--shard and --resume keep their work beside the output. Name a file with --outfile.");
        var format = plotPath is null ? default : Figure.FormatOf(plotPath);
        using var output = new Output(Terminal, [.. inputs, ModelName()], Outfile, plotPath, spreadPath, finished);

        steps.ForEach(Terminal.Note);
        Terminal.Note($"Model: {job.Model.Name}, {job.Model.Origin}");
        Terminal.Note($"Device: {device.Device} ({device.Reason})");
        Terminal.Note($"Phase: {string.Join("; ", layout.FidAxes.Zip(job.Phases, (axis, phase) => $"{axis.Label} {phase}{(phase.P1 == 180 ? " (half-dwell delay)" : "")}"))}");
        var told = job.Warnings.Count;
        Terminal.Warn(job.Warnings);

        var parts = share is null && !resume() ? null : new BlockFolder(Output.Beside(Outfile, name => name + ".parts")!, job, Settings());
        using var claim = parts is null ? null : RunShare(job, parts, share ?? (1, 1));
        if (parts is not null && claim is null)
        {
            Terminal.Note($"This share is done, and {parts.Missing} of {job.Blocks.Length} blocks remain in {parts.Path}. The last shard to finish writes {Outfile}.");
            return 0;
        }

        using var scratch = new ScratchSpace(volume ? Outfile == "-" ? Path.GetTempPath() : Path.GetDirectoryName(Path.GetFullPath(Outfile)) : null);
        var result = Terminal.WithProgress(parts is null ? Name : "joining", progress =>
        {
            job.Report(progress, Enumerable.Range(0, parts is null ? job.Blocks.Length : 0), check: true);
            return job.Assemble(parts is null ? job.Mend : parts.Load, scratch.Create);
        });
        if (result.Quality is { } quality)
        {
            Terminal.Note($"Quality: held-out points are predicted to {quality.ErrorToNoise:0.00} times the noise (1 is ideal); the excess is {100 * quality.ErrorToSignal:0.0}% of their size");
        }

        Terminal.Warn(result.Warnings.Skip(told));
        output.Add(Outfile, result.Data);
        output.Add(spreadPath, result.Spread!);
        if (finished is not null)
        {
            output.Add(finished, new Finisher { IndirectHints = [.. job.Phases.Select(phase => new PhaseHint(phase.P0, phase.P1, phase.Alternate))] }.Run(result.Data, []));
        }

        output.Add(plotPath, stream => BeforeAndAfter.Draw(job, result.Data, Terminal).Save(stream, format));
        output.Commit();
        parts?.Delete();
        return 0;
    }

    private static void Check(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }

    /// <summary>All that a block depends on besides the data and the build.</summary>
    private string Settings()
    {
        using var model = File.Exists(ModelName()) ? InputFile.Open(ModelName()!) : null;
        return $"{Name} {(model is null ? ModelName() : Convert.ToHexString(SHA256.HashData(model)))} {stride()} {string.Join(' ', Phases.Hints())} {halfDwell()} {shift()}";
    }

    private Phase View(Phase found, int axis)
    {
        var view = halfDwell() is { } delayed && delayed != (found.P1 != 0) ? found with { P0 = found.P0 + (delayed ? -90 : 90), P1 = delayed ? 180 : 0 } : found;
        return shift() is { } shifted && shifted != view.Alternate ? view with { P0 = view.P0 + ((shifted ? 0.5 : -0.5) * view.P1), Alternate = shifted } : view;
    }

    private (int Index, int Count)? Share() => shard()?.Split('/') switch
    {
        null => null,
        [var a, var b] when int.TryParse(a, out var index) && int.TryParse(b, out var count) && index >= 1 && index <= count => (index, count),
        _ => throw new InputException($"--shard is '{shard()}'. Give I/N with I from 1 to N, such as 2/8."),
    };

    private IDisposable? RunShare(WindowJob job, BlockFolder parts, (int Index, int Count) share)
    {
        int[] mine = [.. Enumerable.Range(0, job.Blocks.Length).Where(block => block % share.Count == share.Index - 1)];
        int[] left = [.. mine.Where(block => !resume() || !parts.Has(block))];
        Terminal.Note($"Blocks: {mine.Length} of {job.Blocks.Length} in this share, {mine.Length - left.Length} already done");
        return Terminal.WithProgress(Name, progress =>
        {
            job.Report(progress, left, check: false);
            Array.ForEach(left, block => parts.Save(block, job.Mend(block)));
            return parts.TryClaim();
        });
    }

    /// <summary>Temporary files for results, or memory if there is no folder.</summary>
    private sealed class ScratchSpace(string? folder) : IDisposable
    {
        private readonly List<ScratchStore> stores = [];

        public ScratchStore? Create(long count)
        {
            stores.AddRange(folder is null ? [] : [new(folder, count)]);
            return stores.LastOrDefault();
        }

        public void Dispose() => stores.ForEach(store => store.Dispose());
    }
}
