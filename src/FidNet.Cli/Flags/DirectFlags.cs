namespace FidNet.Cli.Flags;

/// <summary>How to process a direct axis that is still in the time domain.</summary>
internal sealed class DirectFlags(Verb verb)
{
    private readonly Func<double?> p0 = verb.Number(
        "--direct-p0",
        "Zero-order phase of a raw direct axis. By default it is worked out."
    );
    private readonly Func<double?> p1 = verb.Number("--direct-p1", "First-order phase of a raw direct axis.");
    private readonly Func<double[]> region = verb.Numbers(
        "--region",
        "The ppm of the direct axis to keep, as LOW,HIGH. "
            + "By default all; for a raw 15N spectrum in water, above 5.5."
    );
    private readonly Func<bool?> solvent = verb.Switch(
        "solvent",
        "Filter out the solvent line at the carrier. On by default for raw folders of samples in H2O."
    );

    private readonly Func<bool?> baseline = verb.Switch(
        "baseline",
        "Correct the direct axis's baseline. On by default where the solvent filter is."
    );

    public Finisher Finisher() =>
        new()
        {
            DirectPhase = new PhaseHint(p0(), p1()),
            Solvent = solvent(),
            Baseline = baseline(),
            Region = region() switch
            {
                [] => null,
                [var a, var b] => new(Math.Min(a, b), Math.Max(a, b)),
                _ => throw new InputException("--region takes two shifts in ppm, such as 6,10.5."),
            },
        };
}
