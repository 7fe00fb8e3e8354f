using System.Numerics;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Numerics;

namespace FidNet.Lab.Baselines;

/// <summary>Iteratively reweighted least squares (Kazimierczuk and Orekhov 2011), towards the least Σ|S|.</summary>
internal sealed class Irls : RealSpectrumMethod
{
    // Twice the rounds, less smoothing, and a norm below 1 each scored worse on real spectra.
    private const int Rounds = 40;

    // |S| is smoothed near zero by an amount that falls each round, so that tall lines settle first.
    private const float FirstSmoothing = 0.02f;
    private const float Cooling = 0.8f;
    private const float LastSmoothing = 1e-3f;

    // The misfit allowed, as a share of the summed weights: enough for float32 to factor the system.
    private const float Slack = 1e-4f;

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
            solver.Solve(Work, total * Slack, measured, Values);
            Sampling.BackProject(Values, Spectrum);
            total = default;
            var smoothing = new Lanes(Math.Max(FirstSmoothing * MathF.Pow(Cooling, round), LastSmoothing));
            for (var k = 0; k < Work.Length; k++)
            {
                Spectrum[k] *= Work[k];
                Work[k] = Vector.SquareRoot((Spectrum[k] * Spectrum[k]) + (smoothing * smoothing));
                total += Work[k];
            }
        }
    }
}
