using System.Globalization;
using System.Text;

namespace FidNet.Native;

/// <summary>fidnet_run_files: from any inputs to output files, as the tool's commands go.</summary>
internal sealed class FileRun(string[] inputs, OutputPaths paths, RunOptions options)
{
    private readonly string? fids = Call.Text(paths.Fids);
    private readonly string? spectrumPath = Call.Text(paths.Spectrum);
    private readonly string? errors = Call.Text(paths.Errors);
    private readonly string? confidence = Call.Text(paths.Confidence);
    private readonly string? delays = Call.Text(paths.Delays);
    private readonly string? report = Call.Text(paths.Report);

    private bool IsShared => options.ShardCount != 1 || options.ShardIndex != 1 || options.Resume != 0;

    public Outcome Run(object? model, IProgress<double>? progress, CancellationToken cancellation)
    {
        var main = fids
            ?? spectrumPath
            ?? throw new InputException("No output is named. Set fids or spectrum in fidnet_outputs.");
        using var experiment = Experiment.OpenSeries(inputs, options.Input);
        using var files = new OutputFiles(experiment.Files.Where(File.Exists));
        files.Check(new[] { fids, spectrumPath, errors, confidence, delays, report }.OfType<string>());
        Call.Require(
            delays is null || experiment.SeriesValues.Count > 0,
            "The input lists no delays. Leave that output NULL."
        );
        void Commit(NmrData last)
        {
            AddText(files, delays, () =>
                string.Concat(
                    experiment.SeriesValues.Select(value => value.ToString("G10", CultureInfo.InvariantCulture) + "\n")
                )
            );
            AddText(files, report, () => RunReport.Of(last));
            cancellation.ThrowIfCancellationRequested();
            files.Commit();
        }

        if (model is null or MethylSharpener)
        {
            Call.Require(
                (fids ?? errors ?? confidence) is null && !IsShared,
                "With no model, or the methyl models, a run writes a spectrum alone, and has no shards. "
                    + "Leave the rest out."
            );
            var finished = model is MethylSharpener sharpener
                ? Sharpen(sharpener, experiment, progress, cancellation)
                : options.Whole.Finish(experiment.Read());
            files.Add(main, finished);
            Commit(finished);
            return new Outcome(finished);
        }

        var (prepared, plan) = Plan(model, experiment, cancellation);
        Call.Require(
            errors is null || plan.HasErrorBounds,
            "This run has no error bounds: they need the default NUS model, and data that are not magnitudes. "
                + "Leave that output NULL."
        );
        Call.Require(confidence is null || plan.HasSpread, "This run has no confidence map. Leave that output NULL.");
        using var shard = IsShared
            ? new Shard(plan, main + ".parts", options.ShardIndex, options.ShardCount, options.Resume != 0)
            : null;
        if (shard?.Run(progress, cancellation) == false)
        {
            return new Outcome(prepared, isWhole: false);
        }

        using var scratch =
            prepared.Axes.Count == 3 ? new ScratchSpace(Path.GetDirectoryName(Path.GetFullPath(main))!) : null;
        var result = shard?.Join(scratch, progress: null, cancellation) ?? plan.Run(scratch, progress, cancellation);
        var last = AddResult(files, result);
        Commit(last);
        shard?.Delete();
        return new Outcome(last, result);
    }

    private static void AddText(OutputFiles files, string? path, Func<string> text)
    {
        if (path is not null)
        {
            files.Add(path, stream => stream.Write(Encoding.UTF8.GetBytes(text())));
        }
    }

    private NmrData Sharpen(
        MethylSharpener sharpener,
        Experiment experiment,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var direct = options.Preparing;
        var usual = new MethylOptions { DirectPhase = direct.DirectPhase };
        return sharpener
            .Sharpen(experiment.Read(), usual with { Region = direct.Region ?? usual.Region }, progress, cancellation)
            .Spectrum;
    }

    private (NmrData Prepared, RunPlan Plan) Plan(object model, Experiment experiment, CancellationToken cancellation)
    {
        if (model is NusReconstructor reconstructor)
        {
            var schedule = experiment.ReadSchedule();
            var measured = experiment.Prepare(ModelTask.Nus, options.Preparing);
            return (measured, reconstructor.Plan(measured, schedule, options.Processing, cancellation));
        }

        var decoupler = (Decoupler)model;
        var finisher = options.Preparing;
        var processing = options.Processing;
        if (decoupler.Model.Task != ModelTask.Hnca && experiment.IsRaw)
        {
            // The phases given are the direct axis's, and preparing raw data applies them.
            finisher = finisher with
            {
                DirectPhase = processing.Phases is [var given, ..] ? given : finisher.DirectPhase,
                Phases = [],
            };
            processing = processing with { Phases = [] };
        }

        var coupled = experiment.Prepare(decoupler.Model.Task, finisher);
        return (coupled, decoupler.Plan(coupled, processing, cancellation));
    }

    /// <summary>Returns the most finished data.</summary>
    private NmrData AddResult(OutputFiles files, FidResult result)
    {
        var last = (spectrumPath ?? errors) is null ? result.Data : result.Finish(options.Finishing);
        (string? Path, Func<NmrData> Data)[] parts =
        [
            (fids, () => result.Data),
            (spectrumPath, () => last),
            (errors, () => result.ErrorBounds(last)),
            (confidence, () => result.Spread!),
        ];
        foreach (var (path, data) in parts.Where(part => part.Path is not null))
        {
            files.Add(path!, data());
        }

        return last;
    }
}
