using System.Numerics.Tensors;
using FidNet.Decoupling.Methyl;
using FidNet.Lab.Synthetic;

namespace FidNet.Lab.Evaluation;

/// <summary>Scores the methyl networks on simulated experiments.</summary>
internal static class MethylCheck
{
    // The whole width, so that the truth's finer grid has a point at each of the result's.
    private static readonly MethylOptions Options = new()
    {
        Region = new ValueRange(-10, 10),
        DirectPhase = new PhaseHint(0, 0),
    };

    /// <summary>Against the sharpened truth, over every peak of at least half the least amplitude's height.</summary>
    public static SpectrumScore Score(MethylSharpener sharpener, MethylSimulator simulator, int seed)
    {
        var (raw, truth) = simulator.Draw(seed);
        var reference = Finish(truth);
        var lone = Finish((simulator with { Peaks = 1, Amplitudes = new ValueRange(1, 1) }).Draw(seed).Truth);
        var level = 0.5 * simulator.Amplitudes.Min * TensorPrimitives.Max(lone.Values.Span);
        return SpectrumScore.Compare(sharpener.Sharpen(raw, Options).Spectrum, reference, axis: 0, level);
    }

    /// <summary>With noise alone, the output's tallest point over that of the ordinary spectrum.</summary>
    public static double NoiseGain(MethylSharpener sharpener, MethylSimulator simulator, int seed)
    {
        var result = sharpener.Sharpen((simulator with { Peaks = 0 }).Draw(seed).Raw, Options);
        return Math.Abs(
            TensorPrimitives.MaxMagnitude(result.Spectrum.Values.Span)
                / TensorPrimitives.MaxMagnitude(result.Before.Values.Span)
        );
    }

    private static NmrData Finish(NmrData truth) =>
        MethylSteps.Finish(MethylSteps.TransformCarbons(truth, phase: default));
}
