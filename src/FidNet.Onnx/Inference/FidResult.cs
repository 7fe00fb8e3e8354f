namespace FidNet;

/// <summary>Choices for one reconstruction or decoupling.</summary>
public sealed record ProcessingOptions
{
    /// <summary>What is known of each time axis's phase, first axis first. The rest is worked out.</summary>
    public IReadOnlyList<PhaseHint> Phases { get; init; } = [];

    /// <summary>FIDs that the window moves by: 1, or 2 or 4 to trade averaging for speed.</summary>
    public int Stride { get; init; } = 1;

    /// <summary>Changes an axis's phase that plots and the confidence map are shown with.</summary>
    internal Func<Phase, int, Phase> View { get; init; } = (phase, _) => phase;
}

/// <summary>How well measured points were predicted when they were hidden from the model.</summary>
/// <param name="ErrorToNoise">The RMS error over the noise. About 1 is the best possible.</param>
/// <param name="ErrorToSignal">The RMS error beyond the noise, over the RMS of the points. Zero-filling scores about 1.</param>
public sealed record HoldOutQuality(double ErrorToNoise, double ErrorToSignal);

/// <summary>A mended data set, with what is known about how far to trust it.</summary>
public sealed class FidResult
{
    internal FidResult(NmrData data, NmrData? spread, Phase[] phases, HoldOutQuality? quality, ModelInfo model, string[] warnings) =>
        (Data, Spread, Phases, Quality, Model, Warnings) = (data, spread, phases, quality, model, warnings);

    /// <summary>The FIDs, in the input's scale, phase and axis order.</summary>
    public NmrData Data { get; }

    /// <summary>
    /// The confidence map: the standard deviation among the windows' spectra, as a share of the tallest peak.
    /// Null if each FID has one estimate only.
    /// </summary>
    public NmrData? Spread { get; }

    /// <summary>The correction that phases each time axis. It has not been applied to <see cref="Data"/>.</summary>
    public IReadOnlyList<Phase> Phases { get; }

    /// <summary>For a reconstruction, a figure that needs no reference. Null if too few points were measured to hide any.</summary>
    public HoldOutQuality? Quality { get; }

    /// <summary>The model that made it.</summary>
    public ModelInfo Model { get; }

    /// <summary>What the user should be told. Show them all.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
