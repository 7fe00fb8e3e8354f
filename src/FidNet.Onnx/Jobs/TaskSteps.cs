using FidNet.Cleaning;
using FidNet.Processing;
using FidNet.Settings;
using FidNet.Spectra;

namespace FidNet.Jobs;

/// <summary>The steps that read an input, and those that take it to a spectrum with no plan.</summary>
internal static class TaskSteps
{
    public static JobResult ReadUniform(JobRun run)
    {
        run.Settings.Processing.RequireNoExtension();
        return Read(run, asSampled: false);
    }

    public static JobResult ReadSampled(JobRun run) => Read(run, asSampled: ModelSteps.Schedule(run) is not null);

    public static JobResult ReadCoupled(JobRun run) =>
        ModelSteps.IsSampled(run) ? ReadSampled(run) : Read(run, asSampled: false);

    public static JobResult Audit(JobRun run, JobResult read) =>
        read with
        {
            Planes = run.Experiment.Audit(read.Planes),
        };

    /// <summary>The rows, without the faults of their acquisition if that was asked for.</summary>
    public static NmrData[] Mended(JobRun run, JobResult read) =>
        run.Settings.Processing.Clean ? run.Experiment.Mend(read.Planes) : read.Planes;

    public static JobResult Process(JobRun run, JobResult read)
    {
        var hasIncrements =
            read.Before.IndirectFids.Length > 0 || read.Before.Provenance.RealSampling != RealSampling.None;
        var keepsFids = read.Before.Direct is { IsFid: true } own && run.Settings.Finisher.Keeps(own);
        var cleans = run.Settings.Processing.Clean && hasIncrements && !keepsFids && read.Before.Direct is not null;
        var spectrum = Spectrum(run, read, cleans);
        var direct =
            read.Before.Direct?.IsFid == true && spectrum.Direct?.IsFid == false
                ? Uses.DirectAxis
                : Uses.Region | (spectrum.Direct?.IsFid == false ? Uses.DirectPhase : Uses.Always);
        return new JobResult(
            read.Before,
            cleans || !hasIncrements ? spectrum : spectrum.WithNotices(RidgeAdvice.For(spectrum))
        )
        {
            Used = direct | Uses.Finishing | Uses.Keeping | (cleans ? Uses.Cleaning : Uses.Always),
            Uncleaned = cleans ? new(() => Spectrum(run, read, cleans: false)) : null,
        };
    }

    public static JobStep Sharpen(MethylSharpener sharpener) =>
        (run, read) =>
        {
            var raw = ForSpectrumAlone(run, read);
            var options = new MethylOptions
            {
                DirectPhase = run.Settings.Finisher.DirectPhase,
                CarbonPhase = run.Settings.Processing.Phases.ElementAtOrDefault(0),
                Region = run.Settings.Finisher.Region ?? new MethylOptions().Region,
            };
            var result = run.Host.Track(JobStage.Running, progress =>
                sharpener.Sharpen(raw, options, progress, run.Cancellation)
            );
            return new JobResult(result.Before, result.Spectrum) { Used = Uses.DirectPhase | Uses.Region };
        };

    public static JobStep Sharpen(AromaticDecoupler decoupler, AromaticOptions options) =>
        (run, read) =>
        {
            var planes = ForSpectrumAlone(run, read);
            var result = run.Host.Track(JobStage.Running, _ => decoupler.Decouple(planes, options, run.Cancellation));
            return new JobResult(result.Before, result.Spectrum) { Deviations = result.Deviations };
        };

    private static NmrData Spectrum(JobRun run, JobResult read, bool cleans)
    {
        var finisher = run.Settings.Finisher with { Phases = run.Settings.Processing.Phases };
        var planes = cleans ? Mended(run, read) : read.Planes;

        // Several inputs have a direct phase each, and share the rest. Cleaning comes between the axes too.
        if (planes.Length > 1 || (cleans && planes[0].IsRaw))
        {
            planes = [run.Experiment.PreparePlanes(planes, ModelTask.Nus, finisher)];
            finisher = finisher.WithoutDirectChoices();
        }

        var data = ForSpectrumAlone(run, read with { Planes = planes });
        return finisher.Finish(cleans ? Cleaner.Clean(RealSampled.WithoutTppi(data), run.Cancellation) : data);
    }

    private static JobResult Read(JobRun run, bool asSampled)
    {
        var planes = run.Experiment.ReadPlanes(asSampled, run.Scratch);
        return new JobResult(planes[0], planes[0]) { Planes = planes };
    }

    private static NmrData ForSpectrumAlone(JobRun run, JobResult read)
    {
        if (run.Job.Share is not null)
        {
            throw InputException.Of(
                $"Only a reconstruction or a decoupling has shards. Leave out {Setting.Shard} and {Setting.Resume}."
            );
        }

        var outputs = run.Outputs(plan: null);
        var data = Experiment.Lone(read.Planes);
        DiskNeed.Require(run, data.Shape, isMade: false, run.Settings.Finisher, outputs);
        return data;
    }
}
