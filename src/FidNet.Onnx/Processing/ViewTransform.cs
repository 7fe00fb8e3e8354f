using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Processing;

/// <summary>
/// Turns FIDs of one or two time axes into real spectra, for plots and confidence maps. One instance per thread.
/// </summary>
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
        rowLength = axes[0].Extent;
        rowBins = spectra.Axes[fids.TimeAxes[0]].Points;
        Bins = spectra.Length;
        fid = new Lanes[fids.Length];
        rows = new Lanes[axes.Length > 1 ? rowBins * axes[1].Extent : 0];
    }

    public int Bins { get; }

    public static FidLayout Layout(FidLayout fids, Phase[] phases) =>
        fids with
        {
            Axes = fids.WithTimeAxes((axis, i) => AxisProcessing.ForViewing(axis, phases[i]).Result(axis)),
        };

    /// <summary>Transforms up to one FID per lane.</summary>
    public void Apply(ReadOnlySpan<float> fids, Span<Lanes> destination)
    {
        LaneCopy.Load(fids, fid.Length, fid);
        for (var row = 0; row < fid.Length / rowLength; row++)
        {
            transforms[0]
                .Apply(fid.AsSpan(row * rowLength), transforms.Length > 1 ? rows.AsSpan(row * rowBins) : destination);
        }

        for (var bin = 0; transforms.Length > 1 && bin < rowBins; bin++)
        {
            transforms[1].Apply(rows.AsSpan(bin), destination[bin..], rowBins);
        }
    }
}
