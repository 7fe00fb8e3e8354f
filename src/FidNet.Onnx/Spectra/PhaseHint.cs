namespace FidNet;

/// <summary>What is already known of an axis's phase. Whatever is null is worked out from the data.</summary>
/// <param name="P0">Zero-order phase in degrees, as NMRPipe's <c>PS</c> takes it.</param>
/// <param name="P1">First-order phase in degrees: 0, or 180 for a half-dwell delay.</param>
/// <param name="Alternate">Whether the axis needs <c>FT -alt</c>.</param>
public readonly record struct PhaseHint(double? P0 = null, double? P1 = null, bool? Alternate = null)
{
    internal static PhaseHint Of(Phase known) => new(known.P0, known.P1, known.Alternate);
}
