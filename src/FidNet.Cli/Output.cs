using System.Text;

namespace FidNet.Cli;

/// <summary>A command's files. They are checked before the work starts, and take their names together when it ends.</summary>
internal sealed class Output : IDisposable
{
    private readonly OutputSet files = new();
    private readonly Terminal terminal;
    private readonly string[] inputs;
    private readonly List<string> written = [];
    private Action<Stream>? piped;

    /// <param name="terminal">Where <c>-</c> leads.</param>
    /// <param name="inputs">Files that were read; nulls are skipped.</param>
    /// <param name="planned">Files that will be written; nulls are skipped.</param>
    public Output(Terminal terminal, IEnumerable<string?> inputs, params string?[] planned)
    {
        (this.terminal, this.inputs) = (terminal, [.. inputs.OfType<string>().Where(File.Exists)]);
        if (planned.Count(path => path == "-") > 1)
        {
            throw new InputException("Only one output can go to standard output. Name a file for the others.");
        }

        string[] paths = [.. planned.OfType<string>().Where(path => path != "-").Select(path => PipeFiles.IsPattern(path) ? PipeFiles.PlanePath(path, 0) : path)];
        FileIdentity.RequireDistinct(this.inputs, paths);
        Array.ForEach(paths, path => new AtomicFile(path).Dispose());
    }

    /// <summary>The name of a file that goes beside an output, or null if the output is a pipe.</summary>
    public static string? Beside(string outfile, Func<string, string> name) => outfile == "-" ? null
        : Path.Combine(Path.GetDirectoryName(outfile) ?? "", name(PipeFiles.WithoutPattern(Path.GetFileName(outfile))));

    public void Add(string? path, NmrData data)
    {
        if (path is null or "-" || !PipeFiles.IsPattern(path))
        {
            Add(path, stream => NmrPipe.Write(stream, data));
            return;
        }

        FileIdentity.RequireDistinct(inputs, Enumerable.Range(0, data.Shape[^1].Extent).Select(plane => PipeFiles.PlanePath(path, plane)));
        NmrPipe.Stage(files, path, data);
        written.Add(path);
    }

    public void Add(string? path, string text) => Add(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Add(string? path, Action<Stream> write)
    {
        terminal.Cancellation.ThrowIfCancellationRequested();
        if (path == "-")
        {
            piped = write;
        }
        else if (path is not null)
        {
            files.Add(path, write);
            written.Add(path);
        }
    }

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
}
