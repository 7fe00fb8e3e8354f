using System.Numerics.Tensors;
using FidNet.Processing;
using FidNet.Spectra;

namespace FidNet.Lab.Inspection;

/// <summary>
/// Spectra as real planes with the direct axis across, for drawing. Of a 3D, each point is the tallest behind it.
/// </summary>
public static class Projection
{
    /// <summary>The spectrum of a run's input, zero-filled where it was not measured.</summary>
    public static NmrData Before(RunPlan plan) => Of(plan.Feed.Source, plan.View);

    public static NmrData After(RunPlan plan, FidResult result) =>
        Of(FidSource.Uniform(result.Data, plan.Layout.TimeAxes, plan.Layout.LineAxis), plan.View);

    public static NmrData Of(NmrData spectrum)
    {
        if (spectrum.Shape.Length < 2 || spectrum.Shape.Take(2).Any(axis => axis.Points < 2))
        {
            throw new InputException(
                $"{spectrum.Name} is not at least 2D, so it has no contours. Pass a plane or a 3D data set."
            );
        }

        foreach (var axis in spectrum.AxesWhere(axis => axis.IsComplex))
        {
            spectrum = AxisMap.Cut(spectrum, axis, first: 0, spectrum.Shape[axis] with { IsComplex = false });
        }

        var plane = spectrum.Derive(spectrum.Shape[..2]);
        var values = spectrum.Values.Span;
        for (var start = 0; start < values.Length; start += plane.Buffer.Length)
        {
            TensorPrimitives.MaxMagnitude(plane.Buffer, values.Slice(start, plane.Buffer.Length), plane.Buffer);
        }

        return plane.Shape[1].IsDirect ? AxisMap.Transpose(plane) : plane;
    }

    /// <summary>The spectrum over the line axis and the first time axis, made a block at a time.</summary>
    private static NmrData Of(FidSource source, Phase[] phases)
    {
        var layout = source.Layout;
        var transform = new ViewTransform(layout, phases);
        var axes = ViewTransform.Layout(layout, phases).Axes;
        var line = axes[layout.LineAxis];
        var time = axes[layout.TimeAxes[0]];
        var spectrum = new Lanes[transform.Bins];
        var plane = source.Data.Derive([time, line]);
        foreach (var block in layout.Blocks())
        {
            var fids = source.Read(block);
            for (var first = 0; first < block.Count; first += Lanes.Count)
            {
                transform.Apply(fids.AsSpan(first * layout.Length), spectrum);
                for (var lane = 0; lane < Math.Min(Lanes.Count, block.Count - first); lane++)
                {
                    KeepTallest(
                        spectrum,
                        lane,
                        plane.Buffer.AsSpan((block.First + first + lane) * time.Points, time.Points)
                    );
                }
            }
        }

        return Of(plane);
    }

    private static void KeepTallest(Lanes[] spectrum, int lane, Span<float> row)
    {
        for (var bin = 0; bin < spectrum.Length; bin++)
        {
            row[bin % row.Length] = MathF.MaxMagnitude(row[bin % row.Length], spectrum[bin][lane]);
        }
    }
}
