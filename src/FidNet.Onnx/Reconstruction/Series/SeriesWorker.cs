using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Spectra;

namespace FidNet.Reconstruction.Series;

/// <summary>
/// A network reconstructs a window's first principal component, which has the best signal-to-noise ratio. Its lines are
/// then the prior of every plane. Where they do not explain a plane, the network takes another component.
/// </summary>
internal sealed class SeriesWorker : WindowWorker
{
    // Each costs as much as a plane by itself.
    private const int MostComponents = 3;

    // The least noise that the networks have seen.
    private const float LeastNoise = 1e-4f;

    private readonly WindowWorker leader;
    private readonly WindowTask task;
    private readonly SeriesWindow window;
    private readonly int bins;
    private readonly float noiseBound;

    public SeriesWorker(WindowWorker leader, WindowTask task)
        : base(batch: 1, task.Width!.Value, task.Planes * task.Length)
    {
        this.leader = leader;
        this.task = task;
        window = new SeriesWindow(task, Width);
        bins = leader.Bounds.Length / Width;
        Bounds = Limits.Allocate((long)task.Planes * leader.Bounds.Length, "A window of the series");
        ResidualWeights = new float[leader.ResidualWeights.Length];

        // A fitted line takes up the noise of its measured points as if they stood for the whole grid.
        var schedule = task.Schedule;
        noiseBound =
            task.NoiseBound()
            * Enumerable.Range(0, schedule.GridCells).Sum(task.Window)
            / schedule.Distinct.Sum(task.Window);
    }

    public override float[] Bounds { get; }

    public override float[] ResidualWeights { get; }

    public override bool Stalled => leader.Stalled;

    public override void Run()
    {
        var noise = Math.Max(Noise[0], LeastNoise);
        var found = new List<Component>();
        var shares = window.Start(Windows);
        while (shares is not null && found.Count < Math.Min(MostComponents, task.Planes))
        {
            found.Add(Reconstruct(shares, noise));
            if (found.Count == 1)
            {
                leader.ResidualWeights.CopyTo(ResidualWeights, 0);
            }

            shares = window.Solve(noise, Windows);
        }

        for (var row = 0; row < Width * task.Planes; row++)
        {
            var (column, plane) = Math.DivRem(row, task.Planes);
            WriteBounds(found, column, plane, noise, Bounds.AsSpan(row * bins, bins));
        }
    }

    public override void Dispose()
    {
        leader.Dispose();
        base.Dispose();
    }

    private Component Reconstruct(float[] shares, float noise)
    {
        window.Mix(shares, leader.Windows);
        var scale = Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(leader.Windows)), noise);
        TensorPrimitives.Divide(leader.Windows, scale, leader.Windows);
        leader.Noise[0] = noise * leader.NoiseMargin / scale;
        leader.Run();
        window.Add(shares, Scaled(leader.Windows, scale));
        return new Component(shares, Scaled(leader.Bounds, scale));
    }

    private static float[] Scaled(float[] values, float scale)
    {
        var scaled = new float[values.Length];
        TensorPrimitives.Multiply(values, scale, scaled);
        return scaled;
    }

    /// <summary>
    /// A plane has its share of each component's error, a like share for the rest of its signal, and its own noise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBounds(List<Component> found, int column, int plane, float noise, Span<float> bounds)
    {
        var own = window.OwnShare(column, plane, noise);
        var first = found[0].Bounds.AsSpan(column * bins, bins);
        var outside = 1 - (found[0].Shares[plane] * found[0].Shares[plane]);
        for (var k = 0; k < bins; k++)
        {
            var thermal = Math.Min(first[k], noise * noiseBound);
            bounds[k] = (outside * thermal * thermal) + (own * own * first[k] * first[k]);
        }

        foreach (var (shares, errors) in found)
        {
            for (var k = 0; k < bins; k++)
            {
                var error = shares[plane] * errors[(column * bins) + k];
                bounds[k] += error * error;
            }
        }

        TensorPrimitives.Sqrt(bounds, bounds);
    }

    /// <summary>A mix of the planes that the network has reconstructed, and its error bounds.</summary>
    private sealed record Component(float[] Shares, float[] Bounds);
}
