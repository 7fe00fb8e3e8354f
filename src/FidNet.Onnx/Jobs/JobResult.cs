using FidNet.Settings;

namespace FidNet;

/// <summary>
/// What a <see cref="Job"/> made. Values may lie in files that it closes, so read them in a <see cref="HostOutput"/>;
/// the rest stays valid.
/// </summary>
public sealed record JobResult
{
    internal JobResult(NmrData before, NmrData data)
    {
        Before = before;
        Data = data;
    }

    /// <summary>What the work started from. For methyls and aromatics, the spectrum with no network.</summary>
    public NmrData Before { get; }

    /// <summary>The most finished data of the run, with all its steps and notices.</summary>
    public NmrData Data { get; internal init; }

    /// <summary>
    /// For a fully sampled spectrum that was cleaned, the one that it would otherwise have been. It is made when it is
    /// first read, which must be in a <see cref="HostOutput"/>.
    /// </summary>
    public Lazy<NmrData>? Uncleaned { get; internal init; }

    /// <summary>The plan of a reconstruction or a decoupling.</summary>
    public RunPlan? Plan { get; internal init; }

    /// <summary>What that gave.</summary>
    public FidResult? Fids { get; internal init; }

    /// <summary>The error bounds of <see cref="Data"/>, if <see cref="JobOutputs.Errors"/> asked for them, or a run of <see cref="Job.Raw"/> has them.</summary>
    public NmrData? Errors { get; internal init; }

    /// <summary>For an aromatic spectrum, <see cref="AromaticResult.Deviations"/>.</summary>
    public NmrData? Deviations { get; internal init; }

    /// <summary>The peak list, if a file or <see cref="ProcessingOptions.MeasuresPeaks"/> asked for it.</summary>
    public PeakList? Peaks { get; internal init; }

    /// <summary>For a share that left the outputs to a later one, the blocks that are still to be done.</summary>
    public int? MissingBlocks { get; internal init; }

    /// <summary>The files that were written.</summary>
    public IReadOnlyList<string> Written { get; internal init; } = [];

    /// <summary>The copies that were made of changed files, before those were replaced. Tell the user of them.</summary>
    public IReadOnlyList<string> SetAside { get; internal init; } = [];

    /// <summary>Each input's rows, until they are prepared.</summary>
    internal NmrData[] Planes { get; init; } = [];

    /// <summary>The parts of the work that have read their settings.</summary>
    internal Uses Used { get; init; }
}
