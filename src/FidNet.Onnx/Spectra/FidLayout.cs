using System.Runtime.CompilerServices;
using FidNet.Messages;

namespace FidNet.Spectra;

/// <summary>A run of neighbouring FIDs in one plane of a data set.</summary>
internal readonly record struct FidBlock(int Plane, int First, int Count);

/// <summary>
/// Sees a data set, in any axis order, as planes of interleaved FIDs that lie side by side along a line axis.
/// Of a complex line axis, only the real part is seen.
/// </summary>
/// <param name="Axes">The data set's axes.</param>
/// <param name="TimeAxes">The axes that make up a FID, fastest first.</param>
/// <param name="LineAxis">The axis that windows slide along.</param>
internal sealed record FidLayout(NmrAxis[] Axes, int[] TimeAxes, int LineAxis)
{
    // A block is about 2 MiB: enough windows for every thread, and little to lose when a run is stopped.
    private const int BlockValues = 1 << 19;
    private const int FewestBlockLines = 32;
    private const int MostBlockLines = 1024;

    // A 4D's FID is megabytes by itself, and a block of fewer lines has no more than these 256 MiB.
    private const int LargestBlock = 1 << 26;

    // Blocks start on a multiple of the widest vector and of every stride, so their size changes no result.
    private const int BlockAlignment = 16;

    // A call to the disk costs about as much as reading past this many values.
    private const int SkippedValues = 2048;
    private const int SlabValues = 1 << 14;

    // FIDs often lie a power of two apart, and more than this many at a time would evict each other from the cache.
    private const int BandFids = 8;

    // A thread is worth waking for this many values.
    private const int SharedValues = 1 << 17;

    // A uniform experiment may lose an increment or two. With more gaps than this share, it was never uniform.
    private const double MostLostShare = 0.1;

    /// <summary>Values in a FID.</summary>
    public int Length => TimeAxes.Aggregate(1, (length, axis) => length * Axes[axis].Extent);

    public NmrAxis[] FidAxes => Array.ConvertAll(TimeAxes, axis => Axes[axis]);

    public int Lines => Axes[LineAxis].Points;

    public int Planes => PlaneAxes.Aggregate(1, (planes, axis) => planes * Axes[axis].Extent);

    /// <summary>Whether a FID's values are the stored rows, in their order.</summary>
    public bool AreRows => LineAxis == 0 && TimeAxes.SequenceEqual(Enumerable.Range(1, Axes.Length - 1));

    private IEnumerable<int> PlaneAxes => Enumerable.Range(0, Axes.Length).Except([LineAxis, .. TimeAxes]);

    /// <summary>Blocks of a few megabytes, whatever the size of the data set.</summary>
    public FidBlock[] Blocks() => BlocksOfAbout(BlockValues);

    public FidBlock[] BlocksOfAbout(int values)
    {
        var most = Math.Clamp(values / Length, FewestBlockLines, MostBlockLines);
        var even = DivideUp(Lines, DivideUp(Lines, most));
        return Blocks(Math.Min(DivideUp(even, BlockAlignment) * BlockAlignment, Math.Max(1, LargestBlock / Length)));
    }

    /// <summary>Blocks of some number of lines.</summary>
    public FidBlock[] Blocks(int size)
    {
        var starts = Enumerable.Range(0, DivideUp(Lines, size)).Select(piece => piece * size);
        return
        [
            .. Enumerable
                .Range(0, Planes)
                .SelectMany(plane => starts.Select(first => new FidBlock(plane, first, Math.Min(size, Lines - first)))),
        ];
    }

    /// <summary>The axes with each time axis changed, given its place in a FID, and the line axis real.</summary>
    public NmrAxis[] WithTimeAxes(Func<NmrAxis, int, NmrAxis> change)
    {
        NmrAxis[] axes = [.. Axes];
        axes[LineAxis] = axes[LineAxis] with { IsComplex = false };
        foreach (var (place, axis) in TimeAxes.Index())
        {
            axes[axis] = change(axes[axis], place);
        }

        return axes;
    }

    public void Read(ValueStore store, FidBlock block, Span<float> destination) =>
        Move(store, block, destination, write: false);

    public void Write(ValueStore store, FidBlock block, Span<float> fids) => Move(store, block, fids, write: true);

    /// <summary>Which of a FID's values are other than zero anywhere in the data set, or in one plane.</summary>
    public bool[] UsedValues(ValueStore store, int? plane = null)
    {
        if (AreRows)
        {
            return UsedRows(store);
        }

        var blocks = Array.FindAll(Blocks(), block => block.Plane == (plane ?? block.Plane));
        var used = new bool[Length];
        var fids = Limits.Allocate((long)blocks[0].Count * used.Length, "A block of FIDs");
        foreach (var block in blocks.TakeWhile(_ => used.Contains(false)))
        {
            Read(store, block, fids);
            for (var start = 0; start < block.Count * used.Length; start += used.Length)
            {
                for (var i = 0; i < used.Length; i++)
                {
                    used[i] |= fids[start + i] != 0;
                }
            }
        }

        return used;
    }

    /// <summary>One time axis's points before any zeros at its end, as of a stopped run; and a warning of gaps in those.</summary>
    public (int Measured, Notice[] Gaps) MeasuredPoints(ValueStore store)
    {
        // A cosine without its sine is of no use.
        var axis = Axes[TimeAxes[0]];
        var used = UsedValues(store);
        var measured = (Array.LastIndexOf(used, true) + 1) / 2;
        var gaps = used.Chunk(2).Take(measured).Count(pair => !pair.Contains(true));
        var warning = NoticeKind.LooksNus.On(
            axis.Name,
            $"This is NUS: {gaps} of the {axis.Label} axis's {axis.Points} increments are zero, so this spectrum has "
                + $"artefacts. Use {Setting.Task.To("nus")} first, with {Setting.Schedule} and {Setting.Grid}."
        );
        return (measured < 2 ? axis.Points : measured, gaps > 1 + (MostLostShare * measured) ? [warning] : []);
    }

