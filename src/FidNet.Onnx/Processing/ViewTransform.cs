namespace FidNet;

/// <summary>Turns FIDs of one or two time axes into real spectra, for plots and confidence maps. One instance per thread.</summary>
internal sealed class ViewTransform
{
    private readonly AxisTransform[] transforms;
    private readonly Lanes[] fid;
    private readonly Lanes[] rows;
    private readonly int rowLength;
    private readonly int rowBins;

    public ViewTransform(FidLayout fids, Phase[] phases)
    {
        var axes = fids.FidAxes;
        transforms = [.. axes.Select((axis, i) => new AxisTransform(axis, AxisProcessing.ForViewing(axis, phases[i])))];
        var spectra = Layout(fids, phases);
        (rowLength, rowBins, Bins) = (axes[0].Extent, spectra.Axes[fids.TimeAxes[0]].Points, spectra.Length);
        (fid, rows) = (new Lanes[fids.Length], new Lanes[axes.Length > 1 ? rowBins * axes[1].Extent : 0]);
    }

    public int Bins { get; }

    public static FidLayout Layout(FidLayout fids, Phase[] phases) =>
        fids with { Axes = fids.WithTimeAxes((axis, i) => AxisProcessing.ForViewing(axis, phases[i]).Result(axis)) };

    /// <summary>Transforms up to one FID per lane.</summary>
    public void Apply(ReadOnlySpan<float> fids, Span<Lanes> destination)
    {
        LaneCopy.Load(fids, fid.Length, fid);
        for (var row = 0; row < fid.Length / rowLength; row++)
        {
            transforms[0].Apply(fid.AsSpan(row * rowLength), transforms.Length > 1 ? rows.AsSpan(row * rowBins) : destination);
        }

        for (var bin = 0; transforms.Length > 1 && bin < rowBins; bin++)
        {
            transforms[1].Apply(rows.AsSpan(bin), destination[bin..], rowBins);
        }
    }

    /// <summary>The spectrum over the line axis and the first time axis. Of a 3D, each point is the tallest behind it.</summary>
    public static NmrData Project(FidSource source, Phase[] phases)
    {
        var (layout, transform) = (source.Layout, new ViewTransform(source.Layout, phases));
        var axes = Layout(layout, phases).Axes;
        var (line, time) = (axes[layout.LineAxis], axes[layout.TimeAxes[0]]);
        var (length, spectrum, values) = (layout.Length, new Lanes[transform.Bins], Limits.Allocate((long)line.Points * time.Points, "The plot"));
        var (lineStride, binStride) = time.IsDirect ? (time.Points, 1) : (1, line.Points);
        foreach (var block in layout.Blocks())
        {
            var fids = source.Read(block);
            for (var first = 0; first < block.Count; first += Lanes.Count)
            {
                transform.Apply(fids.AsSpan(first * length), spectrum);
                for (var bin = 0; bin < spectrum.Length; bin++)
                {
                    for (var lane = 0; lane < Math.Min(Lanes.Count, block.Count - first); lane++)
                    {
                        ref var value = ref values[((block.First + first + lane) * lineStride) + (bin % time.Points * binStride)];
                        value = MathF.MaxMagnitude(value, spectrum[bin][lane]);
                    }
                }
            }
        }

        return new(time.IsDirect ? [time, line] : [line, time], values);
    }
}
