using System.Numerics;
using System.Runtime.CompilerServices;

namespace FidNet.Lab;

/// <summary>A method that seeks the real spectrum of phased data, which is the same as working on the virtual echo.</summary>
internal abstract class RealSpectrumMethod : WindowWorker
{
    private readonly SamplingOperator synthesis;
    private readonly int[] measuredPositions, allPositions;
    private readonly Lanes[] measured, fid;

    protected RealSpectrumMethod(WindowTask task)
        : base(Lanes.Count, 1, task.Length)
    {
        var (full, lengths) = (SamplingSchedule.Full(task.Schedule.Sizes), SamplingOperator.LengthsFor(task.Schedule.Sizes, 2.25));
        (Sampling, synthesis, Cancellation) = (new(task.Schedule, task.Delays, lengths), new(full, task.Delays, lengths), task.Cancellation);
        (measuredPositions, allPositions, measured, fid) = (task.Schedule.Positions(), full.Positions(), new Lanes[Sampling.Values], new Lanes[Length]);
        (Spectrum, Work, Values) = (new Lanes[Sampling.Bins], new Lanes[Sampling.Bins], new Lanes[Sampling.Values]);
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

/// <summary>
/// <see cref="Ist"/> for hypercomplex planes, which thresholds the phased real spectrum. Steps are scaled by the points
/// measured and not by the grid: at a plane's low densities, 400 rounds would otherwise recover under half of each peak.
/// </summary>
internal sealed class PhasedIst(WindowTask task) : RealSpectrumMethod(task)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fit(Lanes[] measured)
    {
        var (schedule, width) = (Sampling.Schedule, Sampling.Schedule.Sizes[0]);
        for (var round = 0; round < Ist.Rounds; round++)
        {
            Cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < Values.Length; i++)
            {
                var (z, y) = Math.DivRem(schedule.Distinct[i / 4], width);
                Values[i] = (measured[i] - Values[i]) * ((y + Sampling.Delays[0] == 0 ? 1f : 2f) * (z + Sampling.Delays[1] == 0 ? 1f : 2f) / (2 * Values.Length));
            }

            Sampling.BackProject(Values, Work);
            var level = Lanes.Zero;
            foreach (var value in Work)
            {
                level = Vector.MaxNative(level, Vector.Abs(value) * Ist.Level);
            }

            for (var k = 0; k < Work.Length; k++)
            {
                Spectrum[k] += Work[k] - Vector.ClampNative(Work[k], -level, level);
            }

            Sampling.Sample(Spectrum, Values);
        }
    }
}

/// <summary>Iteratively reweighted least squares (Kazimierczuk and Orekhov 2011), towards the least Σ|S|.</summary>
internal sealed class Irls : RealSpectrumMethod
{
    // Twice the rounds, less smoothing, and a norm below 1 each scored worse on real spectra.
    private const int Rounds = 40;
    private readonly PriorSolver solver;

    public Irls(WindowTask task)
        : base(task) => solver = PriorSolver.For(Sampling);

    public override bool Stalled => solver.Stalled;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fit(Lanes[] measured)
    {
        Array.Fill(Work, Lanes.One);
        var total = new Lanes(Work.Length);
        for (var round = 0; round < Rounds; round++)
        {
            Cancellation.ThrowIfCancellationRequested();
            solver.Solve(Work, total * 1e-4f, measured, Values);
            Sampling.BackProject(Values, Spectrum);
            total = default;
            var smoothing = new Lanes(Math.Max(0.02f * MathF.Pow(0.8f, round), 1e-3f));
            for (var k = 0; k < Work.Length; k++)
            {
                Spectrum[k] *= Work[k];
                total += Work[k] = Vector.SquareRoot((Spectrum[k] * Spectrum[k]) + (smoothing * smoothing));
            }
        }
    }
}
