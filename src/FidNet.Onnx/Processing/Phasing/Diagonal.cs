using FidNet.Spectra;

namespace FidNet.Processing.Phasing;

/// <summary>
/// A homonuclear plane's tallest peaks have one shift on both axes, which shows how its indirect axis runs.
/// </summary>
/// <param name="Alternate">Whether the axis needs <c>FT -alt</c> for that.</param>
/// <param name="IsMirrored">Whether it must be reversed too.</param>
internal readonly record struct Diagonal(bool Alternate, bool IsMirrored)
{
    // A peak is on the diagonal within this share of the sweep width.
    private const double Near = 0.015;

    // This share of the peaks must be on it, and this many times as many as in any other arrangement.
    private const double LeastShare = 0.5;
    private const double Lead = 2;

    // Two axes of one nucleus differ in frequency by less than this share.
    private const double SameNucleus = 1e-4;

    /// <summary>The arrangement that has a diagonal, or null if no one clearly has.</summary>
    /// <param name="source">The FIDs.</param>
    /// <param name="peaks">Some points of the direct axis, each with the place of its tallest line.</param>
    public static Diagonal? Of(FidSource source, (int Point, PhaseVote Line)[] peaks)
    {
        if (
            source.Data.Shape.Length != 2
            || source.Data.Direct is not { Domain: AxisDomain.Frequency, IsComplex: false } direct
            || direct.ObserveFrequency is not > 0
            || source.Layout.FidAxes is not [{ SweepWidth: > 0 } indirect]
            || Math.Abs((indirect.ObserveFrequency / direct.ObserveFrequency) - 1) > SameNucleus
        )
        {
            return null;
        }

        double Expected(int point) =>
            0.5 - ((direct.Ppm(point) - indirect.Carrier) * indirect.ObserveFrequency / indirect.SweepWidth);
        double Miss(Diagonal way, int point, PhaseVote line) =>
            Math.IEEERemainder(((way.IsMirrored ? -1 : 1) * line.Place(way.Alternate)) - Expected(point), 1);
        int Hits(Diagonal way) => peaks.Count(peak => Math.Abs(Miss(way, peak.Point, peak.Line)) < Near);
        Diagonal[] ways =
        [
            new(Alternate: false, IsMirrored: false),
            new(Alternate: true, IsMirrored: false),
            new(Alternate: false, IsMirrored: true),
            new(Alternate: true, IsMirrored: true),
        ];
        ways = [.. ways.OrderByDescending(Hits)];
        return Hits(ways[0]) >= Math.Max(LeastShare * peaks.Length, Lead * Math.Max(1, Hits(ways[1]))) ? ways[0] : null;
    }
}
