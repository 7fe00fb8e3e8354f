using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Numerics;
using FidNet.Processing;
using FidNet.Spectra;

namespace FidNet.Lab.Inspection;

/// <summary>
/// Spectra as real planes for drawing, with the direct axis across where they have it. A 3D gives its three
/// projections, and a series one, where each point is the tallest behind it.
/// </summary>
public static class Projection
{
    /// <summary>The spectrum of a run's input, zero-filled where it was not measured.</summary>
    public static NmrData[] Before(RunPlan plan) =>
        plan.IsMagnitude
            ? OfMagnitude(RealSampled.Refold(plan.Feed.Source.ToData(), plan.Input), plan)
            : Of(plan.Feed.Source, plan.View);

    public static NmrData[] After(RunPlan plan, FidResult result) =>
        plan.IsMagnitude
            ? OfMagnitude(result.Data, plan)
            : Of(FidSource.Uniform(result.Data, plan.Layout.TimeAxes, plan.Layout.LineAxis), plan.View);

    public static NmrData[] Of(NmrData spectrum)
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

        var planes = Planes(spectrum, spectrum.Shape);
        var width = spectrum.Shape[0].Points;
        var height = spectrum.Shape[1].Points;
        var row = new float[width];
        for (var index = 0; index < spectrum.Count / width; index++)
        {
            var (z, y) = Math.DivRem(index, height);
            spectrum.Store.Read((long)index * width, row);
            KeepTallest(planes[0].Buffer.AsSpan(y * width, width), row);
            KeepTallest(planes[1].Buffer.AsSpan(z * width, width), row);
            planes[2].Buffer[index] = TensorPrimitives.MaxMagnitude(row);
        }

        return Shown(planes);
    }

    private static NmrData[] OfMagnitude(NmrData fids, RunPlan plan) =>
        Of(new Finisher { Phases = [.. plan.View.Select(PhaseHint.Of)] }.Finish(fids));

    /// <summary>Made a block of FIDs at a time, with one FID in each lane.</summary>
    private static NmrData[] Of(FidSource source, Phase[] phases)
    {
        var layout = source.Layout;
        var transform = new ViewTransform(layout, phases);
        var axes = ViewTransform.Layout(layout, phases).Axes;
        int[] order = [layout.LineAxis, .. layout.TimeAxes];
        var planes = Planes(source.Data, [.. order.Union(Enumerable.Range(0, axes.Length)).Select(axis => axes[axis])]);
        var height = axes[layout.TimeAxes[0]].Points;
        var spectrum = new Lanes[transform.Bins];
        var behind = new Lanes[planes[2].Count];
        foreach (var block in layout.Blocks())
        {
            var fids = source.Read(block);
            for (var first = 0; first < block.Count; first += Lanes.Count)
            {
                transform.Apply(fids.AsSpan(first * layout.Length), spectrum);
                var lines = Math.Min(Lanes.Count, block.Count - first);
                var front = new Lanes[height];
                for (var row = 0; row < spectrum.Length / height; row++)
                {
                    var values = spectrum.AsSpan(row * height, height);
                    var depth = row + block.Plane;
                    KeepTallest(LaneCopy.Floats(front), LaneCopy.Floats(values));
                    KeepTallest(LaneCopy.Floats(behind.AsSpan(depth * height, height)), LaneCopy.Floats(values));
                    Keep(planes[1], depth, block.First + first, Tallest(values), lines);
                }

                for (var y = 0; y < height; y++)
                {
                    Keep(planes[0], y, block.First + first, front[y], lines);
                }
            }
        }

        for (var i = 0; i < behind.Length; i++)
        {
            planes[2].Buffer[i] = TensorPrimitives.MaxMagnitude(LaneCopy.Floats(behind.AsSpan(i, 1)));
        }

        return Shown(planes);
    }

    /// <summary>Empty planes over the first and second axes, the first and third, and the second and third.</summary>
    private static NmrData[] Planes(NmrData source, NmrAxis[] axes)
    {
        var third =
            axes.Length > 2
                ? axes[2] with
                {
                    Points = axes[2].Extent,
                    IsComplex = false,
                }
                : NmrAxis.Series(planes: 1, position: 2);
        return [source.Derive([axes[0], axes[1]]), source.Derive([axes[0], third]), source.Derive([axes[1], third])];
    }

    private static NmrData[] Shown(NmrData[] planes)
    {
        var spectra = planes
            .Where(plane => plane.Shape.All(axis => axis is { Domain: AxisDomain.Frequency, Points: > 1 }))
            .DefaultIfEmpty(planes[0]);
        return [.. spectra.Select(plane => plane.Shape[1].IsDirect ? AxisMap.Transpose(plane) : plane)];
    }

    private static void KeepTallest(Span<float> tallest, ReadOnlySpan<float> values) =>
        TensorPrimitives.MaxMagnitude(tallest, values, tallest);

    private static void Keep(NmrData plane, int row, int first, Lanes values, int count) =>
        KeepTallest(
            plane.Buffer.AsSpan((row * plane.Shape[0].Points) + first, count),
            LaneCopy.Floats(new(ref values))[..count]
        );

    private static Lanes Tallest(ReadOnlySpan<Lanes> values)
    {
        var tallest = Lanes.Zero;
        foreach (var value in values)
        {
            tallest = Vector.MaxMagnitude(tallest, value);
        }

        return tallest;
    }
}
