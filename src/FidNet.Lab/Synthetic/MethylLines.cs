using System.Numerics;

namespace FidNet.Lab.Synthetic;

/// <summary>
/// The lines of a protonated, uniformly 13C-labelled protein's methyls, and what sharpening makes of them.
/// </summary>
internal static class MethylLines
{
    /// <summary>Methionines, which have no coupling.</summary>
    public const double SingletShare = 0.08;

    /// <summary>R2 after sharpening, in 1/s, by the rule that the FID-Net authors trained with.</summary>
    public static double Sharpened(double decay)
    {
        const double Broadest = 25;
        var share = Math.Tanh(decay / Broadest);
        return Broadest * Math.Max(share, 1 - share);
    }

    public static Complex Wave(double hertz, double decay, double seconds) =>
        Complex.Exp(new Complex(-decay, 2 * Math.PI * hertz) * seconds);
}
