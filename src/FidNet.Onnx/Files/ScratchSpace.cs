using FidNet.Files;
using FidNet.Spectra;

namespace FidNet;

/// <summary>Temporary files for results that need not fit in memory. Even a kill leaves none behind.</summary>
/// <param name="folder">Where they go: best on the disk that the result is written to.</param>
public sealed class ScratchSpace(string folder) : IDisposable
{
    private readonly List<ScratchStore> stores = [];

    /// <summary>Frees the files. Results that were kept in them can no longer be read.</summary>
    public void Dispose() => stores.ForEach(store => store.Dispose());

    internal ValueStore Create(long count)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                $"Cannot keep temporary files in '{folder}': there is no such folder. Name one that exists."
            );
        }

        var store = new ScratchStore(this, folder, count);
        stores.Add(store);
        return store;
    }
}
