using System.Numerics.Tensors;
using FidNet.Peaks;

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
        var reference = new Finisher { Phases = [.. result.Phases.Select(PhaseHint.Of)] }.Finish(trueFids);
        var truth = reference.Values.ToArray();
        var peaks = new PeakGrid(reference).Extrema(PeakShare * Math.Abs(TensorPrimitives.MaxMagnitude(truth)));
        return Array.ConvertAll(peaks, i => (double)Math.Abs(ours[i] - truth[i]) / bounds[i]);
    }
}
