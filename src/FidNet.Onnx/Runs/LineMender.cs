using System.Numerics.Tensors;
using FidNet.Models;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>
/// Takes blocks through the sliding window for a sparse design. A block's result is its lines, and one deviation for
/// each FID: that of a height, if what the lines leave is noise.
/// </summary>
internal sealed class LineMender(RunPlan plan, WindowTask task, WindowCounter counter) : IBlockMender
{
    private readonly ModelFeed feed = plan.Feed;
    private readonly SlidingWindow window = new(plan.Feed.Method, task, plan.Feed.Survey.ScaledNoise, plan.Stepping);
    private readonly float weight = new ResidualWeighting(task).OfEmptyFit;

    public BlockResult Mend(FidBlock block)
    {
        var steps = plan.Stepping;
        var length = feed.Form.Length;
        var input = Limits.Allocate((long)steps.Span(block.Count) * length, "A block of FIDs");
        feed.Read(block with { First = block.First - steps.Halo, Count = steps.Span(block.Count) }, input);
        var left = new float[block.Count * length];
        var results = window.Run(input, block.Count, left, counter);
        TensorPrimitives.Subtract(input.AsSpan(steps.Halo * length, left.Length), left, left);
        if (!TensorPrimitives.IsFiniteAll<float>(left))
        {
            throw feed.NotFinite();
        }

        var heightNoise = weight * task.NoiseBound() / ErrorBound.Deviations;
        float[] spread =
        [
            .. Enumerable
                .Range(0, block.Count)
                .Select(fid =>
                    heightNoise * MathF.Sqrt(FixedOrder.SumOfSquares(left.AsSpan(fid * length, length)) / length)
                ),
        ];
        SparseLine[] lines =
        [
            .. results.Lines.SelectMany(own => own).Select(line => line with { First = line.First + block.First }),
        ];
        return new BlockResult(
            block,
            LineRecords.Write(lines),
            spread,
            feed.KeepsResiduals ? Records(left) : [],
            Crew.Map(lines, Top).DefaultIfEmpty(spread.Max()).Max(),
            results.Stalled
        );
    }

    public void Dispose() => window.Dispose();

    private float[] Records(float[] left)
    {
        feed.Turn(left, undo: true);
        TensorPrimitives.Multiply(left, feed.Survey.Scale, left);
        var fids = left.Length / feed.Form.Length;
        var records = new float[left.Length + fids];
        for (var fid = 0; fid < fids; fid++)
        {
            records[fid * (feed.Form.Length + 1)] = weight;
            Array.Copy(left, fid * feed.Form.Length, records, (fid * (feed.Form.Length + 1)) + 1, feed.Form.Length);
        }

        return records;
    }

    /// <summary>A line's height in the spectrum.</summary>
    private float Top(SparseLine line)
    {
        double Gain(Sinusoid sinusoid, int axis)
        {
            var points = feed.Source.Schedule.Sizes[axis];
            var first = feed.Turns[axis].FirstPointScale;
            return Enumerable
                .Range(0, points)
                .Sum(n => SineBell.Usual.At(n, points) * (n == 0 ? first : 1) * sinusoid.Envelope.At(n));
        }

        return line.Heights.Max(Math.Abs) * (float)line.Axes.Select(Gain).Aggregate((a, b) => a * b);
    }
}
