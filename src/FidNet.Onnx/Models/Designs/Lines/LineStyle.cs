namespace FidNet.Models.Designs.Lines;

/// <summary>One pass over the lines that are clearer than some deviations.</summary>
/// <param name="LeastClearance">Those deviations.</param>
/// <param name="IsEverywhere">Whether each is looked for in every FID, and not only near those that have it.</param>
internal sealed record LineSweep(float LeastClearance, bool IsEverywhere = false);

/// <summary>How a pursuit fits its lines. A model has learnt from the lines of one style.</summary>
/// <param name="Spreads">How far each term of an envelope may be from the usual, over an axis's length.</param>
/// <param name="SpreadShare">The share of the usual that it may be further.</param>
/// <param name="AngleSpread">The same for a phase, in radians. The phase search leaves a few degrees.</param>
/// <param name="Strong">Lines this clear show the usual envelope.</param>
/// <param name="Sweeps">What follows each stage's new lines.</param>
internal sealed record LineStyle(
    Envelope Spreads,
    double SpreadShare,
    double AngleSpread,
    float Strong,
    LineSweep[] Sweeps
)
{
    // A spread that holds a term at zero.
    private const double Fixed = 1e-9;

    // The misfit of a line this clear would pass for new lines, so it is fitted more often.
    private const float Clear = 15;

    /// <summary>Real lines differ by more than these spreads, but a weak one with that freedom fits the noise.</summary>
    public static LineStyle Shaped { get; } =
        new(
            new(Decay: 0.12, Gaussian: 0.1, Coupling: 0.2),
            SpreadShare: 0.15,
            AngleSpread: 0.05,
            Strong: 40,
            [new(Clear), new(0, IsEverywhere: true), new(Clear)]
        );

    /// <summary>For models of format 3.</summary>
    public static LineStyle Exponential { get; } =
        new(
            new(Decay: 0.25, Fixed, Fixed),
            SpreadShare: 0.3,
            AngleSpread: 0.07,
            Strong: 25,
            [new(0, IsEverywhere: true), new(0)]
        );
}
