using System.Text;
using FidNet.Lab.Inspection;

namespace FidNet.Cli;

/// <summary>A command's files and its standard output. A path that is null is skipped.</summary>
internal sealed class Output : IDisposable
{
    /// <summary>The name of standard input or output.</summary>
    public const string Standard = "-";

    private readonly OutputFiles files;
    private readonly Terminal terminal;
    private readonly List<string> written = [];
    private Action<Stream>? piped;

    /// <summary>Checks, before the work starts, that the planned files can be written and replace no input.</summary>
    public Output(Terminal terminal, IEnumerable<string?> inputs, params string?[] planned)
    {
        if (planned.Count(path => path == Standard) > 1)
        {
            throw new InputException("Only one output can go to standard output. Name a file for the others.");
        }

        this.terminal = terminal;
        files = new OutputFiles(inputs.OfType<string>().Where(File.Exists));
        files.Check(planned.OfType<string>().Where(path => path != Standard));
    }

    /// <summary>The name of a file that goes beside an output, or null if the output is a pipe.</summary>
    public static string? Beside(string outfile, Func<string, string> name) =>
        IsStream(outfile)
            ? null
            : Path.Combine(
                Path.GetDirectoryName(outfile) ?? "",
                name(Names.WithoutPlaneNumber(Path.GetFileName(outfile)))
            );

    /// <summary>Room for a result that need not fit in memory, on the disk that it is bound for.</summary>
    public static ScratchSpace ScratchBeside(string outfile) =>
        new(IsStream(outfile) ? Path.GetTempPath() : Path.GetDirectoryName(Path.GetFullPath(outfile))!);

    public void Add(string? path, NmrData data) =>
        Add(path, stream => NmrPipe.Write(stream, data), file => files.Add(file, data));

    public void Add(string? path, string text) => Add(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Add(string? path, Action<Stream> write) => Add(path, write, file => files.Add(file, write));

    /// <summary>The name of the file for a series' delays, or null if there are none or no place for them.</summary>
    public static string? DelaysBeside(string outfile, Experiment experiment) =>
        experiment.SeriesValues.Count > 0 ? Beside(outfile, name => name + ".delays") : null;

    public void AddDelays(string? path, IEnumerable<double> delays) =>
        Add(path, string.Concat(delays.Select(value => $"{value:G10}\n")));

    public void AddReport(string? path, NmrData result) =>
        Add(path, stream => stream.Write(Encoding.UTF8.GetBytes(RunReport.Of(result))));

    public void Commit()
    {
        terminal.Cancellation.ThrowIfCancellationRequested();
        if (piped is not null)
        {
            using var stream = terminal.OpenOutput();
            piped(stream);
        }

        files.Commit();
        if (written.Count > 0)
        {
            terminal.Note($"Wrote {string.Join(", ", written)}");
        }
    }

    public void Dispose() => files.Dispose();

    private static bool IsStream(string path) => path == Standard || Names.IsPipe(path);

    private void Add(string? path, Action<Stream> toPipe, Action<string> toFile)
    {
        terminal.Cancellation.ThrowIfCancellationRequested();
        if (path == Standard)
        {
            piped = toPipe;
        }
        else if (path is not null)
        {
            toFile(path);
            written.Add(path);
        }
    }
}
