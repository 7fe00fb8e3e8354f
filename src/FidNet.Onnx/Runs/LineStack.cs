using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Numerics;
using FidNet.Processing;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>
/// Gathers a sparse design's lines, and then writes their FIDs a plane at a time. A block of FIDs lies across the whole
/// file, so writing blocks would take a pass over it for each.
/// </summary>
internal sealed class LineStack(RunPlan plan, ScratchSpace? scratch) : IBlockStack
{
    private readonly ModelFeed feed = plan.Feed;
    private readonly List<(SparseLine Line, float[][] Fids)> lines = [];
    private readonly float[] spread = new float[plan.Layout.Lines];

    public void Add(BlockResult result)
    {
        lines.AddRange(
            LineRecords
                .Read(result.Fids, plan.Layout.TimeAxes.Length)
                .Select(line => (line, line.Axes.Select(Fid).ToArray()))
        );
        result.Spread.CopyTo(spread, result.Block.First);
    }

    public (NmrData Fids, NmrData? Spread) Finish(float tallest, CancellationToken cancellation)
    {
        var fids = plan.Empty(plan.Layout, scratch);
        var extents = Array.ConvertAll(plan.Layout.FidAxes, axis => axis.Extent);
        var planes = plan.Layout.Length / extents[0];
        var threads = feed.Method.Workers;
        Threads.Run(threads, thread =>
        {
            var byFid = new float[plan.Layout.Lines * extents[0]];
            var byRow = new float[byFid.Length];
            for (var plane = thread; plane < planes; plane += threads)
            {
                cancellation.ThrowIfCancellationRequested();
                WritePlane(Grids.Place(plane, extents[1..]), byFid, byRow);
                fids.Store.Write((long)plane * byRow.Length, byRow);
            }
        });
        RestoreMeasured(fids.Store, cancellation);
        TensorPrimitives.Divide(spread, tallest, spread);
        return (fids, plan.HasSpread ? fids.Derive(plan.SpreadLayout.Axes, new RepeatedRow(spread, fids.Store)) : null);
    }

    /// <summary>In the input's phase.</summary>
    private float[] Fid(Sinusoid sinusoid, int axis)
    {
        var points = feed.Source.Schedule.Sizes[axis];
        var fid = sinusoid.Fid(points, feed.Turns[axis].Delay);
        PhaseRotation.Apply(fid, [points], [feed.Turns[axis]], undo: true);
        return fid;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WritePlane(int[] place, float[] byFid, float[] byRow)
    {
        Array.Clear(byFid);
        var count = plan.Layout.Lines;
        var length = byFid.Length / count;
        foreach (var (line, fids) in lines)
        {
            var factor = feed.Survey.Scale;
            for (var axis = 1; axis < fids.Length; axis++)
            {
                factor *= fids[axis][place[axis - 1]];
            }

            for (var i = 0; i < line.Heights.Length; i++)
            {
                if (line.Heights[i] != 0)
                {
                    var fid = byFid.AsSpan((line.First + i) * length, length);
                    TensorPrimitives.MultiplyAddEstimate(fids[0], factor * line.Heights[i], fid, fid);
                }
            }
        }

        for (var fid = 0; fid < count; fid++)
        {
            for (var i = 0; i < length; i++)
            {
                byRow[(i * count) + fid] = byFid[(fid * length) + i];
            }
        }
    }

    /// <summary>Puts the measured rows back, or for quantitative heights their residuals at their weight.</summary>
    private void RestoreMeasured(ValueStore store, CancellationToken cancellation)
    {
        var schedule = feed.Source.Schedule;
        var weight = feed.IsQuantitative
            ? new ResidualWeighting(feed.TaskFor(schedule, plan.Stepping, cancellation)).OfEmptyFit
            : 1;
        var measured = new float[plan.Layout.Lines];
        var fitted = new float[measured.Length];
        foreach (var position in schedule.Positions())
        {
            feed.Source.ReadRow(position, first: 0, measured);
            store.Read((long)position * fitted.Length, fitted);
            TensorPrimitives.Subtract(measured, fitted, fitted);
            TensorPrimitives.MultiplyAdd(fitted, weight - 1, measured, measured);
            store.Write((long)position * fitted.Length, measured);
        }
    }

    /// <summary>Values that change only along the first axis.</summary>
    private sealed class RepeatedRow(float[] row, ValueStore beside) : ValueStore
    {
        public override void Read(long offset, Span<float> destination)
        {
            for (var start = (int)(offset % row.Length); !destination.IsEmpty; start = 0)
            {
                var count = Math.Min(destination.Length, row.Length - start);
                row.AsSpan(start, count).CopyTo(destination);
                destination = destination[count..];
            }
        }

        public override ValueStore? CreateBeside(long count) => beside.CreateBeside(count);
    }
}
