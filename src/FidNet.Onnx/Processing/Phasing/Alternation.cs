namespace FidNet.Processing.Phasing;

/// <summary>Tests of where an indirect axis wraps round, for data whose file does not settle it.</summary>
internal static class Alternation
{
    // People leave a margin, so a peak is this many times rarer within this share of the sweep width from an edge.
    private const double EdgeWidth = 0.15;
    private const double EdgeRarity = 4;

    // A line that is less sure than this, in degrees, may be an artefact.
    private const double SureLine = 12;

    // With no delay the phases say nothing, and most files are right: only the margins can raise a doubt.
    private const double OddsWithoutDelay = 1;

    // A delay makes the phases tell, unless the peaks lie to one side or have both signs. Then lower odds are a doubt.
    private const double OddsWithDelay = 0.1;
    private const double TellingDelay = 45;

    // Alternation that no file asked for is taken if the phases make it this likely; or this likely, and the margins
    // agree.
    private const double Proof = 0.9;
    private const double Likely = 0.4;

    public static bool IsProved(PhasePosterior peaks)
    {
        var chance = peaks.Mass(slope => slope.Alternate);
        var odds =
            chance
            / (1 - chance)
            * Math.Pow(EdgeRarity, AtEdges(peaks, alternate: false) - AtEdges(peaks, alternate: true));
        return chance > Proof || (chance > Likely && odds > Proof / (1 - Proof));
    }

    /// <summary>Whether the spectrum may well be shifted by half its width.</summary>
    public static bool IsUnsure(AxisPhasing phasing)
    {
        var phase = phasing.Phase;
        var chosen = phasing.Posterior.Mass(slope => slope.Alternate == phase.Alternate);
        var other = phasing.Posterior.Mass(slope => slope.Alternate != phase.Alternate);
        var excess = AtEdges(phasing.Posterior, phase.Alternate) - AtEdges(phasing.Posterior, !phase.Alternate);
        var odds = other / chosen * Math.Pow(EdgeRarity, excess);
        return odds > (Math.Abs(Math.IEEERemainder(phase.P1, 360)) < TellingDelay ? OddsWithoutDelay : OddsWithDelay);
    }

    /// <summary>Counts the peaks at the edges, each the less the farther in it is.</summary>
    private static double AtEdges(PhasePosterior peaks, bool alternate) =>
        peaks.Tally(vote =>
            vote.Uncertainty < SureLine
                ? Math.Max(0, 1 - Math.Pow(Math.IEEERemainder(vote.Place(alternate), 1) / EdgeWidth, 2))
                : 0
        );
}
