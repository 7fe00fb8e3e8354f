namespace FidNet.Cli.Flags;

/// <summary>--infile: a raw folder, a Sparky file, or NMRPipe data in a file, as planes or on standard input.</summary>
internal sealed class InputFlags(Verb verb, string description, AxisFlags? axes)
{
    private readonly Func<string> infile = verb.Infile(description);

    public string Path => infile();

    public Experiment Open(ExperimentOptions? options = null)
    {
        options = (options ?? new ExperimentOptions()) with { Axes = axes?.Overrides() ?? [] };
        if (Path != Output.Standard)
        {
            return Experiment.Open(Path, options);
        }

        using var stream = verb.Terminal.OpenInput();
        return Experiment.Open(stream, "Standard input", options);
    }
}
