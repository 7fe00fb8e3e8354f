namespace FidNet.Cli;

/// <summary>--p0 and --p1, with a value for each time axis.</summary>
internal sealed class PhaseFlags(Verb verb, string axis)
{
    private readonly Func<double[]> p0 = verb.Numbers("--p0", $"Zero-order phase of the {axis}, in degrees.");
    private readonly Func<double[]> p1 = verb.Numbers("--p1", $"First-order phase of the {axis}: 180 for a half-dwell delay.");

    /// <param name="alternate">Whether each axis needs FT -alt, as far as that is known.</param>
    public PhaseHint[] Hints(params bool?[] alternate)
    {
        static double? At(double[] values, int i) => i < values.Length ? values[i] : null;
        return [.. Enumerable.Range(0, Math.Max(alternate.Length, Math.Max(p0().Length, p1().Length))).Select(i => new PhaseHint(At(p0(), i), At(p1(), i), alternate.ElementAtOrDefault(i)))];
    }
}
