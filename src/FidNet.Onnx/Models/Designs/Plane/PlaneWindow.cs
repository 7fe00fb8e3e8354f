using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Models.Designs.Plane;

/// <summary>
/// A window's spectra and priors as images, each FID in its own scale, and the solve that takes a prior to the next
/// spectra: S = μ + p · Aᵀ (A diag(p) Aᵀ + λ)⁻¹ (y − Aμ).
/// </summary>
internal sealed class PlaneWindow
{
    private readonly int width;
    private readonly int length;
    private readonly int gridCells;
    private readonly LineDictionaries sampling;
    private readonly LineDictionaries synthesis;
    private readonly PriorSolver solver;
    private readonly ResidualWeighting? weighting;
    private readonly int[] measuredPositions;
    private readonly int[] allPositions;

    // [kind, FID, image]; the correlations are the first kind's alone.
    private readonly float[] spectra;
    private readonly float[] variances;
    private readonly float[] means;
    private readonly float[] correlations;
    private readonly float[] blend;

    // [FID, measured value]
    private readonly float[] noiseVariances;

    private readonly Lanes[][] measured;
    private readonly Lanes[][] solutions;
    private readonly Lanes[] spectrum;
    private readonly Lanes[] variance;
    private readonly Lanes[] correlation;
    private readonly Lanes[] residual;
    private readonly Lanes[] noise;
    private readonly Lanes[] fid;

    public PlaneWindow(PlaneDesign design, WindowTask task, int width)
    {
        this.width = width;
        length = task.Length;
        gridCells = task.Schedule.GridCells;
        var lengths = design.BoundLengths(task.Schedule.Sizes);
        var full = SamplingSchedule.Full(task.Schedule.Sizes);
        sampling = new(new SamplingOperator(task.Schedule, task.Delays, lengths), design.Kinds(task));
        synthesis = new(new SamplingOperator(full, task.Delays, lengths), design.Kinds(task));
        solver = PriorSolver.For(sampling);
        weighting = task.IsQuantitative ? new ResidualWeighting(task) : null;
        ResidualWeights = new float[task.IsQuantitative ? width : 0];
        Image = new SpectrumImage(sampling.Sampling, design.Margin);
        measuredPositions = task.Schedule.Positions();
        allPositions = full.Positions();

        float[] Images(int channels) => Limits.Allocate((long)channels * width * Image.Size, "A window");
        spectra = Images(design.Decays.Length);
        variances = Images(design.Decays.Length);
        means = Images(design.Decays.Length);
        correlations = Images(1);
        blend = new float[Image.Size];
        noiseVariances = new float[width * sampling.Values];

        Lanes[][] PerGroup() =>
            [.. Enumerable.Range(0, width).Chunk(Lanes.Count).Select(_ => new Lanes[sampling.Values])];
        measured = PerGroup();
        solutions = PerGroup();
        spectrum = new Lanes[sampling.Bins];
        variance = new Lanes[sampling.Bins];
        correlation = new Lanes[sampling.Bins];
        residual = new Lanes[sampling.Values];
        noise = new Lanes[sampling.Values];
        fid = new Lanes[synthesis.Values];
    }

    public SpectrumImage Image { get; }

    /// <summary>Points in one kind's spectrum.</summary>
    public int Bins => sampling.Sampling.Bins;

    public bool Stalled => solver.Stalled;

    /// <summary>For a quantitative task, each FID's weight after the last solve.</summary>
    public float[] ResidualWeights { get; }

    public Span<float> Spectrum(int kind, int column) => Part(spectra, kind, column);

    public Span<float> Correlation(int column) => Part(correlations, kind: 0, column);

    /// <summary>The first spectra are the zero-filled ones.</summary>
    public void Start(Span<float> fids, PlaneContext context)
    {
        for (var column = 0; column < width; column++)
        {
            TensorPrimitives.Divide(
                fids.Slice(column * length, length),
                context.Scales[column],
                fids[(column * length)..]
            );
        }

        for (var group = 0; group < measured.Length; group++)
        {
            LaneCopy.Load(fids[(group * Lanes.Count * length)..], length, measured[group], measuredPositions);
            sampling.ClearUnreachable(measured[group]);
            sampling.BackProject(measured[group], spectrum);
            TensorPrimitives.Divide(LaneCopy.Floats(spectrum), 2 * sampling.Times.Length, LaneCopy.Floats(spectrum));
            Array.Clear(solutions[group]);
            Show(group, spectrum);
        }
    }

    /// <summary>
    /// Writes one of the mixes of neighbouring spectra that <see cref="PlaneContext.Neighbours"/> lists.
    /// </summary>
    public void Blend(PlaneContext context, int kind, int column, int mix, Span<float> destination)
    {
        destination.Clear();
        for (var place = 0; place < PlaneContext.Neighbours[mix].Length; place++)
        {
            if (context.Neighbour(column, mix, place) is (var other, not 0 and var weight))
            {
                TensorPrimitives.MultiplyAddEstimate(Spectrum(kind, other), weight, destination, destination);
            }
        }
    }

