using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// Fills A diag(p) Aᵀ. A product of two sinusoids is a sum of those at the difference and the sum of their times, so
/// the whole matrix can be picked out of a Fourier transform of p.
/// </summary>
internal sealed class GramMatrix
{
    private readonly LineDictionaries dictionaries;
    private readonly SamplingSchedule schedule;
    private readonly int components;

    // Sums of times hold twice the delay. If that is 0 or 1, the transform for the differences serves them too.
    private readonly bool sharesLags;
    private readonly SamplingOperator[] lags;
    private readonly Lanes[] table;
    private readonly (int Index, float Weight)[] terms;

    public GramMatrix(LineDictionaries dictionaries)
    {
        this.dictionaries = dictionaries;
        var sampling = dictionaries.Sampling;
        schedule = sampling.Schedule;
        components = schedule.Components;
        sharesLags = sampling.Delays.All(delay => delay is 0 or 0.5);
        var doubled = SamplingSchedule.Full([.. schedule.Sizes.Select(points => 2 * points)]);
        SamplingOperator Lags(int sums) =>
            new(
                doubled,
                [.. sampling.Delays.Select((delay, axis) => HasBit(sums, axis) ? 2 * delay : 0)],
                sampling.Lengths
            );
        lags = [.. Enumerable.Range(0, sharesLags ? 1 : components).Select(Lags)];
        table = new Lanes[dictionaries.Kinds.Length * lags.Length * lags[0].Values];
        terms = new (int, float)[LaneCholesky.Row(sampling.Values) * components * dictionaries.Kinds.Length];
        ListTerms();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<Lanes> variance, Span<Lanes> triangle)
    {
        for (var i = 0; i < dictionaries.Kinds.Length * lags.Length; i++)
        {
            var (kind, sums) = Math.DivRem(i, lags.Length);
            lags[sums].Sample(variance[(kind * dictionaries.Sampling.Bins)..], table.AsSpan(i * lags[0].Values));
        }

        var perEntry = terms.Length / triangle.Length;
        for (int entry = 0, term = 0; entry < triangle.Length; entry++)
        {
            Lanes sum = default;
            for (var end = term + perEntry; term < end; term++)
            {
                sum += table[terms[term].Index] * terms[term].Weight;
            }

            triangle[entry] = sum;
        }
    }

    private static bool HasBit(int bits, int place) => ((bits >> place) & 1) == 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListTerms()
    {
        var term = 0;
        for (var i = 0; i < dictionaries.Values; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                for (var sums = 0; sums < components; sums++)
                {
                    var (index, weight) = Term(i, j, sums);
                    for (var kind = 0; kind < dictionaries.Kinds.Length; kind++)
                    {
                        var envelope = dictionaries.Envelopes[kind];
                        var sign = dictionaries.Kinds[kind].IsDispersive && HasBit(sums, 0) ? -1 : 1;
                        var start = ((kind * lags.Length) + (sharesLags ? 0 : sums)) * lags[0].Values;
                        terms[term++] = (
                            start + index,
                            sign * weight * envelope[i / components] * envelope[j / components]
                        );
                    }
                }
            }
        }
    }

    /// <summary>
    /// One of the sinusoids that make up entry (i, j). Each bit of <paramref name="sums"/> says whether an axis's times
    /// add.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Index, float Weight) Term(int i, int j, int sums)
    {
        var delays = dictionaries.Sampling.Delays;
        var first = schedule.Distinct[i / components];
        var second = schedule.Distinct[j / components];
        var cell = 0;
        var step = 1;
        var weight = 1f;
        for (var axis = 0; axis < delays.Length; axis++)
        {
            var points = schedule.Sizes[axis];
            (first, var a) = Math.DivRem(first, points);
            (second, var b) = Math.DivRem(second, points);
            var sineA = HasBit(i % components, axis);
            var sineB = HasBit(j % components, axis);
            var summed = HasBit(sums, axis);
            var negative = summed ? sineA && sineB : sineA != sineB && sineB == (a >= b);
            cell += step * (summed ? a + b + (sharesLags ? (int)(2 * delays[axis]) : 0) : Math.Abs(a - b));
            step *= 2 * points;
            weight *= negative ? -0.5f : 0.5f;
        }

        return ((cell * components) + ((i ^ j) % components), weight);
    }
}
