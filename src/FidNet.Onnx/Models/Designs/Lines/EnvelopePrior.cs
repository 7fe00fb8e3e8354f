namespace FidNet.Models.Designs.Lines;

/// <summary>What a line's envelope along one axis is likely to be, before its values are seen.</summary>
/// <param name="Style">The pursuit's.</param>
/// <param name="Usual">The envelope that a weak line keeps.</param>
/// <param name="Reach">The axis's points.</param>
internal sealed record EnvelopePrior(LineStyle Style, Envelope Usual, int Reach)
{
    // A constant-time line may seem to grow a little. One that falls faster than this in a dwell is a baseline.
    private const double MostGrowth = 0.3;
    private const double FastestDecay = 0.7;

    /// <summary>Before any line is known.</summary>
    public static EnvelopePrior Initial(LineStyle style, int reach) =>
        new(style, new Envelope(Decay: 1.0 / reach), reach);

    /// <summary>Follows the median of the strong lines, if there are any.</summary>
    public EnvelopePrior Following(List<FittedLine> lines, int axis)
    {
        Envelope[] strong =
        [
            .. lines.Where(line => line.Clearance > Style.Strong).Select(line => line.Axes[axis].Envelope),
        ];
        double Median(int term) => Math.Max(0, strong.Select(each => each[term]).Order().ElementAt(strong.Length / 2));
        return strong is [] ? this : this with { Usual = Envelope.Of(Median) };
    }

    public double Spread(int term) =>
        (Style.Spreads[term] * Envelope.Unit(term, Reach)) + (Style.SpreadShare * Usual[term]);

    public double Least(int term) => term == 0 ? -MostGrowth / Reach : 0;

    public static double Most(int term) => term == 0 ? FastestDecay : FastestDecay * FastestDecay;
}
