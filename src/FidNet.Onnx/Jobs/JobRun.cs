using FidNet.Files;
using FidNet.Formats.PeakLists;
using FidNet.Models;
using FidNet.Peaks;
using FidNet.Processing;
using FidNet.Spectra;

namespace FidNet.Jobs;

/// <summary>One job's way through: open, prepare, plan, run, finish, write.</summary>
internal sealed class JobRun : IDisposable
{
    private readonly Job job;
    private readonly JobHost host;
    private readonly CancellationToken cancellation;
    private readonly string main;
    private readonly Experiment experiment;
    private readonly OutputFiles files;
    private readonly string scratchFolder;
    private readonly ScratchSpace scratch;
    private ProcessedOutput? forTopSpin;

    public JobRun(Job job, JobHost host, CancellationToken cancellation)
    {
        this.job = job;
        this.host = host;
        this.cancellation = cancellation;
        main = job.Outputs.Main
            ?? (job is { Outputs.Procno: not null, Inputs: [var input] } ? Path.Combine(input, "pdata") : null)
            ?? throw InputException.Of($"No output is named. Set {Setting.Fids} or {Setting.Spectrum}.");
        job.Warnings.Enforce([]);
        experiment = Experiment.OpenAny(job.Inputs, job.Experiment, host.OpenStandardInput);
        files = new OutputFiles(experiment.Files.Concat(job.Protected).Append(job.At ?? "").Where(File.Exists))
        {
            OpenStandard = host.OpenStandardOutput,
        };

        scratchFolder = DiskNeed.Folder(main, job.Outputs.Spectrum);
        scratch = new ScratchSpace(scratchFolder);
        experiment.Scratch = Is4D(experiment.Axes) ? scratch : null;
    }

    private IReadOnlyList<PhaseHint> Phases =>
        job.Processing.Phases.Count > 0 ? job.Processing.Phases : job.Finisher.Phases;

    private bool ListsPeaks => job.Outputs.Peaks is not null || job.Processing.MeasuresPeaks;

    /// <summary>For a raw direct axis, ahead of a model. The indirect phases settle which way up it goes.</summary>
    private Finisher Preparing =>
        new()
        {
            Phases = Phases,
            DirectPhase = job.Finisher.DirectPhase,
            Region = job.Finisher.Region,
            Solvent = job.Finisher.Solvent,
            Baseline = job.Finisher.Baseline,
        };

    /// <summary>For the axes that a model gave.</summary>
    private Finisher Finishing =>
        job.Finisher with
        {
            DirectPhase = default,
            Region = null,
            Solvent = null,
            Baseline = null,
            Keep = null,
        };

    public JobResult Run()
    {
        files.Check(job.Outputs.All);
        CheckPeakFiles();
        forTopSpin = job.Outputs.Procno is { } number ? new(experiment.Description, job.Inputs.Count, number) : null;
        if (job.Task.Model is not NusReconstructor)
        {
            job.Processing.RequireNoExtension();
        }

        return job.Task.Model switch
        {
            NusReconstructor reconstructor => Reconstruct(reconstructor),
            Decoupler decoupler => Decouple(decoupler),
            MethylSharpener sharpener => Finish(raw => Sharpen(sharpener, raw)),
            _ => Finish(data => new JobResult(data, (job.Finisher with { Phases = Phases }).Finish(data))),
        };
    }

    public void Dispose()
    {
        files.Dispose();
        experiment.Dispose();
        scratch.Dispose();
        forTopSpin?.Dispose();
    }

    /// <summary>Finds what it can of a peak list's faults before any work is done.</summary>
    private void CheckPeakFiles()
    {
        if (job.Outputs.Peaks is { } name)
        {
            _ = PeakWriter.For(name);
        }

        if (job.At is not null && !ListsPeaks)
        {
            throw InputException.Of($"{Setting.At} needs a file for its heights. Name one with {Setting.Peaks}.");
        }
    }

    private JobResult WithPeaks(JobResult result)
    {
        var list = result.Fids is { } fids
            ? PeakList.Of(fids, result.Data, job.At, cancellation)
            : PeakList.Of(result.Data, job.At, cancellation);
        return result with { Data = list.Spectrum, Peaks = list with { Delays = experiment.SeriesValues } };
    }

    private JobResult Reconstruct(NusReconstructor reconstructor)
    {
        var isUniform = !experiment.IsNus && job.Experiment.SchedulePath is null && job.Processing.Extend.Count > 0;
        var schedule = isUniform ? null : experiment.ReadSchedule();
        var measured = experiment.Prepare(ModelTask.Nus, Preparing);
        measured = isUniform ? IndirectAxes.WithoutTrailingZeros(measured, measured.IndirectFids) : measured;
        schedule ??= SamplingSchedule.Uniform(measured);
        var options = job.Processing with { Phases = Phases, MeasuresPeaks = ListsPeaks };
        return Mend(measured, reconstructor.Plan(measured, schedule, options, cancellation));
    }

    private JobResult Decouple(Decoupler decoupler)
    {
        // The phases given are then the direct axis's, and preparing raw data applies them.
        var phasesFirst = decoupler.Model.Task.WorksOnDirectAxis() && experiment.IsRaw;
        var finisher = phasesFirst
            ? Preparing with
            {
                DirectPhase = Phases is [var given, ..] ? given : Preparing.DirectPhase,
                Phases = [],
            }
            : Preparing;
        var coupled = experiment.Prepare(decoupler.Model.Task, finisher);
        return Mend(coupled, decoupler.Plan(coupled, job.Processing with { Phases = finisher.Phases }, cancellation));
    }

