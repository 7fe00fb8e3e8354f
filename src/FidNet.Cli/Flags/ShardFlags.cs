namespace FidNet.Cli.Flags;

/// <summary>--shard and --resume.</summary>
internal sealed class ShardFlags(Verb verb)
{
    private readonly Func<string?> shard = verb.Optional<string>(
        "--shard",
        "I/N: do the I-th of N shares, counted from 1. The last to finish writes the output."
    );
    private readonly Func<bool> resume = verb.Optional<bool>(
        "--resume",
        "Keep finished planes in OUTFILE.parts, and skip any that are there."
    );

    /// <summary>This process's share, or null if the run is neither shared nor resumable.</summary>
    public Shard? Open(RunPlan plan, string outfile)
    {
        if (shard() is null && !resume())
        {
            return null;
        }

        var folder = Output.Beside(outfile, name => name + ".parts")
            ?? throw new InputException(
                "--shard and --resume keep their work beside the output. Name a file with --outfile."
            );
        var (index, count) = shard()?.Split('/') switch
        {
            null => (1, 1),
            [var a, var b] when int.TryParse(a, out var i) && int.TryParse(b, out var n) && i >= 1 && i <= n => (i, n),
            _ => throw new InputException($"--shard is '{shard()}'. Give I/N with I from 1 to N, such as 2/8."),
        };
        return new Shard(plan, folder, index, count, resume());
    }
}
