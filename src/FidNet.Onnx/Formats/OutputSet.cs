namespace FidNet;

/// <summary>The files of one result. None takes its name until all are whole.</summary>
internal sealed class OutputSet : IDisposable
{
    private readonly List<AtomicFile> files = [];

    public void Add(string path, Action<Stream> write)
    {
        var file = new AtomicFile(path);
        files.Add(file);
        write(file.Stream);
        file.Close();
    }

    public void Commit() => files.ForEach(file => file.Commit());

    public void Dispose() => files.ForEach(file => file.Dispose());
}
