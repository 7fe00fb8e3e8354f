namespace FidNet.Cli;

/// <summary>How to process a direct axis that is still in the time domain.</summary>
internal sealed class DirectFlags(Verb verb)
{
    // Amide protons lie above this, and water's remains below it.
    private const double AmideEdge = 5.5;

    private readonly Func<double?> p0 = verb.Number("--direct-p0", "Zero-order phase of a raw direct axis. By default it is worked out.");
    private readonly Func<double?> p1 = verb.Number("--direct-p1", "First-order phase of a raw direct axis.");
    private readonly Func<double[]> region = verb.Numbers("--region", "The ppm of the direct axis to keep, as LOW,HIGH. By default all; for a Bruker 15N spectrum in water, above 5.5.");
    private readonly Func<bool?> solvent = verb.Switch("solvent", "Filter out the solvent line at the carrier. On by default for Bruker samples in H2O.");

    public bool AnyGiven => p0() is not null || p1() is not null || region().Length > 0 || solvent() is not null;

    public Finisher Finisher(BrukerFolder? bruker)
    {
        var water = bruker is { Axes: [{ Label: "1H", Carrier: > 4.3 and < 5.1 }, _] } && bruker.Solvent.Contains("H2O", StringComparison.OrdinalIgnoreCase);
        return new()
        {
            DirectHint = new(p0(), p1()),
            Solvent = solvent() ?? water,
            Region = region() switch
            {
                [] => water && bruker!.Axes[1].Label == "15N" ? new(AmideEdge, double.MaxValue) : null,
                [var a, var b] => new(Math.Min(a, b), Math.Max(a, b)),
                _ => throw new InputException("--region takes two shifts in ppm, such as 6,10.5."),
            },
        };
    }

    /// <summary>The input with its direct axis ready for the sliding window.</summary>
    public NmrData Prepare(Input input, SamplingSchedule? schedule, List<string> steps) =>
        input.Bruker is not null ? (Finisher(input.Bruker) with { Keep = axis => !axis.IsDirect }).Run(input.Load(schedule), steps)
        : AnyGiven ? throw new InputException("--direct-p0, --direct-p1, --region and --solvent are for Bruker folders here. Leave them out, or use `fidnet process --keep indirect` first.")
        : input.Pipe;
}
