using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Models.Designs.Lines;

/// <summary>A bin that may hold a line: its FID, its frequencies, and its height.</summary>
internal sealed record Candidate(int Column, double[] Frequencies, float Size);

/// <summary>Finds the tallest bins in the spectra of what the lines have left. One instance per thread.</summary>
internal sealed class LineSearch
{
    /// <summary>Between bins and between FIDs, a line can seem this many deviations shorter than it is.</summary>
    public const double Leeway = 0.8;

    // A direct line is several points wide, so every other FID serves.
    private const int ColumnStep = 2;
    private const double Oversampling = 2;

    // Shorter bins than this share of the tallest may be its artefacts, and wait for a later stage.
    private const float LeastShare = 0.12f;
    private const int MostInColumn = 150;

    // A thread looks through this many bins at a time.
    private const int SharedBins = 1 << 15;

    private readonly LinePoints points;
    private readonly SamplingOperator sampling;
    private readonly Lanes[] values;
    private readonly Lanes[] spectrum;
    private readonly float[] probe;
    private readonly float[] weights;

    public LineSearch(LinePoints points, double[] delays)
    {
        this.points = points;
        var measured = points.Schedule.OnGrid([.. points.Reach.Select(reach => Math.Max(reach, 2))]);
        sampling = new SamplingOperator(measured, delays, SamplingOperator.LengthsFor(measured.Sizes, Oversampling));
        values = new Lanes[sampling.Values];
        spectrum = new Lanes[sampling.Bins];
        probe = new float[points.Values];
        weights = new float[points.Count];
    }

    /// <summary>Tallest first.</summary>
    /// <param name="left">The residuals.</param>
    /// <param name="priors">The line that is sought.</param>
    /// <param name="least">The deviations that it must stand above the noise.</param>
    /// <param name="columns">The FIDs that may hold one.</param>
    public Candidate[] Find(Leftover left, EnvelopePrior[] priors, double least, Func<int, bool> columns)
    {
        Array.Fill(weights, 1);
        var along = new float[weights.Length];
        foreach (var (axis, prior) in priors.Index())
        {
            points.Tabulate(axis, prior.Usual.At, along);
            TensorPrimitives.Multiply(weights, along, weights);
        }

        var gain = MathF.Sqrt(FixedOrder.SumOfSquares(weights));
        var found = new List<Candidate>();
        var levels = new float[Lanes.Count];
        foreach (
            var group in Enumerable
                .Range(0, left.Width)
                .Where(column => column % ColumnStep == 0 && columns(column))
                .Chunk(Lanes.Count)
        )
        {
            Array.Fill(levels, float.PositiveInfinity);
            foreach (var (lane, column) in group.Index())
            {
                levels[lane] = (float)((least - Leeway) * gain * Math.Sqrt(left.Mix(left.Around(column), probe)));
                Load(lane);
            }

            sampling.BackProject(values, spectrum);
            var tops = Tops(new Lanes(levels)).ToLookup(top => top.Lane, top => top.Bin);
            found.AddRange(
                group.SelectMany(
                    (column, lane) =>
                        tops[lane]
                            .Select(bin => new Candidate(column, FrequenciesOf(bin), Math.Abs(spectrum[bin][lane])))
                            .OrderByDescending(candidate => candidate.Size)
                            .Take(MostInColumn)
                )
            );
        }

        return [.. found.OrderByDescending(candidate => candidate.Size)];
    }

    private double[] FrequenciesOf(int bin) =>
        [
            .. Grids
                .Place(bin, sampling.Lengths)
                .Zip(sampling.Lengths, (place, length) => -2 * Math.PI * (place - (length / 2)) / length),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int lane)
    {
        var floats = LaneCopy.Floats(values);
        var components = points.Schedule.Components;
        for (var component = 0; component < components; component++)
        {
            var own = points.Component(probe, component);
            for (var point = 0; point < own.Length; point++)
            {
                floats[(((point * components) + component) * Lanes.Count) + lane] = own[point] * weights[point];
            }
        }
    }

    private IEnumerable<(int Lane, int Bin)> Tops(Lanes levels)
    {
        int[] starts = [.. Enumerable.Sequence(0, spectrum.Length - 1, SharedBins)];
        levels = Vector.Max(levels, Crew.Map(starts, Tallest).Aggregate(Vector.Max) * LeastShare);
        return Crew.Map(starts, start => Tops(levels, start)).SelectMany(tops => tops);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Tallest(int start)
    {
        var tallest = Lanes.Zero;
        foreach (var value in spectrum.AsSpan(start, Math.Min(SharedBins, spectrum.Length - start)))
        {
            tallest = Vector.MaxNative(tallest, Vector.Abs(value));
        }

        return tallest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(int Lane, int Bin)> Tops(Lanes levels, int start)
    {
        var tops = new List<(int, int)>();
        for (var bin = start; bin < Math.Min(start + SharedBins, spectrum.Length); bin++)
        {
            var size = Vector.Abs(spectrum[bin]);
            var isTop = Vector.GreaterThan(size, levels);
            for (
                int axis = 0, stride = 1;
                isTop != Vector<int>.Zero && axis < sampling.Lengths.Length;
                stride *= sampling.Lengths[axis], axis++
            )
            {
                // Each axis wraps round.
                var length = sampling.Lengths[axis];
                var place = bin / stride % length;
                isTop &= Vector.GreaterThan(
                    size,
                    Vector.Abs(spectrum[bin + ((place == 0 ? length - 1 : -1) * stride)])
                );
                isTop &= Vector.GreaterThanOrEqual(
                    size,
                    Vector.Abs(spectrum[bin + ((place == length - 1 ? 1 - length : 1) * stride)])
                );
            }

            for (var lane = 0; isTop != Vector<int>.Zero && lane < Lanes.Count; lane++)
            {
                if (isTop[lane] != 0)
                {
                    tops.Add((lane, bin));
                }
            }
        }

        return tops;
    }
}
