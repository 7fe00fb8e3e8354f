namespace FidNet.Cli.Flags;

/// <summary>--peaks and --at.</summary>
internal sealed class PeakFlags(Verb verb, string where = "")
{
    private readonly Func<string?> peaks = verb.Optional<string>(
        "--peaks",
        $"Also write a peak list{where}, with true heights and their bounds: .csv, Sparky's .list or NMRPipe's .tab."
    );
    private readonly Func<string?> at = verb.Optional<string>(
        "--at",
        "Measure at the positions of this Sparky, NMRPipe or CSV list, and keep its names, in place of picking."
    );

    public Job Apply(Job job) => job with { At = at(), Outputs = job.Outputs with { Peaks = peaks() } };
}
