using System.Runtime.CompilerServices;

namespace FidNet;

/// <summary>Runs a posterior model: at each stage the graph proposes a prior, and the solver weighs it against the data.</summary>
internal sealed class PosteriorWorker : GraphWorker
{
    private readonly ModelInfo info;
    private readonly SamplingOperator sampling;
    private readonly SamplingOperator synthesis;
    private readonly PriorSolver solver;
    private readonly SpectrumImage image;
    private readonly int[] measuredPositions;
    private readonly int[] allPositions;
    private readonly float[] spectra, correlations, state, context, variances, means, nextState, noiseGains, noiseVariances;
    private readonly Lanes[][] measured, solutions;
    private readonly Lanes[] spectrum, correlation, variance, residual, fid, noise = new Lanes[1];

    public PosteriorWorker(OnnxModel model, WindowTask task, int batch)
        : base(model, task, batch)
    {
        info = model.Info;
        var (lengths, full) = (SamplingOperator.LengthsFor(task.Schedule.Sizes, info.Oversampling), SamplingSchedule.Full(task.Schedule.Sizes));
        (sampling, synthesis) = (new(task.Schedule, task.Delays, lengths), new(full, task.Delays, lengths));
        (solver, image, measuredPositions, allPositions) = (PriorSolver.For(sampling), new(sampling, info.Margin), task.Schedule.Positions(), full.Positions());

        long[] columns = [batch, info.WindowWidth, image.Slow, image.Fast], hidden = [batch, info.StateChannels, image.Slow, image.Fast];
        (spectra, correlations, state) = (Input("spectrum", columns), Input("correlation", columns), Input("state", hidden));
        context = Input("context", batch, PosteriorContext.Length(info.Stages), 1, 1);
        (variances, means, nextState) = (Output("variance", columns), Output("mean", columns), Output("next_state", hidden));
        (noiseGains, noiseVariances) = (Output("noise_gain", batch, info.WindowWidth, 1, 1), new float[batch * info.WindowWidth]);

        Lanes[][] PerGroup() => [.. noiseVariances.Chunk(Lanes.Count).Select(_ => new Lanes[sampling.Values])];
        (measured, solutions, residual, fid) = (PerGroup(), PerGroup(), new Lanes[sampling.Values], new Lanes[synthesis.Values]);
        (spectrum, correlation, variance) = (new Lanes[sampling.Bins], new Lanes[sampling.Bins], new Lanes[sampling.Bins]);
    }

    public override bool Stalled => solver.Stalled;

    public override void Run()
    {
        Array.Clear(state);
        for (var group = 0; group < measured.Length; group++)
        {
            Start(group);
        }

        for (var stage = 0; stage < info.Stages; stage++)
        {
            var size = context.Length / Noise.Length;
            for (var window = 0; window < Noise.Length; window++)
            {
                PosteriorContext.Write(stage, sampling.Schedule, PosteriorContext.ClampNoise(Noise[window]), context.AsSpan(window * size, size));
            }

            RunGraph();
            nextState.CopyTo(state, 0);
            for (var column = 0; column < noiseVariances.Length; column++)
            {
                var level = PosteriorContext.ClampNoise(Noise[column / info.WindowWidth]);
                noiseVariances[column] = level * level * noiseGains[column];
            }

            for (var group = 0; group < measured.Length; group++)
            {
                Update(group);
                if (stage + 1 < info.Stages)
                {
                    Show(group, correlation);
                    continue;
                }

                synthesis.Sample(spectrum, fid);
                LaneCopy.Store(fid, Length, Windows.AsSpan(group * Lanes.Count * Length), allPositions);
            }
        }
    }

    /// <summary>The first spectrum is the zero-filled one.</summary>
    private void Start(int group)
    {
        LaneCopy.Load(Windows.AsSpan(group * Lanes.Count * Length), Length, measured[group], measuredPositions);
        sampling.ClearUnreachable(measured[group]);
        sampling.BackProject(measured[group], spectrum);
        System.Numerics.Tensors.TensorPrimitives.Divide(LaneCopy.Floats(spectrum), 2 * sampling.Schedule.Distinct.Length, LaneCopy.Floats(spectrum));
        Array.Clear(solutions[group]);
        Show(group, spectrum);
    }

    /// <summary>S = μ + p · Aᵀ (A diag(p) Aᵀ + λ)⁻¹ (y − Aμ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int group)
    {
        var first = group * Lanes.Count;
        image.Read(variances.AsSpan(first * image.Size), variance);
        image.Read(means.AsSpan(first * image.Size), spectrum);
        LaneCopy.Load(noiseVariances.AsSpan(first), 1, noise);
        sampling.Sample(spectrum, residual);
        for (var i = 0; i < residual.Length; i++)
        {
            residual[i] = measured[group][i] - residual[i];
        }

        Lanes total = default;
        foreach (var value in variance)
        {
            total += value;
        }

        solver.Solve(variance, noise[0] + (total * PosteriorContext.NoiseFloor), residual, solutions[group]);
        sampling.BackProject(solutions[group], correlation);
        for (var k = 0; k < spectrum.Length; k++)
        {
            spectrum[k] += variance[k] * correlation[k];
        }
    }

    private void Show(int group, Lanes[] backProjection)
    {
        for (int lane = 0, column = group * Lanes.Count; lane < Lanes.Count && column < noiseVariances.Length; lane++, column++)
        {
            image.Write(spectrum, lane, spectra.AsSpan(column * image.Size));
            image.Write(backProjection, lane, correlations.AsSpan(column * image.Size));
        }
    }
}
