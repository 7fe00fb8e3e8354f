namespace FidNet.Models;

/// <summary>How a line falls along an axis: exp(−Decay · t − Gaussian · t²) · cos(√Coupling · t), with t in dwells.</summary>
/// <param name="Decay">The rate of relaxation.</param>
/// <param name="Gaussian">From a spread of fields, or many small couplings.</param>
/// <param name="Coupling">(πJ)² of an unresolved doublet. A fit can leave 0 in the square, and not in J itself.</param>
internal readonly record struct Envelope(double Decay, double Gaussian = 0, double Coupling = 0)
{
    public const int Terms = 3;

    /// <summary>About the half width of its spectrum, in radians a dwell.</summary>
    public double HalfWidth => Decay + Math.Sqrt(Gaussian) + Math.Sqrt(Coupling);

    public double this[int term] =>
        term switch
        {
            0 => Decay,
            1 => Gaussian,
            _ => Coupling,
        };

    public static Envelope Of(Func<int, double> term) => new(term(0), term(1), term(2));

    /// <summary>The size of a term that acts once over an axis of some points.</summary>
    public static double Unit(int term, int points) => term == 0 ? 1.0 / points : 1.0 / points / points;

    public double At(double time) =>
        Math.Exp(-(Decay + (Gaussian * time)) * time) * Math.Cos(Math.Sqrt(Coupling) * time);

    /// <summary>How fast its logarithm falls as <see cref="Coupling"/> grows.</summary>
    public double CouplingSlope(double time)
    {
        var angle = Math.Sqrt(Coupling) * time;
        return time * time / 2 * (angle == 0 ? 1 : Math.Tan(angle) / angle);
    }
}
