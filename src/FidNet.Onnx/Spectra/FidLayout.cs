using System.Runtime.CompilerServices;

namespace FidNet;

/// <summary>A run of neighbouring FIDs in one plane of a data set.</summary>
internal readonly record struct FidBlock(int Plane, int First, int Count);

/// <summary>
/// Sees a data set, in any axis order, as planes of interleaved FIDs that lie side by side along a line axis.
/// Of a complex line axis, only the real part is seen.
/// </summary>
/// <param name="Axes">The data set's axes.</param>
/// <param name="TimeAxes">The one or two axes that make up a FID, fastest first.</param>
/// <param name="LineAxis">The axis that windows slide along.</param>
internal sealed record FidLayout(NmrAxis[] Axes, int[] TimeAxes, int LineAxis)
{
    /// <summary>Values in a FID.</summary>
    public int Length => TimeAxes.Aggregate(1, (length, axis) => length * Axes[axis].Extent);

    public NmrAxis[] FidAxes => Array.ConvertAll(TimeAxes, axis => Axes[axis]);

    public int Lines => Axes[LineAxis].Points;

    public int Planes => PlaneAxis < 0 ? 1 : Axes[PlaneAxis].Extent;

    private int PlaneAxis => Enumerable.Range(0, Axes.Length).FirstOrDefault(axis => axis != LineAxis && !TimeAxes.Contains(axis), -1);

    /// <summary>Blocks of a few megabytes, whatever the size of the data set.</summary>
    public FidBlock[] Blocks()
    {
        var most = Math.Clamp((1 << 19) / Length, 32, 1024);
        var pieces = (Lines + most - 1) / most;
        var size = (((Lines + pieces - 1) / pieces) + 15) / 16 * 16;
        return [.. Enumerable.Range(0, Planes).SelectMany(plane => Enumerable.Range(0, (Lines + size - 1) / size).Select(i => new FidBlock(plane, i * size, Math.Min(size, Lines - (i * size)))))];
    }

    public NmrAxis[] WithTimeAxes(Func<NmrAxis, int, NmrAxis> change) =>
        [.. Axes.Select((axis, i) => TimeAxes.Contains(i) ? change(axis, Array.IndexOf(TimeAxes, i)) : i == LineAxis ? axis with { IsComplex = false } : axis)];

    public void Read(ValueStore store, FidBlock block, Span<float> destination) => Move(store, block, destination, write: false);

    public void Write(ValueStore store, FidBlock block, Span<float> fids) => Move(store, block, fids, write: true);

    /// <summary>Which of a FID's values are other than zero anywhere in the data set.</summary>
    public bool[] UsedValues(ValueStore store)
    {
        var (blocks, used) = (Blocks(), new bool[Length]);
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

    /// <summary>The points of one time axis before any zeros at its end, such as a run that stopped early leaves.</summary>
    public int MeasuredPoints(ValueStore store, List<string> warnings)
    {
        var (axis, measured) = (Axes[TimeAxes[0]], (Array.LastIndexOf(UsedValues(store), true) / 2) + 1);
        if (measured < 2 || measured == axis.Points)
        {
            return axis.Points;
        }

        warnings.Add(Invariant($"The {axis.Label} axis ends in zeros, as when a run stops early. Only its first {measured} of {axis.Points} points are used."));
        return measured;
    }

    /// <summary>Moves a block one stored row at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(ValueStore store, FidBlock block, Span<float> fids, bool write)
    {
        var (x, y, z) = (Walk(0, block), Walk(1, block), Walk(2, block));
        var (rowLength, planeRows) = (Axes[0].Extent, Axes[1].Extent);
        var row = new float[x.Count];
        var split = TimeAxes.Contains(0) && Axes[0].IsComplex;
        for (var k = 0; k < z.Count; k++)
        {
            for (var j = 0; j < y.Count; j++)
            {
                var offset = (((((long)z.First + (k * z.Step)) * planeRows) + y.First + (j * y.Step)) * rowLength) + x.First;
                var start = (k * z.Stride) + (j * y.Stride);
                if (!write)
                {
                    store.Read(offset, row);
                }

                for (var i = 0; i < row.Length; i++)
                {
                    var interleaved = !split ? i : i < row.Length / 2 ? 2 * i : (2 * i) - row.Length + 1;
                    ref var value = ref fids[start + (interleaved * x.Stride)];
                    if (write)
                    {
                        row[i] = value;
                    }
                    else
                    {
                        value = row[i];
                    }
                }

                if (write)
                {
                    store.Write(offset, row);
                }
            }
        }
    }

    /// <summary>The stored indices that a block covers along an axis, and their stride in the block.</summary>
    private (int First, int Count, int Step, int Stride) Walk(int axis, FidBlock block)
    {
        if (axis == LineAxis)
        {
            var step = axis > 0 && Axes[axis].IsComplex ? 2 : 1;
            return (block.First * step, block.Count, step, Length);
        }

        return TimeAxes.Contains(axis)
            ? (0, Axes[axis].Extent, 1, axis == TimeAxes[0] ? 1 : Axes[TimeAxes[0]].Extent)
            : (axis == PlaneAxis ? block.Plane : 0, 1, 1, 0);
    }
}
