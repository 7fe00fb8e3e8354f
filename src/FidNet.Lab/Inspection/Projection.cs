using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Models;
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
    // Each block of a result on a disk is a pass over its whole file, so they are large: 16 MiB.
    private const int BlockValues = 1 << 22;

    /// <summary>The spectrum of a run's input, zero-filled where it was not measured.</summary>
    public static NmrData[] Before(RunPlan plan) =>
        plan.IsMagnitude
            ? OfMagnitude(RealSampled.Refold(plan.Feed.Source.ToData(), plan.Input), plan)
            : Array.ConvertAll(Of(plan.Feed.Source, plan.View, bounded: null), view => view.Plane);

    public static ResultView[] After(RunPlan plan, FidResult result) =>
        plan.IsMagnitude
            ? Array.ConvertAll(OfMagnitude(result.Data, plan), plane => new ResultView(plane))
            : Of(
                FidSource.Uniform(result.Data, plan.Layout.TimeAxes, plan.Layout.LineAxis),
                plan.View,
                plan.HasErrorBounds ? result : null
            );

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
            Shadows.KeepTallest(planes[0].Buffer.AsSpan(y * width, width), row);
            Shadows.KeepTallest(planes[1].Buffer.AsSpan(z * width, width), row);
            planes[2].Buffer[index] = TensorPrimitives.MaxMagnitude(row);
        }

        return Shown(planes);
    }

    /// <summary>Where a list's peaks lie on one of its spectrum's projections, in ppm.</summary>
    public static IEnumerable<(double X, double Y, bool IsSure)> Of(PeakList list, NmrData plane)
    {
        var places = Array.ConvertAll(plane.Shape, shown =>
            list.Axes.Select(axis => axis.Slot).ToList().IndexOf(shown.Slot)
        );
        return list.Peaks.Select(peak => (peak.Ppm[places[0]], peak.Ppm[places[1]], peak.IsSure));
    }

    private static NmrData[] OfMagnitude(NmrData fids, RunPlan plan) =>
        Of(new Finisher { Phases = [.. plan.View.Select(PhaseHint.Of)] }.Finish(fids));

    /// <summary>Made a block of FIDs at a time, with one FID in each lane.</summary>
    private static ResultView[] Of(FidSource source, Phase[] phases, FidResult? bounded)
    {
        var layout = source.Layout;
        var transform = new ViewTransform(layout, phases);
        var shown = ViewTransform.Layout(layout, phases);
        int[] order = [layout.LineAxis, .. layout.TimeAxes];
        NmrAxis[] axes = [.. order.Union(Enumerable.Range(0, shown.Axes.Length)).Select(axis => shown.Axes[axis])];
        var all = new Shadows(Planes(source.Data, axes));
        var unclear = bounded is null ? null : new Shadows(Planes(source.Data, axes));
        var spectra = new Lanes[transform.Bins];
        var spreads = new Lanes[transform.Bins];
        var blocks = layout.BlocksOfAbout(BlockValues);
        var fids = new float[blocks[0].Count * layout.Length];
        var spread = new float[bounded is null ? 0 : blocks[0].Count * transform.Bins];
        foreach (var block in blocks)
        {
            source.Read(block, fids);
            if (bounded is not null)
            {
                shown.Read(bounded.Spread!.Store, block, spread);
            }

            for (var first = 0; first < block.Count; first += Lanes.Count)
            {
                var group = new FidBlock(block.Plane, block.First + first, Math.Min(Lanes.Count, block.Count - first));
                transform.Apply(fids.AsSpan(first * layout.Length, group.Count * layout.Length), spectra);
                all.Add(spectra, group);
                if (bounded is not null)
                {
                    LaneCopy.Load(spread.AsSpan(first * spreads.Length), spreads.Length, spreads);
                    KeepUnclear(spectra, spreads, ErrorBound.Deviations * bounded.Tallest);
                    unclear!.Add(spectra, group);
                }
            }
        }

        var doubts = unclear is null ? null : Shown(unclear.Finish());
        return [.. Shown(all.Finish()).Select((plane, i) => new ResultView(plane, doubts?[i]))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepUnclear(Lanes[] spectra, Lanes[] spreads, float boundPerSpread)
    {
        for (var k = 0; k < spectra.Length; k++)
        {
            var isUnclear = Vector.LessThan(Vector.Abs(spectra[k]), spreads[k] * boundPerSpread);
            spectra[k] = Vector.ConditionalSelect(isUnclear, spectra[k], Lanes.Zero);
        }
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
}
