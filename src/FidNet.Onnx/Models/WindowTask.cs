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

    /// <summary>The axis that is to be decoupled, which <see cref="Seconds"/> is of.</summary>
    public int SplitAxis { get; init; }

    /// <summary>Whether a model that decouples is to give the coupled FIDs, for a test against measured points.</summary>
    public bool KeepsCouplings { get; init; }

    /// <summary>Whether the peaks have no common phase, as in magnitude mode.</summary>
    public bool HasNoPhase { get; init; }

    /// <summary>FIDs in a window, for a design that takes any number. By default, as its model says.</summary>
    public int? Width { get; init; }

    /// <summary>FIDs at each end of a window whose results nobody reads.</summary>
    public int Overlap { get; init; }

    /// <summary>The direct axis's measured complex points and its dwell in seconds, for a model that takes it back to time.</summary>
    public (int Points, double Dwell)? DirectFid { get; init; }

    /// <summary>The run's choices.</summary>
    public ProcessingOptions Options { get; init; } = new();

    /// <summary>Whether the worker is to give <see cref="WindowWorker.ResidualWeights"/>.</summary>
    public bool IsWeighed => Options.Quantitative || Options.MeasuresPeaks;

    /// <summary>The planes of a series that are run together. A window's column then holds a FID of each.</summary>
    public int Planes { get; init; } = 1;

    /// <summary>How its FIDs are held. Some of that form's points may be hidden from <see cref="Schedule"/>.</summary>
    public FidForm Form { get; init; } = new(Schedule);

    /// <summary>Values in a FID.</summary>
    public int Length => Form.Length;

    /// <summary>A grid cell's weight in a spectrum under the usual window.</summary>
    public float Window(int cell)
    {
        var weight = 1.0;
        for (var axis = 0; axis < Delays.Length; axis++)
        {
            var point = Schedule.IncrementOf(cell, axis);
            weight *=
                SineBell.Usual.At(point, Schedule.Sizes[axis])
                * (point == 0 ? new Phase(0, 360 * Delays[axis]).FirstPointScale : 1);
        }

        return (float)weight;
    }

    /// <summary>The 95% bound on what noise of 1 at the measured points adds to that spectrum.</summary>
    public float NoiseBound() =>
        ErrorBound.Deviations * MathF.Sqrt(Schedule.Distinct.Sum(cell => Window(cell) * Window(cell)));
}
