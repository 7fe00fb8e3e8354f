namespace FidNet.Spectra;

/// <summary>Planes as hosts hold them in an array: [FID, point, real or imaginary].</summary>
internal static class InterleavedFids
{
    /// <summary>The FIDs as a plane. Its other axis is transformed, and has a point for each FID.</summary>
    public static NmrData ToPlane(ReadOnlySpan<float> fids, NmrAxis time, bool direct = false)
    {
        if (fids.IsEmpty || fids.Length % time.Extent != 0)
        {
            throw InputException.Of(
                $"{fids.Length} values are not a whole number of FIDs of {time.Points} complex points. "
                    + $"Pass two values per point."
            );
        }

        var line = new NmrAxis(
            "X",
            AxisDomain.Frequency,
            fids.Length / time.Extent,
            sweepWidth: 1,
            observeFrequency: 1,
            carrier: 0
        );
        var plane = new NmrData(direct ? [time, line] : [line, time], new float[fids.Length]);
        var layout = new FidLayout(plane.Shape, TimeAxes: [direct ? 0 : 1], LineAxis: direct ? 1 : 0);
        layout.Write(plane.Store, new FidBlock(Plane: 0, First: 0, line.Points), fids.ToArray());
        return plane;
    }

    /// <summary>The inverse of <see cref="ToPlane"/>, for a plane with one time axis.</summary>
    public static float[] Of(NmrData plane)
    {
        var time = Array.FindIndex(plane.Shape, axis => axis.IsFid);
        var source = FidSource.Uniform(plane, [time], lineAxis: 1 - time);
        return source.Read(new FidBlock(Plane: 0, First: 0, source.Layout.Lines));
    }

    public static void RequireRoom(int length, long needed)
    {
        if (length != needed)
        {
            throw InputException.Of(
                $"The destination holds {length} values, and the result has {needed}. Pass one of that length."
            );
        }
    }
}
