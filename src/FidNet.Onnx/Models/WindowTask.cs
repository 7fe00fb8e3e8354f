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

    /// <summary>FIDs at each end of a window whose results nobody reads.</summary>
    public int Overlap { get; init; }

    /// <summary>Whether the user would give a little accuracy for speed.</summary>
    public bool IsHurried { get; init; }

    /// <summary>Whether the worker is to give <see cref="WindowWorker.ResidualWeights"/>.</summary>
    public bool IsWeighed { get; init; }

    /// <summary>Whether residuals will be put back in the FIDs at those weights, with their noise.</summary>
    public bool IsQuantitative { get; init; }

    /// <summary>The planes of a series that are mended together. A window's column then holds a FID of each.</summary>
    public int Planes { get; init; } = 1;

    /// <summary>For a sparse design, the only points that a window's FIDs have. Some may be hidden from it.</summary>
    public SamplingSchedule? Packed { get; init; }

    /// <summary>Values in a FID.</summary>
    public int Length => (Packed?.Distinct.Length ?? Schedule.GridCells) * Schedule.Components;

    /// <summary>Where some of the points' values lie in a FID.</summary>
    public int[] Places(SamplingSchedule points) =>
        Packed is null
            ? points.Positions()
            :
            [
                .. points.Distinct.SelectMany(cell =>
                    Enumerable.Range(Array.BinarySearch(Packed.Distinct, cell) * points.Components, points.Components)
                ),
            ];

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
