using FidNet.Models;

namespace FidNet.Lab.Synthetic;

/// <summary>The couplings that each decoupling task meets: the papers' values, with margin.</summary>
internal static class Multiplet
{
    public static ValueRange Range(ModelTask task) =>
        task is ModelTask.Con or ModelTask.Ca ? new ValueRange(47, 61) : new ValueRange(26, 44);

    /// <summary>The share of peaks that lack the in-phase coupling, as glycines do.</summary>
    public static double GlycineShare(ModelTask task) => task is ModelTask.Hnca or ModelTask.Ca ? 0.12 : 0;

    /// <summary>Couplings in Hz: half are typical, and half cover the whole range.</summary>
    public static (double Antiphase, double InPhase) Draw(ModelTask task, double glycineShare, Random random)
    {
        double Around(double typical, double deviation, ValueRange range) =>
            random.Chance(0.5)
                ? random.Uniform(range)
                : Math.Clamp(typical + random.Gaussian(deviation), range.Min, range.Max);
        var carbonyl = Around(Splitting.Carbonyl, 1.5, Range(ModelTask.Con));
        var aliphatic = random.Chance(glycineShare) ? 0 : Around(Splitting.Aliphatic, 2, Range(ModelTask.Hnca));
        return Splitting.Of(task, carbonyl, aliphatic);
    }
}
