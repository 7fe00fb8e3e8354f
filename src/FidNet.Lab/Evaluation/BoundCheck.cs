using System.Numerics.Tensors;

namespace FidNet.Lab.Evaluation;

/// <summary>Tests error bounds against a known truth.</summary>
internal static class BoundCheck
{
    private const double PeakShare = 0.05;

    /// <summary>Each true peak's error over its bound.</summary>
    public static double[] Ratios(FidResult result, NmrData trueFids)
    {
        var spectrum = result.Finish();
        var ours = spectrum.Values.ToArray();
        var bounds = result.ErrorBounds(spectrum).Values.ToArray();
        var truth = new Finisher { Phases = [.. result.Phases.Select(PhaseHint.Of)] }
            .Finish(trueFids)
            .Values.ToArray();
        var level = PeakShare * Math.Abs(TensorPrimitives.MaxMagnitude(truth));

        // Each plane of a series has its own peaks.
        var axes = Array.FindAll(spectrum.Shape, axis => axis.Domain == AxisDomain.Frequency);
        var size = (int)NmrData.CountOf(axes);
        int[] peaks =
        [
            .. truth
                .Chunk(size)
                .SelectMany(
                    (plane, index) => new PeakGrid(axes).Extrema(plane, level).Select(point => (index * size) + point)
                ),
        ];
        return Array.ConvertAll(peaks, i => (double)Math.Abs(ours[i] - truth[i]) / bounds[i]);
    }
}
