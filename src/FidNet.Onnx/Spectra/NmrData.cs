namespace FidNet;

/// <summary>A data set of one to three axes, each in the time or the frequency domain.</summary>
public sealed class NmrData
{
    /// <summary>Wraps values without copying them.</summary>
    /// <param name="axes">The axes, fastest first. Of new axes, the first is the direct one.</param>
    /// <param name="values">Values in the order that <see cref="Values"/> describes.</param>
    /// <exception cref="InputException">The number of values does not fit the axes.</exception>
    public NmrData(IEnumerable<NmrAxis> axes, float[] values)
        : this([.. axes.Select((axis, i) => axis.Slot > 0 ? axis : axis with { Slot = i < 2 ? 2 - i : 3 })], new MemoryStore(values), null)
    {
        if (Shape.Length is < 1 or > 3 || Shape.DistinctBy(axis => axis.Slot).Count() != Shape.Length || values.Length != Count)
        {
            throw InputException.Of($"{values.Length} values do not fit axes of {string.Join(" × ", Shape.Select(axis => axis.Extent))}. Give one to three distinct axes, and count a complex point as two values.");
        }
    }

    internal NmrData(NmrAxis[] axes, ValueStore store, float[]? header) => (Shape, Store, Header) = (axes, store, header);

    /// <summary>The axes in storage order, fastest first.</summary>
    public IReadOnlyList<NmrAxis> Axes => Shape.AsReadOnly();

    /// <summary>
    /// The values in NMRPipe's order. A complex first axis stores a row's real values and then its imaginary ones;
    /// the other axes alternate real and imaginary rows or planes.
    /// </summary>
    public ReadOnlyMemory<float> Values => Store is MemoryStore memory ? memory.Values : Store.ReadAll(Count, Name);

    internal NmrAxis[] Shape { get; }

    internal ValueStore Store { get; }

    /// <summary>The header that it came with, so that words we do not know pass through.</summary>
    internal float[]? Header { get; }

    /// <summary>Whether <see cref="Header"/> still describes these axes and values.</summary>
    internal bool AsRead { get; init; }

    /// <summary>Whether the header says that the indirect axes have no quadrature pairs.</summary>
    internal string? UnsupportedMode { get; init; }

    /// <summary>What messages call it.</summary>
    internal string Name { get; init; } = "The data";

    internal long Count => CountOf(Shape);

    internal int DirectAxis => Array.FindIndex(Shape, axis => axis.IsDirect);

    /// <summary>The complex indirect axes still in the time domain, F1 first.</summary>
    internal int[] IndirectFids => [.. Enumerable.Range(0, Shape.Length).Where(i => Shape[i] is { IsFid: true, IsDirect: false }).OrderBy(i => Shape[i].Slot)];

    internal static long CountOf(NmrAxis[] axes) => axes.Aggregate(1L, (count, axis) => count * axis.Extent);

    /// <summary>Data made from this, in memory and zeroed unless a store is given.</summary>
    internal NmrData Derive(NmrAxis[] axes, ValueStore? store = null) =>
        new(axes, store ?? new MemoryStore(Limits.Allocate(CountOf(axes), "The result")), Header) { Name = Name, UnsupportedMode = UnsupportedMode };

    internal NmrAxis[] Replace(int index, NmrAxis axis) => [.. Shape.Select((old, i) => i == index ? axis : old)];

    internal void RequireFinite(ReadOnlySpan<float> values)
    {
        if (!System.Numerics.Tensors.TensorPrimitives.IsFiniteAll(values))
        {
            throw new InputException($"{Name} holds NaN or infinity. Find the processing step that made them, and convert the data again.");
        }
    }

    internal void RequireQuadrature()
    {
        if (UnsupportedMode is not null)
        {
            throw new InputException($"{Name} is in {UnsupportedMode} mode. FID-Net needs cosine and sine pairs: States, States-TPPI or converted echo-antiecho.");
        }
    }
}
