using FidNet.Jobs;

namespace FidNet;

/// <summary>What a <see cref="Job"/> does, with the loaded model that does it. The job does not dispose that.</summary>
public sealed class JobTask
{
    private JobTask(Func<JobRun, JobResult> read, params JobStep[] own)
    {
        Read = read;
        Steps = [TaskSteps.Audit, .. own, OutputSteps.List, OutputSteps.Record, OutputSteps.Write];
    }

    /// <summary>Finishes a fully sampled spectrum, with no model.</summary>
    public static JobTask Process { get; } = new(TaskSteps.ReadUniform, TaskSteps.Process);

    /// <summary>The first step, which gives the rows.</summary>
    internal Func<JobRun, JobResult> Read { get; }

    internal JobStep[] Steps { get; }

    /// <summary>Those of its model, or 0.</summary>
    internal int Threads { get; private init; }

    /// <summary>Fills in the points that a NUS experiment skipped.</summary>
    public static JobTask Reconstruct(NusReconstructor reconstructor) =>
        new(TaskSteps.ReadSampled, [ModelSteps.Plan(reconstructor), .. PlanSteps.All])
        {
            Threads = reconstructor.Threads,
        };

    /// <summary>Turns multiplets into singlets. Any gaps are filled too, by a bundled model.</summary>
    public static JobTask Decouple(Decoupler decoupler) =>
        new(TaskSteps.ReadCoupled, [ModelSteps.Plan(decoupler), .. PlanSteps.All]) { Threads = decoupler.Threads };

    /// <summary>Decouples and sharpens a methyl spectrum.</summary>
    public static JobTask Sharpen(MethylSharpener sharpener) =>
        new(TaskSteps.ReadUniform, TaskSteps.Sharpen(sharpener)) { Threads = sharpener.Threads };

    /// <summary>Decouples and sharpens an aromatic spectrum.</summary>
    public static JobTask Sharpen(AromaticDecoupler decoupler, AromaticOptions options) =>
        new(TaskSteps.ReadUniform, TaskSteps.Sharpen(decoupler, options)) { Threads = decoupler.Threads };
}
