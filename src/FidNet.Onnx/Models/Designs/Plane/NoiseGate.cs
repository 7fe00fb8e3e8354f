using System.Numerics.Tensors;
using FidNet.Numerics;

namespace FidNet.Models.Designs.Plane;

/// <summary>
/// Keeps an extension to the FIDs whose measured points show a peak. The network would sharpen the noise's tallest
/// bumps too, and at four times the length they would stand at seven times the noise.
/// </summary>
internal sealed class NoiseGate
{
    // A FID's tallest point over the noise. Noise alone seldom passes the first, and never the second.
    private const float Shut = 4.5f;
    private const float Open = 7.5f;

    private readonly float[] tallest;

    /// <summary>Looks at a window that has just been started.</summary>
    public NoiseGate(WindowTask task, PlaneWindow window, PlaneContext context)
    {
        var noiseOfBin = 1 / (2 * MathF.Sqrt(task.Schedule.Distinct.Length) * PlaneWorker.UnderstatedNoise);
        float OverNoise(float noise, int fid) =>
            Math.Abs(TensorPrimitives.MaxMagnitude(window.Spectrum(kind: 0, fid))) / (noise * noiseOfBin);
        tallest = [.. context.Noise.Select(OverNoise)];
    }

    /// <summary>A peak's flanks go with its top, so that its shape is kept.</summary>
    public void Apply(Span<float> fids)
    {
        var length = fids.Length / tallest.Length;
        for (var fid = 0; fid < tallest.Length; fid++)
        {
            var near = tallest.AsSpan(Neighbourhood.Around(fid, PlaneContext.Reach, tallest.Length));
            var share = Math.Clamp((TensorPrimitives.Max(near) - Shut) / (Open - Shut), 0, 1);
            var values = fids.Slice(fid * length, length);
            TensorPrimitives.Multiply(values, share, values);
        }
    }
}
