using System.Numerics;
using System.Runtime.CompilerServices;
using FidNet.Numerics;

namespace FidNet.Processing;

/// <summary>
/// Fits a sparse real spectrum to each of a few FIDs under a trial phase. Dispersive lines have long tails, so the
/// right phase gives the least Σ|S| + |misfit|² / 2τ. τ is set above the noise, which fits some phases better than
/// others.
/// </summary>
internal sealed class SparseFit
{
    private const int Rounds = 5;

    // Finer than the models' grid, so that a line between bins costs little more than one on a bin.
    private const double Oversampling = 2.5;

    // τ is this many times the spectrum's noise, with a cap for FIDs that are nearly all noise and a floor for those
    // with none.
    private const float ThresholdToNoise = 1.5f;
    private const float HighestNoise = 0.7f;
    private const float LeastThreshold = 2e-3f;

    private readonly SamplingOperator sampling;
    private readonly PriorSolver solver;
    private readonly int[] positions;
    private readonly float[] fids;
    private readonly float[] turned;
    private readonly float[] thresholds;
    private readonly Lanes[] measured;
    private readonly Lanes[] solution;
    private readonly Lanes[] spectrum;
    private readonly Lanes[] variance;

    /// <summary>The FIDs lie on the schedule's grid, and each has a mean square of 1 and its own noise level.</summary>
    public SparseFit(float[] fids, float[] noise, SamplingSchedule schedule, double[] delays)
    {
        sampling = new SamplingOperator(schedule, delays, SamplingOperator.LengthsFor(schedule.Sizes, Oversampling));
        this.fids = fids;
        turned = new float[fids.Length];
        solver = PriorSolver.For(sampling);
        positions = schedule.Positions();
        float Threshold(float level) =>
            Math.Max(
                ThresholdToNoise * Math.Min(level, HighestNoise) * MathF.Sqrt(schedule.Distinct.Length),
                LeastThreshold
            );
        thresholds = [.. noise.Select(Threshold), .. Enumerable.Repeat(1f, Lanes.Count)];
        measured = new Lanes[sampling.Values];
        solution = new Lanes[sampling.Values];
        spectrum = new Lanes[sampling.Bins];
        variance = new Lanes[sampling.Bins];
    }

    /// <summary>The mean cost of the fits, and how positive they are, from −1 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Cost, double Sign) Try(Phase[] phases)
    {
        var length = sampling.Schedule.GridCells * sampling.Schedule.Components;
        var count = fids.Length / length;
        var cost = 0.0;
        var sign = 0.0;
        fids.CopyTo(turned, 0);
        PhaseRotation.Apply(turned, sampling.Schedule.Sizes, phases);
        for (var first = 0; first < count; first += Lanes.Count)
        {
            LaneCopy.Load(turned.AsSpan(first * length), length, measured, positions);
            var whole = PriorSolver.Dot(measured, measured);
            sampling.ClearUnreachable(measured);

            // What no real spectrum can explain is charged at its size, or a 90° error would hide the first point for
            // free.
            var unreached = Vector.SquareRoot(Vector.Max(whole - PriorSolver.Dot(measured, measured), Lanes.Zero));
            var threshold = new Lanes(thresholds, first);
            var quiet = Vector.Min(unreached, threshold);
            Reweight(threshold);
            Lanes size =
                unreached
                - quiet
                + (quiet * quiet / (threshold * 2))
                + (PriorSolver.Dot(solution, solution) * threshold / 2);
            Lanes signed = default;
            foreach (var value in spectrum)
            {
                size += Vector.Abs(value);
                signed += value * Vector.Abs(value);
            }

            var power = PriorSolver.Dot(spectrum, spectrum);
            for (var lane = 0; lane < Math.Min(Lanes.Count, count - first); lane++)
            {
                cost = cost + Math.Log(size[lane] + 1e-9);
                sign = sign + (signed[lane] / (power[lane] + 1e-18));
            }
        }

        return (cost / count, sign / count);
    }

    /// <summary>Iteratively reweighted least squares, from a flat prior.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reweight(Lanes threshold)
    {
        Array.Fill(variance, new Lanes(8f / variance.Length));
        Array.Clear(solution);
        for (var round = 0; round <= Rounds; round++)
        {
            solver.Solve(variance, threshold, measured, solution);
            sampling.BackProject(solution, spectrum);
            for (var k = 0; k < spectrum.Length; k++)
            {
                spectrum[k] *= variance[k];
                variance[k] = Vector.Abs(spectrum[k]) + new Lanes(1e-9f);
            }
        }
    }
}
