namespace FidNet.Files;

/// <summary>
/// A file that takes its name only once it is whole, so a crash or a full disk spares any earlier one.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly string temporary;

    public AtomicFile(string path)
    {
        // Renaming over a link would cut it, so write to where it leads.
        var file = new FileInfo(path);
        this.path = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        var folder = Path.GetDirectoryName(this.path);
        if (Directory.Exists(this.path) || !Directory.Exists(folder))
        {
            var fault = Directory.Exists(this.path) ? "it is a folder" : "its folder does not exist";
            throw new InputException($"Cannot write {path}: {fault}. Name a file in an existing folder.");
        }

        if (
            this.path.StartsWith("/dev/", StringComparison.Ordinal)
            && !this.path.StartsWith("/dev/shm/", StringComparison.Ordinal)
        )
        {
            throw new InputException($"Cannot write {path}: it is a device. Name a file, or - for standard output.");
        }

        temporary = Path.Combine(folder, $".fidnet-{Guid.NewGuid():N}.tmp");
        try
        {
            Stream = new FileStream(
                temporary,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"Cannot write {path}: permission is denied. Choose another folder.", error);
        }
    }

    public FileStream Stream { get; }

    public static void RequireWritable(string path) => new AtomicFile(path).Dispose();

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Flushes to the disk and frees the handle, ready for <see cref="Commit"/>.</summary>
    public void Close()
    {
        if (Stream.CanWrite)
        {
            Stream.Flush(flushToDisk: true);
            Stream.Dispose();
        }
    }

    public void Commit()
    {
        Close();
        File.Move(temporary, path, overwrite: true);
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(temporary);
    }
}
