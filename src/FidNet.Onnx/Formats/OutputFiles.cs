using FidNet.Files;
using FidNet.Formats.NmrPipe;
using FidNet.Formats.Sparky;

namespace FidNet;

/// <summary>The files of one result. None takes its name until all are whole, and none replaces an input.</summary>
/// <param name="inputs">The files that were read, such as an experiment's.</param>
public sealed class OutputFiles(IEnumerable<string> inputs) : IDisposable
{
    private readonly FileIdentity identity = new(inputs);
    private readonly List<AtomicFile> files = [];

    /// <summary>Makes sure, before any work is done, that these files could be written.</summary>
    /// <exception cref="InputException">
    /// One is an input, is named twice, or lies where nothing can be written.
    /// </exception>
    public void Check(params IEnumerable<string> paths)
    {
        string[] firstFiles =
        [
            .. paths.Select(path => PlanePattern.Matches(path) ? PlanePattern.PathOf(path, plane: 0) : path),
        ];
        identity.RequireDistinct(firstFiles);
        foreach (var path in firstFiles)
        {
            AtomicFile.RequireWritable(path);
        }
    }

    /// <summary>
    /// Adds a Sparky file if the name ends in <c>.ucsf</c>. Otherwise adds NMRPipe data: a file, or planes if the name
    /// holds a pattern such as <c>%03d</c>.
    /// </summary>
    /// <exception cref="InputException">The file is an input, or cannot be written.</exception>
    public void Add(string path, NmrData data)
    {
        if (UcsfWriter.IsFor(path))
        {
            UcsfWriter.RequireFinished(path, data.Axes);
            Add(path, stream => UcsfWriter.Write(stream, data));
            return;
        }

        foreach (var (file, write) in PipeWriter.Files(path, data))
        {
            Add(file, write);
        }
    }

    /// <summary>Adds any other file.</summary>
    /// <exception cref="InputException">The file is an input, or cannot be written.</exception>
    public void Add(string path, Action<Stream> write)
    {
        identity.RequireDistinct([path]);
        var file = new AtomicFile(path);
        files.Add(file);
        write(file.Stream);
        file.Close();
    }

    /// <summary>Gives every file its name.</summary>
    public void Commit() => files.ForEach(file => file.Commit());

    /// <summary>Removes whatever was not committed.</summary>
    public void Dispose() => files.ForEach(file => file.Dispose());
}
