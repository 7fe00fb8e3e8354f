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
    public NmrData Pipe => pipe ?? throw new InputException("This command does not take a Bruker folder as it is. Prepare it first, with `fidnet process --keep direct` or NMRPipe.");

    /// <summary>The data in memory. A Bruker folder gives plain FIDs, without the digital filter.</summary>
    public NmrData Load(List<string> warnings, SamplingSchedule? schedule = null)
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
        var (rows, measured) = (data.Shape[1], (data.Values.Span.LastIndexOfAnyExcept(0f) / data.Shape[0].Extent + 1) / 2);
        if (schedule is null && measured > 1 && measured < rows.Points)
        {
            warnings.Add($"The run stopped early: {measured} of {rows.Points} increments were measured, and only those are used.");
            data = AxisMap.Cut(data, 1, 0, rows.AsFid(measured));
        }

        return Bruker.Delay > 0 ? FidFilters.RemoveGroupDelay(data, Bruker.Delay) : data;
    }

    public void Dispose() => files?.Dispose();
}
