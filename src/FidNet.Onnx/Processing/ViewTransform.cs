using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Processing;

/// <summary>Turns FIDs into real spectra, for plots and confidence maps. One instance per thread.</summary>
internal sealed class ViewTransform
{
    private readonly AxisTransform[] transforms;
    private readonly Lanes[] fid;
    private readonly AxisPasses passes;

    public ViewTransform(FidLayout fids, Phase[] phases)
    {
        var axes = fids.FidAxes;
        transforms = [.. axes.Select((axis, i) => new AxisTransform(axis, AxisProcessing.ForViewing(axis, phases[i])))];
        var spectra = Layout(fids, phases);
        Bins = spectra.Length;
        fid = new Lanes[fids.Length];
        passes = new AxisPasses(
            Array.ConvertAll(axes, axis => axis.Extent),
            Array.ConvertAll(spectra.FidAxes, axis => axis.Points)
        );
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
        passes.Apply(fid, destination, (axis, from, to, stride) => transforms[axis].Apply(from, to, stride));
    }
}
