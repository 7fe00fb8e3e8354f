namespace FidNet.Cli.Flags;

/// <summary>--quantitative and --separately.</summary>
internal sealed class HeightFlags(Verb verb)
{
    private readonly Func<bool> quantitative = verb.Optional<bool>(
        "--quantitative",
        "Give weak peaks their true height, with the real noise floor. Measured points are then not kept as they are."
    );
    private readonly Func<bool> separately = verb.Optional<bool>(
        "--separately",
        "Reconstruct each plane of a series by itself. By default they go together, which keeps rates true."
    );

    public ProcessingOptions Apply(ProcessingOptions options) =>
        options with
        {
            Quantitative = quantitative(),
            Separately = separately(),
        };
}
