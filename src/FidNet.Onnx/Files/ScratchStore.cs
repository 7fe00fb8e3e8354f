using System.Runtime.InteropServices;
using FidNet.Spectra;

namespace FidNet.Files;

/// <summary>
/// Values in a temporary file, for results that need not fit in memory. Even a kill leaves nothing behind.
/// </summary>
internal sealed class ScratchStore : ValueStore, IDisposable
{
    private readonly ScratchSpace space;
    private readonly FileStream file;

    public ScratchStore(ScratchSpace space, string folder, long count)
    {
        this.space = space;
        var path = Path.Combine(folder, AtomicFile.TemporaryName());
        file = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.Delete,
            bufferSize: 0,
            OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None
        );
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        file.SetLength(4 * count);
    }

    public override void Read(long offset, Span<float> destination)
    {
        file.Position = 4 * offset;
        file.ReadExactly(MemoryMarshal.AsBytes(destination));
    }

    public override void Write(long offset, ReadOnlySpan<float> values) =>
        RandomAccess.Write(file.SafeFileHandle, MemoryMarshal.AsBytes(values), 4 * offset);

    public override ValueStore CreateBeside(long count) => space.Create(count);

    public override void Release() => Dispose();

    public void Dispose() => file.Dispose();
}
