namespace FidNet.Cli.Flags;

/// <summary>--infile: a raw folder, a Sparky file, or NMRPipe data in a file, as planes or on standard input.</summary>
internal sealed class InputFlags(Verb verb, string description, AxisFlags? axes, bool takesSeries = false)
{
    private readonly Func<string[]> infiles = verb.Infiles(
        description + (takesSeries ? " Several 2D inputs of one shape make a series." : ""),
        takesSeries
    );

    public string Path => infiles()[0];

    public Experiment Open(ExperimentOptions? options = null)
    {
        options = (options ?? new ExperimentOptions()) with { Axes = axes?.Overrides() ?? [] };
        if (infiles() is not [Output.Standard])
        {
            return Experiment.OpenSeries(infiles(), options);
        }

        using var stream = verb.Terminal.OpenInput();
        return Experiment.Open(stream, "Standard input", options);
    }
}