    public static Notice StoppedEarly(NmrAxis axis, int measured) =>
        NoticeKind.StoppedEarly.On(
            axis.Name,
            $"The {axis.Label} axis ends early or in zeros, as when a run is stopped. "
                + $"Only its first {measured} of {axis.Points} points are used."
        );

    private static int DivideUp(int count, int size) => (count + size - 1) / size;

    /// <summary>Where a value of a row with its real parts first lies once the parts alternate.</summary>
    private static int Interleaved(int stored, int length) =>
        stored < length / 2 ? 2 * stored : (2 * stored) - length + 1;

    private bool[] UsedRows(ValueStore store)
    {
        var used = new bool[Length];
        var rowLength = Axes[0].Extent;
        var slab = new float[Math.Max(1, SlabValues / rowLength) * rowLength];
        for (var first = 0; first < used.Length; first += slab.Length / rowLength)
        {
            var rows = Math.Min(slab.Length / rowLength, used.Length - first);
            store.Read((long)first * rowLength, slab.AsSpan(0, rows * rowLength));
            for (var row = 0; row < rows; row++)
            {
                used[first + row] = slab.AsSpan(row * rowLength, Lines).ContainsAnyExcept(0f);
            }
        }

        return used;
    }

    /// <summary>Moves a block a slab of stored rows at a time.</summary>
    private void Move(ValueStore store, FidBlock block, Span<float> fids, bool write)
    {
        var planes = StoredPlanes(block).ToArray();

        var together = Math.Max(1, SharedValues / Math.Max(1, block.Count * Length / planes.Length));
        Crew.For(
            DivideUp(planes.Length, together),
            source: [],
            fids,
            (share, _, all) => Move(store, block, planes.Skip(share * together).Take(together), all, write),
            most: store.IsReadInOrder ? 1 : int.MaxValue
        );
    }

    private void Move(
        ValueStore store,
        FidBlock block,
        IEnumerable<(long Plane, int Place)> planes,
        Span<float> fids,
        bool write
    )
    {
        var x = Walk(axis: 0, block);
        var y = Walk(axis: 1, block);
        var rowLength = Axes[0].Extent;
        var planeRows = Axes[1].Extent;
        var joinsRows = store is not MemoryStore && y.Step == 1 && rowLength - x.Count <= SkippedValues;
        var slabRows = joinsRows ? Math.Clamp(SlabValues / rowLength, 1, y.Count) : 1;
        var buffer = new float[((slabRows - 1) * rowLength) + x.Count];
        var split = TimeAxes.Contains(0) && Axes[0].IsComplex;
        foreach (var (plane, place) in planes)
        {
            for (var j = 0; j < y.Count; j += slabRows)
            {
                var rows = Math.Min(slabRows, y.Count - j);
                var slab = buffer.AsSpan(0, ((rows - 1) * rowLength) + x.Count);
                var offset = (((plane * planeRows) + y.First + (j * y.Step)) * rowLength) + x.First;
                if (!write || slab.Length > rows * x.Count)
                {
                    store.Read(offset, slab);
                }

                var band = split || x.Stride == 1 ? x.Count : BandFids;
                for (var first = 0; first < x.Count; first += band)
                {
                    for (var row = 0; row < rows; row++)
                    {
                        var start = place + ((j + row) * y.Stride) + (first * x.Stride);
                        var part = slab.Slice((row * rowLength) + first, Math.Min(band, x.Count - first));
                        MoveRow(part, fids[start..], x.Stride, split, write);
                    }
                }

                if (write)
                {
                    store.Write(offset, slab);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MoveRow(Span<float> row, Span<float> fids, int stride, bool split, bool write)
    {
        for (var i = 0; i < row.Length; i++)
        {
            ref var value = ref fids[(split ? Interleaved(i, row.Length) : i) * stride];
            if (write)
            {
                row[i] = value;
            }
            else
            {
                value = row[i];
            }
        }
    }

    /// <summary>The stored planes that a block covers, and where each starts in the block.</summary>
    private IEnumerable<(long Plane, int Place)> StoredPlanes(FidBlock block)
    {
        IEnumerable<(long Plane, int Place)> planes = [(0, 0)];
        for (var axis = Axes.Length - 1; axis >= 2; axis--)
        {
            var walk = Walk(axis, block);
            var extent = Axes[axis].Extent;
            planes = planes.SelectMany(outer =>
                Enumerable
                    .Range(0, walk.Count)
                    .Select(k =>
                        ((outer.Plane * extent) + walk.First + (k * walk.Step), outer.Place + (k * walk.Stride))
                    )
            );
        }

        return planes;
    }

    /// <summary>The stored indices that a block covers along an axis, and their stride in the block.</summary>
    private (int First, int Count, int Step, int Stride) Walk(int axis, FidBlock block)
    {
        if (axis == LineAxis)
        {
            var step = axis > 0 && Axes[axis].IsComplex ? 2 : 1;
            return (block.First * step, block.Count, step, Length);
        }

        int Faster(IEnumerable<int> axes) =>
            axes.TakeWhile(other => other != axis).Aggregate(1, (count, other) => count * Axes[other].Extent);
        return TimeAxes.Contains(axis)
            ? (First: 0, Axes[axis].Extent, Step: 1, Stride: Faster(TimeAxes))
            : (First: block.Plane / Faster(PlaneAxes) % Axes[axis].Extent, 1, Step: 1, Stride: 0);
    }
}
