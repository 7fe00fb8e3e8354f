namespace FidNet.Models;

/// <summary>What the windows of one run have in common.</summary>
/// <param name="Schedule">The measured points, on the output's grid.</param>
/// <param name="Delays">Each axis's first-point delay, in dwells.</param>
/// <param name="Seconds">The acquisition time, for decoupling.</param>
/// <param name="Cancellation">Stops a batch that is under way.</param>
internal sealed record WindowTask(
    SamplingSchedule Schedule,
    double[] Delays,
    double Seconds = 0,
    CancellationToken Cancellation = default
)
{
    /// <summary>For HNCA, roughly what share of the data set's signal is not split.</summary>
    public float SingletShare { get; init; }

    /// <summary>Whether the peaks have no common phase, as in magnitude mode.</summary>
    public bool HasNoPhase { get; init; }

    /// <summary>FIDs in a window, for a design that takes any number. By default, as its model says.</summary>
    public int? Width { get; init; }

    /// <summary>Values in a FID.</summary>
    public int Length => Schedule.GridCells * Schedule.Components;
}
