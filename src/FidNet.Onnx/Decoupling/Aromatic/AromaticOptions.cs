namespace FidNet;

/// <summary>The windows on an <see cref="AromaticDecoupler"/>'s spectra: squared sine bells, as NMRPipe's <c>SP -pow 2</c>.</summary>
public sealed record AromaticOptions
{
    /// <summary>Where the 1H window starts, from 0 to 0.5 half turns. The network was trained with 0.4.</summary>
    public double ProtonOffset { get; init; } = 0.4;

    /// <summary>The same for 13C.</summary>
    public double CarbonOffset { get; init; } = 0.4;
}
