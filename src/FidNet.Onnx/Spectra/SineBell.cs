namespace FidNet;

/// <summary>NMRPipe's <c>SP</c> window: sin(π · (Start + (End − Start) · n / (N − 1))) to a power.</summary>
/// <param name="Start">Where it starts, in units of π.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Power">Its power.</param>
public readonly record struct SineBell(double Start, double End, double Power)
{
    /// <summary>The FID-Net papers' window.</summary>
    internal static SineBell Usual => new(0.42, 0.98, 2);

    /// <summary>From zero to zero, which gives a magnitude spectrum lines without tails.</summary>
    internal static SineBell Whole => new(0, 1, 1);

    internal double At(int point, int points)
    {
        var sine = double.SinPi(Start + ((End - Start) * point / Math.Max(points - 1, 1)));
        return Math.Pow(double.IsInteger(Power) ? sine : Math.Max(sine, 0), Power);
    }
}
