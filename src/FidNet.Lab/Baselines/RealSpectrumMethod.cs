using FidNet.Models;
using FidNet.Numerics;

namespace FidNet.Lab.Baselines;

/// <summary>
/// A method that seeks the real spectrum of phased data, which is the same as working on the virtual echo.
/// </summary>
internal abstract class RealSpectrumMethod : WindowWorker
{
    // The bundled models' grid, so that a comparison is of the methods alone.
    private const double Oversampling = 2.25;

    private readonly SamplingOperator synthesis;
    private readonly int[] measuredPositions;
    private readonly int[] allPositions;
    private readonly Lanes[] measured;
    private readonly Lanes[] fid;

    protected RealSpectrumMethod(WindowTask task)
        : base(Lanes.Count, width: 1, task.Length)
    {
        var full = SamplingSchedule.Full(task.Schedule.Sizes);
        var lengths = SamplingOperator.LengthsFor(task.Schedule.Sizes, Oversampling);
        Sampling = new SamplingOperator(task.Schedule, task.Delays, lengths);
        synthesis = new SamplingOperator(full, task.Delays, lengths);
        Cancellation = task.Cancellation;
        measuredPositions = task.Schedule.Positions();
        allPositions = full.Positions();
        measured = new Lanes[Sampling.Values];
        fid = new Lanes[Length];
        Spectrum = new Lanes[Sampling.Bins];
        Work = new Lanes[Sampling.Bins];
        Values = new Lanes[Sampling.Values];
    }

    protected SamplingOperator Sampling { get; }

    protected CancellationToken Cancellation { get; }

    protected Lanes[] Spectrum { get; }

    /// <summary>Scratch of a spectrum's size.</summary>
    protected Lanes[] Work { get; }

    /// <summary>Scratch of the measured values' size.</summary>
    protected Lanes[] Values { get; }

    public override void Run()
    {
        LaneCopy.Load(Windows, Length, measured, measuredPositions);
        Sampling.ClearUnreachable(measured);
        Array.Clear(Spectrum);
        Array.Clear(Values);
        Fit(measured);
        synthesis.Sample(Spectrum, fid);
        LaneCopy.Store(fid, Length, Windows, allPositions);
    }

    protected abstract void Fit(Lanes[] measured);
}
