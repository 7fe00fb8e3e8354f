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

    /// <summary>The same data, whose results are kept here.</summary>
    internal NmrData Under(NmrData data) =>
        new(data.Shape, new Beside(data.Store, this), data.Provenance) { AsRead = data.AsRead };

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

    private sealed class Beside(ValueStore values, ScratchSpace space) : ValueStore
    {
        public override void Read(long offset, Span<float> destination) => values.Read(offset, destination);

        public override ValueStore CreateBeside(long count) => space.Create(count);
    }
}