    /// <summary>Sets a prior. Each mix's shares start <paramref name="stride"/> values after the last's.</summary>
    public void SetPrior(
        PlaneContext context,
        int kind,
        int column,
        ReadOnlySpan<float> priorVariance,
        ReadOnlySpan<float> shares,
        int stride
    )
    {
        priorVariance.CopyTo(Part(variances, kind, column));
        var mean = Part(means, kind, column);
        TensorPrimitives.Multiply(Spectrum(kind, column), shares[..Image.Size], mean);
        for (var mix = 1; mix < PlaneContext.Mixes; mix++)
        {
            Blend(context, kind, column, mix, blend);
            TensorPrimitives.MultiplyAddEstimate(blend, shares.Slice(mix * stride, Image.Size), mean, mean);
        }
    }

    /// <summary>
    /// A FID's noise variance is the thermal one times a gain, plus a jitter that rises or falls with time.
    /// </summary>
    public void SetNoise(PlaneContext context, int column, float gain, float jitter, float slope)
    {
        var components = sampling.Values / sampling.Times.Length;
        var thermal = context.Noise[column] * context.Noise[column] * gain;
        for (var point = 0; point < sampling.Times.Length; point++)
        {
            noiseVariances
                .AsSpan((column * sampling.Values) + (point * components), components)
                .Fill(thermal + (jitter * MathF.Exp(slope * sampling.Times[point])));
        }
    }

    /// <summary>Writes a FID's bounds in the units of its spectrum, whose transform sums over the grid.</summary>
    public void WriteBounds(ReadOnlySpan<float> logBounds, float scale, Span<float> destination)
    {
        Image.Crop(logBounds, destination);
        TensorPrimitives.Exp(destination, destination);
        TensorPrimitives.Multiply(destination, scale * gridCells, destination);
    }

    /// <summary>
    /// Solves every FID. If <paramref name="fids"/> is not empty, it gets the results in the window's scale.
    /// </summary>
    public void Solve(PlaneContext context, Span<float> fids)
    {
        solver.IsRough = fids.IsEmpty;
        for (var group = 0; group < measured.Length; group++)
        {
            Update(group);
            if (fids.IsEmpty)
            {
                Show(group, correlation);
                continue;
            }

            if (weighting is not null)
            {
                LaneCopy.Store(
                    [solver.Unfitted(variance, noise, weighting.Weights)],
                    rowLength: 1,
                    ResidualWeights.AsSpan(group * Lanes.Count)
                );
            }

            synthesis.Sample(spectrum, fid);
            LaneCopy.Store(fid, length, fids[(group * Lanes.Count * length)..], allPositions);
        }

        if (!fids.IsEmpty)
        {
            weighting?.Finish(ResidualWeights);
        }

        for (var column = 0; column < fids.Length / length; column++)
        {
            TensorPrimitives.Multiply(
                fids.Slice(column * length, length),
                context.Scales[column],
                fids[(column * length)..]
            );
        }
    }

    private Span<float> Part(float[] images, int kind, int column, int count = 1) =>
        images.AsSpan(((kind * width) + column) * Image.Size, count * Image.Size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int group)
    {
        var first = group * Lanes.Count;
        var count = Math.Min(Lanes.Count, width - first);
        for (var kind = 0; kind < sampling.Kinds.Length; kind++)
        {
            Image.Read(Part(variances, kind, first, count), variance.AsSpan(kind * Bins, Bins));
            Image.Read(Part(means, kind, first, count), spectrum.AsSpan(kind * Bins, Bins));
        }

        Lanes total = default;
        foreach (var value in variance)
        {
            total += value;
        }

        LaneCopy.Load(noiseVariances.AsSpan(first * noise.Length), noise.Length, noise);
        sampling.Sample(spectrum, residual);
        for (var i = 0; i < residual.Length; i++)
        {
            residual[i] = measured[group][i] - residual[i];
            noise[i] += total * PlaneContext.NoiseFloor;
        }

        solver.Solve(variance, noise, residual, solutions[group]);
        sampling.BackProject(solutions[group], correlation);
        for (var k = 0; k < spectrum.Length; k++)
        {
            spectrum[k] += variance[k] * correlation[k];
        }
    }

    private void Show(int group, Lanes[] backProjection)
    {
        for (int lane = 0, column = group * Lanes.Count; lane < Lanes.Count && column < width; lane++, column++)
        {
            Image.Write(backProjection, lane, Correlation(column));
            for (var kind = 0; kind < sampling.Kinds.Length; kind++)
            {
                Image.Write(spectrum.AsSpan(kind * Bins, Bins), lane, Spectrum(kind, column));
            }
        }
    }
}
