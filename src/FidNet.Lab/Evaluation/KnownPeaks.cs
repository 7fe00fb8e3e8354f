using System.Numerics.Tensors;
using FidNet.Lab.Synthetic;
using FidNet.Processing;

namespace FidNet.Lab.Evaluation;

/// <summary>Scores a decoupler on simulated planes.</summary>
internal static class KnownPeaks
{
    /// <summary>Against the noiseless singlets, over every peak that stands 10 times above the input's noise.</summary>
    public static SpectrumScore Score(Decoupler decoupler, SpectrumSimulator simulator, int seed)
    {
        var (measured, truth, _) = simulator.Draw(seed);
        var noise = SpectrumScore.Noise(Spectrum((simulator with { Peaks = 0 }).Draw(seed).Measured).Values.ToArray());
        return SpectrumScore.Compare(
            Spectrum(decoupler.Decouple(measured).Data),
            Spectrum(truth),
            Array.FindIndex(truth.Shape, axis => axis.IsFid),
            10 * noise
        );
    }

    /// <summary>On a plane of noise alone, the output's tallest point over the input's.</summary>
    public static double NoiseGain(Decoupler decoupler, int seed)
    {
        var noise = new SpectrumSimulator(decoupler.Model.Task) { Peaks = 0 }
            .Draw(seed)
            .Measured;
        static double Tallest(NmrData fids) => Math.Abs(TensorPrimitives.MaxMagnitude(Spectrum(fids).Values.Span));
        return Tallest(decoupler.Decouple(noise).Data) / Tallest(noise);
    }

    private static NmrData Spectrum(NmrData fids)
    {
        var time = Array.FindIndex(fids.Shape, axis => axis.IsFid);
        return AxisMap.Transform(fids, time, AxisProcessing.ForViewing(fids.Shape[time], phase: default));
    }
}
