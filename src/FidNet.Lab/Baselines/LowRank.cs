using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FidNet.Models;
using FidNet.Numerics;

namespace FidNet.Lab.Baselines;

/// <summary>
/// Low-rank Hankel completion: a FID of few decaying sinusoids has a Hankel matrix H of low rank. This minimises
/// log det(HHᴴ + ε) by reweighted least squares, which needs tens of rounds and no singular value decomposition.
/// </summary>
internal sealed class LowRank : WindowWorker
{
    // Twice the rounds change the error by under 1%.
    private const int Rounds = 24;

    // More rows than this cost their cube, and a FID seldom holds as many lines.
    private const int MostRows = 96;

    // ε shrinks by this each round, down to a share of the noise's power. Under the least noise, float32 cannot factor
    // HHᴴ.
    private const float Cooling = 0.7f;
    private const float NoiseShare = 0.2f;
    private const float LeastNoise = 0.015f;

    // A measured point's weight over the most that the rank's term can give it.
    private const float Trust = 1000;

    private readonly WindowTask task;
    private readonly int points;
    private readonly int rows;
    private readonly int columns;
    private readonly HermitianBand covariance;
    private readonly HermitianBand weights;
    private readonly HermitianBand system;
    private readonly ComplexLanes[] measured;
    private readonly ComplexLanes[] fid;
    private readonly ComplexLanes[] column;

    public LowRank(WindowTask task)
        : base(Lanes.Count, width: 1, task.Length)
    {
        this.task = task;
        points = task.Length / 2;
        rows = Math.Clamp(points / 2, 1, MostRows);
        columns = points - rows + 1;
        covariance = new HermitianBand(rows, rows);
        weights = new HermitianBand(rows, rows);
        system = new HermitianBand(points, rows);
        measured = new ComplexLanes[points];
        fid = new ComplexLanes[points];
        column = new ComplexLanes[rows];
    }

    public override void Run()
    {
        LaneCopy.Load(Windows, Length, MemoryMarshal.Cast<ComplexLanes, Lanes>(measured.AsSpan()));
        measured.CopyTo(fid, 0);
        var noise = Vector.Clamp(new Lanes(Noise), new(LeastNoise), Lanes.One);
        for (var round = 0; round < Rounds; round++)
        {
            task.Cancellation.ThrowIfCancellationRequested();

            // ε falls from the signal's level to under the noise's, so that strong lines settle first.
            var floor = Vector.Max(new Lanes(MathF.Pow(Cooling, round)), noise * noise * NoiseShare) * columns;
            Reweight(floor);
            Refit(new Lanes(Trust * rows) / floor);
        }

        LaneCopy.Store(MemoryMarshal.Cast<ComplexLanes, Lanes>(fid), Length, Windows);
    }

    /// <summary>W = (HHᴴ + ε)⁻¹, kept as running sums along its diagonals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reweight(Lanes floor)
    {
        for (var lag = 0; lag < rows; lag++)
        {
            var sum = new ComplexLanes(lag == 0 ? floor : default, default);
            for (var j = 0; j < columns; j++)
            {
                sum += fid[lag + j].Against(fid[j]);
            }

            covariance[lag, 0] = sum;
            for (var b = 1; b + lag < rows; b++)
            {
                sum += fid[b + lag + columns - 1].Against(fid[b + columns - 1]) - fid[b + lag - 1].Against(fid[b - 1]);
                covariance[b + lag, b] = sum;
            }
        }

        covariance.Factor();
        for (var b = 0; b < rows; b++)
        {
            Array.Clear(column);
            column[b] = new ComplexLanes(Lanes.One, default);
            covariance.Solve(column, b);
            for (var a = b; a < rows; a++)
            {
                weights[a, b] = b == 0 ? column[a] : column[a] + weights[a - 1, b - 1];
            }
        }
    }

    /// <summary>The FID with the least trace(HᴴWH) that keeps to the measured points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(Lanes trust)
    {
        for (var m = 0; m < points; m++)
        {
            for (var lag = 0; lag <= Math.Min(m, rows - 1); lag++)
            {
                var last = Math.Min(m, rows - 1);
                var before = m - columns;
                system[m, m - lag] =
                    before >= lag
                        ? weights[last, last - lag] - weights[before, before - lag]
                        : weights[last, last - lag];
            }
        }

        Array.Clear(fid);
        foreach (var n in task.Schedule.Distinct)
        {
            system[n, n] = system[n, n] + new ComplexLanes(trust, default);
            fid[n] = measured[n] * trust;
        }

        system.Factor();
        system.Solve(fid);
    }
}
