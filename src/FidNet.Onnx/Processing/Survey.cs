using System.Numerics.Tensors;

namespace FidNet;

/// <summary>
/// One pass over a data set for what every block needs: its scale, its noise and its strongest FIDs. Shards of a run
/// each make the same survey, so they agree.
/// </summary>
internal sealed class Survey
{
    private readonly FidSource source;
    private readonly double[] energy;

    public Survey(FidSource source, CancellationToken cancellation = default)
    {
        this.source = source;
        var (layout, schedule) = (source.Layout, source.Schedule);
        var (length, positions) = (layout.Length, schedule.Positions());
        var (lateEnergy, largest, firstLate) = (new List<double>(), 0f, positions.Length / schedule.Components / 2 * schedule.Components);
        var blocks = layout.Blocks();
        var fids = new float[blocks[0].Count * length];
        energy = new double[layout.Planes * layout.Lines];
        foreach (var block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            source.Read(block, fids);
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude(fids.AsSpan(0, block.Count * length))));
            for (var line = 0; line < block.Count; line++)
            {
                var fid = fids.AsSpan(line * length, length);
                var late = Energy(fid, positions.AsSpan(firstLate));
                energy[(block.Plane * layout.Lines) + block.First + line] = (late + Energy(fid, positions.AsSpan(0, firstLate))) / positions.Length;
                if (late > 0)
                {
                    lateEnergy.Add(late / (positions.Length - firstLate));
                }
            }
        }

        if (largest is not (> 1e-30f and < 1e32f))
        {
            throw InputException.Of($"{source.Data.Name} {(largest == 0 ? "holds only zeros" : Invariant($"has a largest value of {largest:G2}, outside 1e-30 to 1e32"))}. Check the conversion and the region extracted.");
        }

        Scale = MathF.ScaleB(1, MathF.ILogB(largest));
        Noise = (float)QuietLevel(lateEnergy, positions.Length - firstLate);
    }

    /// <summary>A power of two near the largest value: dividing by it is exact, and keeps squares finite.</summary>
    public float Scale { get; }

    /// <summary>The noise's standard deviation in one value, from the late points of the quietest FIDs.</summary>
    public float Noise { get; set; }

    /// <summary>For HNCA, roughly what share of the signal is not split.</summary>
    public float SingletShare { get; set; }

    /// <summary>Windows round the strongest FIDs, none overlapping another, strongest first. All but the first stand four deviations above noise.</summary>
    public FidBlock[] Strongest(int count, int width)
    {
        var (lines, chosen) = (source.Layout.Lines, new List<FidBlock>());
        var lowest = (1 + (4 * Math.Sqrt(2.0 / (source.Schedule.Distinct.Length * source.Schedule.Components)))) * Noise * Noise;
        var order = Enumerable.Range(0, energy.Length).ToArray();
        Array.Sort(Array.ConvertAll(energy, value => -value), order);
        foreach (var index in order.TakeWhile(index => chosen.Count == 0 || (chosen.Count < count && energy[index] > lowest)))
        {
            var window = new FidBlock(index / lines, Math.Max(0, Math.Min((index % lines) - (width / 2), lines - width)), width);
            if (!chosen.Exists(other => other.Plane == window.Plane && Math.Abs(other.First - window.First) < Math.Max(width, 4)))
            {
                chosen.Add(window);
            }
        }

        return [.. chosen];
    }

    /// <summary>Blocks joined end to end, divided by <see cref="Scale"/>.</summary>
    public float[] Read(FidBlock[] blocks)
    {
        var size = blocks[0].Count * source.Layout.Length;
        var fids = new float[blocks.Length * size];
        for (var i = 0; i < blocks.Length; i++)
        {
            source.Read(blocks[i], fids.AsSpan(i * size, size));
        }

        TensorPrimitives.Divide(fids, Scale, fids);
        return fids;
    }

    private static double Energy(ReadOnlySpan<float> fid, ReadOnlySpan<int> positions)
    {
        var sum = 0.0;
        foreach (var position in positions)
        {
            sum += (double)fid[position] * fid[position];
        }

        return sum;
    }

    // The lowest fifth of FIDs is taken to be the lowest quarter of the empty ones, and Wilson and Hilferty's
    // approximation gives that quartile of chi-squared.
    private static double QuietLevel(List<double> meanSquares, int values)
    {
        meanSquares.Sort();
        var spread = 2.0 / (9 * values);
        return meanSquares.Count == 0 ? 0 : Math.Sqrt(meanSquares[meanSquares.Count / 5] / Math.Pow(1 - spread - (0.674 * Math.Sqrt(spread)), 3));
    }
}
