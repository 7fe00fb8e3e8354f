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
/// projections, a 4D six and a series one, where each point is the tallest behind it.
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
        int[] counts =
        [
            1,
            .. spectrum.Shape[1..].Select(axis => axis.Points),
            .. Enumerable.Repeat(1, Math.Max(0, 3 - spectrum.Shape.Length)),
        ];
        var pairs = Pairs(counts.Length);
        var rows = new float[counts[1] * width];
        for (long first = 0; first < spectrum.Count; first += rows.Length)
        {
            spectrum.Store.Read(first, rows);
            var place = Grids.Place(first / width, counts);
            for (; place[1] < counts[1]; place[1]++)
            {
                var row = rows.AsSpan(place[1] * width, width);
                var tallest = TensorPrimitives.MaxMagnitude(row);
                for (var pair = 0; pair < pairs.Length; pair++)
                {
                    var (across, up) = pairs[pair];
                    var kept = planes[pair].Buffer.AsSpan((place[up] * planes[pair].Shape[0].Points) + place[across]);
                    Shadows.KeepTallest(kept[..(across == 0 ? width : 1)], across == 0 ? row : new(ref tallest));
                }
            }
        }

        return Shown(planes);
    }

    /// <summary>
    /// Where a list's peaks lie on one of its spectrum's projections, in ppm. Unsure ones under a level are left out,
    /// unless they are named.
    /// </summary>
    public static IEnumerable<(double X, double Y, bool IsSure)> Of(PeakList list, NmrData plane, double level)
    {
        var places = Array.ConvertAll(plane.Shape, shown =>
            list.Axes.Select(axis => axis.Slot).ToList().IndexOf(shown.Slot)
        );
        return list
            .Peaks.Where(peak =>
                peak.IsSure || peak.Name.Length > 0 || peak.Heights.Any(height => Math.Abs(height) > level)
            )
            .Select(peak => (peak.Ppm[places[0]], peak.Ppm[places[1]], peak.IsSure));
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

    /// <summary>Each two of some axes: the first and second, the first and third, and so on.</summary>
    private static (int Across, int Up)[] Pairs(int axes) =>
        [
            .. from across in Enumerable.Range(0, axes)
            from up in Enumerable.Range(0, axes)
            where across < up
            select (across, up),
        ];

    /// <summary>
    /// Empty planes over each of the <see cref="Pairs"/>. A plane is given a third axis of one point.
    /// </summary>
    private static NmrData[] Planes(NmrData source, NmrAxis[] axes)
    {
        axes =
        [
            .. axes[..2],
            .. axes[2..]
                .Select(axis => axis with { Points = axis.Extent, IsComplex = false })
                .DefaultIfEmpty(NmrAxis.Series(planes: 1, position: 2)),
        ];
        return Array.ConvertAll(Pairs(axes.Length), pair => source.Derive([axes[pair.Across], axes[pair.Up]]));
    }

    private static NmrData[] Shown(NmrData[] planes)
    {
        var spectra = planes
            .Where(plane => plane.Shape.All(axis => axis is { Domain: AxisDomain.Frequency, Points: > 1 }))
            .DefaultIfEmpty(planes[0]);
        return [.. spectra.Select(plane => plane.Shape[1].IsDirect ? AxisMap.Transpose(plane) : plane)];
    }
}
