namespace FidNet;

/// <summary>An input's FIDs laid out on the grid of the output, with zeros where nothing was measured.</summary>
internal sealed class FidSource
{
    private readonly FidLayout stored;
    private readonly (int From, int To, float Weight)[]? placements;
    private float[] buffer = [];

    /// <summary>Without placements, the input's FIDs are taken as they are.</summary>
    public FidSource(NmrData data, FidLayout stored, SamplingSchedule schedule, (int From, int To, float Weight)[]? placements = null)
    {
        (Data, this.stored, Schedule, this.placements) = (data, stored, schedule, placements);
        Layout = stored with { Axes = stored.WithTimeAxes((axis, i) => axis.AsFid(schedule.Sizes[i])) };
    }

    public NmrData Data { get; }

    /// <summary>The points that hold a measurement.</summary>
    public SamplingSchedule Schedule { get; }

    /// <summary>The output's layout.</summary>
    public FidLayout Layout { get; }

    public static FidSource Uniform(NmrData data, int[] timeAxes, int lineAxis) =>
        new(data, new(data.Shape, timeAxes, lineAxis), SamplingSchedule.Full(SamplingSchedule.CheckGrid([.. timeAxes.Select(axis => data.Shape[axis].Points)])));

    /// <summary>Interleaved FIDs, [FID, point, real or imaginary], as a plane with the given axes.</summary>
    public static NmrData FromFids(ReadOnlySpan<float> fids, NmrAxis time, bool direct = false, NmrAxis? line = null)
    {
        if (fids.IsEmpty || fids.Length % time.Extent != 0)
        {
            throw InputException.Of($"{fids.Length} values are not a whole number of FIDs of {time.Points} complex points. Pass two values per point.");
        }

        line ??= new("X", AxisDomain.Frequency, fids.Length / time.Extent, 1, 1, 0);
        var data = new NmrData(direct ? [time, line] : [line, time], new float[fids.Length]);
        new FidLayout(data.Shape, [direct ? 0 : 1], direct ? 1 : 0).Write(data.Store, new(0, 0, line.Points), fids.ToArray());
        return data;
    }

    /// <summary>The inverse of <see cref="FromFids"/>, for a plane with one time axis.</summary>
    public static float[] ToFids(NmrData plane)
    {
        var time = Array.FindIndex(plane.Shape, axis => axis.IsFid);
        var source = Uniform(plane, [time], 1 - time);
        return source.Read(new(0, 0, source.Layout.Lines));
    }

    public static void RequireRoom(int length, long needed)
    {
        if (length != needed)
        {
            throw InputException.Of($"The destination holds {length} values, and the result has {needed}. Pass one of that length.");
        }
    }

    /// <summary>All the FIDs, in the output's layout.</summary>
    public NmrData ToData()
    {
        var data = Data.Derive(Layout.Axes);
        Array.ForEach(Layout.Blocks(), block => Layout.Write(data.Store, block, Read(block)));
        return data;
    }

    public float[] Read(FidBlock block)
    {
        var fids = Limits.Allocate((long)block.Count * Layout.Length, Data.Name);
        Read(block, fids);
        return fids;
    }

    /// <summary>Reads a block that may reach past either end of its plane, where FIDs are zero.</summary>
    public void Read(FidBlock block, Span<float> destination)
    {
        var (length, storedLength, first) = (Layout.Length, stored.Length, Math.Max(block.First, 0));
        var inside = block with { First = first, Count = Math.Min(block.First + block.Count, Layout.Lines) - first };
        destination[..(block.Count * length)].Clear();
        var fids = destination.Slice((first - block.First) * length, inside.Count * length);
        if (placements is null)
        {
            stored.Read(Data.Store, inside, fids);
        }
        else
        {
            buffer = buffer.Length < inside.Count * storedLength ? new float[inside.Count * storedLength] : buffer;
            stored.Read(Data.Store, inside, buffer);
            for (var line = 0; line < inside.Count; line++)
            {
                foreach (var (from, to, weight) in placements)
                {
                    fids[(line * length) + to] += weight * buffer[(line * storedLength) + from];
                }
            }
        }

        Data.RequireFinite(fids);
    }
}
