namespace FidNet.Lab;

/// <summary>The couplings that each decoupling task meets: the papers' values, with margin.</summary>
internal static class Multiplet
{
    public static ValueRange Range(ModelTask task) => task is ModelTask.Con or ModelTask.Ca ? new(47, 61) : new(26, 44);

    /// <summary>The share of peaks that lack the in-phase coupling, as glycines do.</summary>
    public static double GlycineShare(ModelTask task) => task is ModelTask.Hnca or ModelTask.Ca ? 0.12 : 0;

    public static (double Antiphase, double InPhase) Typical(ModelTask task) => Of(task, 53.5, 35);

    /// <summary>Which of the carbonyl and the aliphatic coupling a task has, and how.</summary>
    public static (double Antiphase, double InPhase) Of(ModelTask task, double carbonyl, double aliphatic) =>
        task switch { ModelTask.Nus or ModelTask.Nus3D => default, ModelTask.Con => (0, carbonyl), ModelTask.Ca => (carbonyl, aliphatic), _ => (0, aliphatic) };

    /// <summary>Couplings in Hz: half are typical, and half cover the whole range.</summary>
    public static (double Antiphase, double InPhase) Draw(ModelTask task, double glycineShare, Random random)
    {
        double Around(double typical, double deviation, ValueRange range) =>
            random.Chance(0.5) ? random.Uniform(range) : Math.Clamp(typical + random.Gaussian(deviation), range.Min, range.Max);
        var carbonyl = Around(53.5, 1.5, Range(ModelTask.Con));
        var aliphatic = random.Chance(glycineShare) ? 0 : Around(35, 2, Range(ModelTask.Hnca));
        return Of(task, carbonyl, aliphatic);
    }
}
