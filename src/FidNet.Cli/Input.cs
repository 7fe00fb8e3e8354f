namespace FidNet.Cli;

/// <summary>What --infile names: NMRPipe data in a file, as planes or on standard input; or a Bruker folder.</summary>
internal sealed class Input : IDisposable
{
    private readonly PipeFiles? files;
    private readonly NmrData? pipe;

    public Input(string path, Terminal terminal)
    {
        if (path == "-")
        {
            using var stream = terminal.OpenInput();
            pipe = NmrPipe.Read(stream, "Standard input");
        }
        else if (Directory.Exists(path))
        {
            Bruker = new(path);
        }
        else
        {
            files = new(path);
            pipe = files.Data;
        }
    }

    public BrukerFolder? Bruker { get; }

    /// <summary>The files that must not be overwritten.</summary>
    public string[] Paths => Bruker?.Inputs ?? files?.Paths ?? [];

    /// <summary>NMRPipe data, read from the disk as it is needed.</summary>
    public NmrData Pipe => pipe ?? throw new InputException("This command does not take a Bruker folder as it is. Prepare it first: `fidnet process --keep direct` for decoupling, or `--keep indirect` for evaluate.");

    /// <summary>The data in memory. A Bruker folder gives plain FIDs, without the digital filter.</summary>
    public NmrData Load(SamplingSchedule? schedule = null)
    {
        if (Bruker is null)
        {
            return files?.Load() ?? Pipe;
        }

        if (Bruker.Grid is not null && schedule is null)
        {
            throw new InputException($"{Path.GetDirectoryName(Paths[0])} was sampled non-uniformly. Use `fidnet reconstruct` on it first.");
        }

        var data = Bruker.Read(schedule);
        return Bruker.Delay > 0 ? FidFilters.RemoveGroupDelay(data, Bruker.Delay) : data;
    }

    public void Dispose() => files?.Dispose();
}