    private JobResult Sharpen(MethylSharpener sharpener, NmrData raw)
    {
        var usual = new MethylOptions
        {
            DirectPhase = job.Finisher.DirectPhase,
            CarbonPhase = Phases.ElementAtOrDefault(0),
        };
        var options = usual with { Region = job.Finisher.Region ?? usual.Region };
        var result = host.Track(JobStage.Running, progress => sharpener.Sharpen(raw, options, progress, cancellation));
        return new JobResult(result.Before, result.Spectrum);
    }

    /// <summary>A task that gives a spectrum alone.</summary>
    private JobResult Finish(Func<NmrData, JobResult> finish)
    {
        if (job.Share is not null)
        {
            throw InputException.Of(
                $"Only a reconstruction or a decoupling has shards. Leave out {Setting.Shard} and {Setting.Resume}."
            );
        }

        var outputs = Checked(plan: null);
        var data = experiment.Read();
        if (data.Shape.Any(axis => axis.IsFid))
        {
            RequireDisk(data.Shape, isMade: false, job.Finisher, outputs);
        }

        return Write(outputs, finish(data));
    }

    private JobResult Mend(NmrData prepared, RunPlan plan)
    {
        var outputs = Checked(plan);
        if (job.At is not null && !SpecialFile.IsPipe(job.At) && !plan.IsMagnitude)
        {
            // A run can take an hour, and a faulty list would lose it.
            _ = PositionList.Read(job.At, PeakPicker.AxesOf(plan.SpreadLayout.Axes));
        }

        host.Planned(plan);
        job.Warnings.Enforce(plan.Notices);

        // A 4D's plot is of its finished spectrum.
        var finishes = outputs.NeedsSpectrum || ListsPeaks || (outputs.Others.Count > 0 && Is4D(prepared.Axes));
        RequireDisk(plan.Layout.Axes, isMade: true, finishes ? Finishing : null, outputs);
        using var shard = OpenShare(plan);
        if (shard is not null && !host.Track(JobStage.Running, progress => shard.Run(progress, cancellation)))
        {
            var told = prepared.WithNotices(plan.Notices).Under(job.Warnings);
            return new JobResult(prepared, told) { Plan = plan, MissingBlocks = shard.MissingBlocks };
        }

        var room = prepared.Axes.Count > 2 ? scratch : null;
        var fids = shard is null
            ? host.Track(JobStage.Running, progress => plan.Run(room, progress, cancellation))
            : host.Track(JobStage.Joining, progress => shard.Join(room, progress, cancellation));
        var last = finishes ? fids.Finish(Finishing) : fids.Data;
        var result = Write(outputs, new JobResult(prepared, last) { Plan = plan, Fids = fids });
        shard?.Delete();
        return result;
    }

    private static bool Is4D(IReadOnlyList<NmrAxis> axes) => axes.Count == Limits.Axes;

    private void RequireDisk(NmrAxis[] axes, bool isMade, Finisher? finisher, JobOutputs outputs)
    {
        if (Is4D(axes))
        {
            var bytes = DiskNeed.Of(axes, isMade, finisher, outputs, files);
            host.NeedsDisk(bytes, DiskNeed.Require(bytes, scratchFolder));
        }
    }

    private JobOutputs Checked(RunPlan? plan)
    {
        var outputs = job.Outputs.For(experiment, plan);
        files.Check(outputs.All);
        return outputs;
    }

    private Shard? OpenShare(RunPlan plan)
    {
        if (job.Share is not var (index, count, resume))
        {
            return null;
        }

        var folder = OutputFiles.Beside(main, name => name + ".parts")
            ?? throw InputException.Of(
                $"{Setting.Shard} and {Setting.Resume} keep their work beside the output. "
                    + $"Name a file with {Setting.Fids}."
            );
        var shard = new Shard(plan, folder, index, count, resume);
        host.Sharing(shard);
        return shard;
    }

    private JobResult Write(JobOutputs outputs, JobResult result)
    {
        result = ListsPeaks ? WithPeaks(result) : result;
        host.Made(result);
        result = result with { Data = result.Data.Under(job.Warnings) };
        (string? Path, Action<string> Add)[] parts =
        [
            (outputs.Fids, path => files.Add(path, result.Fids!.Data)),
            (outputs.Confidence, path => files.Add(path, result.Fids!.Spread!)),
            (outputs.Spectrum, path => files.Add(path, result.Data)),
            (outputs.Errors, path => files.Add(path, result.Fids!.ErrorBounds(result.Data))),
            (outputs.Peaks, path => files.Add(path, result.Peaks!.Text(path))),
            (outputs.Delays, path =>
                files.Add(path, string.Concat(experiment.SeriesValues.Select(value => Invariant($"{value:G10}\n"))))
            ),
            (outputs.Report, path => files.Add(path, RunReport.Of(result.Data, host.Wording))),
            (forTopSpin?.Path, _ => forTopSpin!.Stage(result.Data, host.Wording)),
            .. outputs.Others.Select(other =>
                (other.Path, (Action<string>)(path => files.Add(path, stream => other.Write(result, stream))))
            ),
        ];
        foreach (var (path, add) in parts.Where(part => part.Path is not null))
        {
            cancellation.ThrowIfCancellationRequested();
            add(path!);
        }

        cancellation.ThrowIfCancellationRequested();
        forTopSpin?.Commit();
        files.Commit();
        return result with { Written = forTopSpin is null ? files.Names : [.. files.Names, forTopSpin.Path] };
    }
}
