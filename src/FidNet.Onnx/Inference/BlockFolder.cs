using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace FidNet;

/// <summary>
/// Finished blocks kept as files, so that shards can share a job and a stopped one can resume. A block's name holds a
/// digest of the input and the settings, so no other run's block is ever taken for it.
/// </summary>
internal sealed class BlockFolder
{
    private const int DigestBytes = 32;
    private readonly WindowJob job;
    private readonly string digest;

    public BlockFolder(string path, WindowJob job, string settings)
    {
        (Path, this.job) = (path, job);
        var (data, schedule) = (job.Source.Data, job.Source.Schedule);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(settings + typeof(BlockFolder).Module.ModuleVersionId));
        hash.AppendData(MemoryMarshal.AsBytes<int>([.. schedule.Sizes, .. schedule.Cells]));
        hash.AppendData(MemoryMarshal.AsBytes<float>(PipeHeader.For(data)));
        data.Store.Scan(0, data.Count, (_, values) => hash.AppendData(MemoryMarshal.AsBytes(values)));
        digest = Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
        Directory.CreateDirectory(path);
    }

    public string Path { get; }

    public int Missing => Enumerable.Range(0, job.Blocks.Length).Count(index => !Has(index));

    public bool Has(int index) => File.Exists(BlockPath(index));

    public void Save(int index, BlockResult result)
    {
        var (fids, spread) = job.Sizes(index);
        var bytes = MemoryMarshal.AsBytes<float>([result.Tallest, result.Stalled ? 1 : 0, .. result.Fids.AsSpan(0, fids), .. result.Spread.AsSpan(0, spread)]).ToArray();
        AtomicFile.Write(BlockPath(index), stream => stream.Write([.. SHA256.HashData(bytes), .. bytes]));
    }

    public BlockResult Load(int index)
    {
        var ((fids, spread), bytes) = (job.Sizes(index), File.ReadAllBytes(BlockPath(index)));
        if (bytes.Length != DigestBytes + (4 * (2 + fids + spread)) || !bytes.AsSpan().StartsWith(SHA256.HashData(bytes.AsSpan(DigestBytes))))
        {
            throw new InputException($"{BlockPath(index)} is damaged. Delete it, and run again with --resume.");
        }

        var values = MemoryMarshal.Cast<byte, float>(bytes.AsSpan(DigestBytes));
        return new(values.Slice(2, fids).ToArray(), values[(2 + fids)..].ToArray(), values[0], values[1] != 0);
    }

    /// <summary>The sole right to join the blocks, or null if some are missing or another shard has it. A kill releases it.</summary>
    public IDisposable? TryClaim()
    {
        try
        {
            var claim = Missing == 0 ? new FileStream(System.IO.Path.Combine(Path, digest + ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None) : null;
            if (Missing == 0)
            {
                return claim;
            }

            claim?.Dispose();
            return null;
        }
        catch (IOException error) when (error is DirectoryNotFoundException || File.Exists(System.IO.Path.Combine(Path, digest + ".lock")))
        {
            return null;
        }
    }

    /// <summary>Removes this run's files, and the folder if nothing else is in it.</summary>
    public void Delete()
    {
        try
        {
            Array.ForEach(Directory.GetFiles(Path, digest + "*"), File.Delete);
            Directory.Delete(Path);
        }
        catch (IOException)
        {
            // Another run's blocks are in the folder, or another shard removed it first.
        }
    }

    private string BlockPath(int index) => System.IO.Path.Combine(Path, Invariant($"{digest}-{index:D5}.block"));
}
