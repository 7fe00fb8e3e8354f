using FidNet.Jobs;

namespace FidNet;

/// <summary>A whole run, from inputs to output files. The tool, C and Python all go through it.</summary>
/// <param name="Task">What to do.</param>
/// <param name="Inputs">Anything that <see cref="Experiment"/> opens. Several 2D inputs make a series.</param>
public sealed record Job(JobTask Task, IReadOnlyList<string> Inputs)
{
    /// <summary>What the inputs do not say of themselves, or say wrongly.</summary>
    public ExperimentOptions Experiment { get; init; } = new();

    /// <summary>How a raw direct axis is processed, and how the spectrum is finished.</summary>
    public Finisher Finisher { get; init; } = new();

    /// <summary>The choices for a model. Any phases here take the place of the finisher's.</summary>
    public ProcessingOptions Processing { get; init; } = new();

    /// <summary>What to write.</summary>
    public JobOutputs Outputs { get; init; } = new();

    /// <summary>
    /// A Sparky, NMRPipe or CSV list whose positions <see cref="JobOutputs.Peaks"/> has, in place of picking.
    /// </summary>
    public string? At { get; init; }

    /// <summary>What warnings do.</summary>
    public WarningPolicy Warnings { get; init; } = new();

    /// <summary>This process's part of a run that is shared, or can be resumed; or null.</summary>
    public JobShare? Share { get; init; }

    /// <summary>Other files that no output may replace, such as a model's.</summary>
    public IReadOnlyList<string> Protected { get; init; } = [];

    /// <summary>Does the work. No output takes its name until all are whole.</summary>
    /// <param name="host">Is told how it goes, and gives the report its words.</param>
    /// <param name="cancellation">Stops the run, within a batch.</param>
    /// <exception cref="InputException">An input or a setting is at fault, or a strict run has a warning.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public JobResult Run(JobHost? host = null, CancellationToken cancellation = default)
    {
        using var run = new JobRun(this, host ?? new JobHost(), cancellation);
        return run.Run();
    }
}

/// <summary>
/// One share of a run. Finished blocks are kept in a folder beside the output: see <see cref="Shard"/>.
/// </summary>
/// <param name="Index">Which share, counted from 1.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Resume">Whether to skip blocks that are already done.</param>
public sealed record JobShare(int Index = 1, int Count = 1, bool Resume = true);
