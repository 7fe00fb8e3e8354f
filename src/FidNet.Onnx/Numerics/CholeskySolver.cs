using System.Numerics;
using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// The exact solve, for short schedules. A product of two sinusoids is a sum of those at the difference and the sum of
/// their times, so the whole matrix can be picked out of one Fourier transform of p.
/// </summary>
internal sealed class CholeskySolver : PriorSolver
{
    private readonly SamplingOperator lags;
    private readonly Lanes[] table;
    private readonly (int Index, float Weight)[] terms;
    private readonly Lanes[] factor;
    private readonly int size;
    private readonly int components;

    public CholeskySolver(SamplingOperator sampling)
    {
        var schedule = sampling.Schedule;
        size = sampling.Values;
        components = schedule.Components;
        lags = new SamplingOperator(
            SamplingSchedule.Full([.. schedule.Sizes.Select(points => 2 * points)]),
            new double[schedule.Sizes.Length],
            sampling.Lengths
        );
        table = new Lanes[lags.Values];
        factor = new Lanes[Row(size)];
        terms = new (int, float)[factor.Length * components];
        ListTerms(schedule, sampling.Delays);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve(
        ReadOnlySpan<Lanes> variance,
        Lanes noise,
        ReadOnlySpan<Lanes> residual,
        Span<Lanes> solution
    )
    {
        lags.Sample(variance, table);
        for (int entry = 0, term = 0; entry < factor.Length; entry++)
        {
            Lanes sum = default;
            for (var end = term + components; term < end; term++)
            {
                sum += table[terms[term].Index] * terms[term].Weight;
            }

            factor[entry] = sum;
        }

        Factor(noise);
        for (var i = 0; i < size; i++)
        {
            solution[i] = (residual[i] - Dot(factor.AsSpan(Row(i), i), solution)) * factor[Row(i) + i];
        }

        for (var i = size - 1; i >= 0; i--)
        {
            var row = factor.AsSpan(Row(i), i + 1);
            var value = solution[i] *= row[i];
            for (var k = 0; k < i; k++)
            {
                solution[k] -= row[k] * value;
            }
        }
    }

    private static bool HasBit(int bits, int place) => ((bits >> place) & 1) == 1;

    private static int Row(int i) => i * (i + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListTerms(SamplingSchedule schedule, double[] delays)
    {
        var term = 0;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                for (var sums = 0; sums < components; sums++)
                {
                    terms[term++] = Term(schedule, delays, i, j, sums);
                }
            }
        }
    }

    /// <summary>
    /// One of the sinusoids that make up entry (i, j). Each bit of <paramref name="sums"/> says whether an axis's times
    /// add.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Index, float Weight) Term(SamplingSchedule schedule, double[] delays, int i, int j, int sums)
    {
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
            cell += step * (summed ? a + b + (int)(2 * delays[axis]) : Math.Abs(a - b));
            step *= 2 * points;
            weight *= negative ? -0.5f : 0.5f;
        }

        return ((cell * components) + ((i ^ j) % components), weight);
    }

    /// <summary>Factors in place, two rows by two at a time, and leaves reciprocals on the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(Lanes noise)
    {
        for (var i = 0; i < size; i += 2)
        {
            var upper = factor.AsSpan(Row(i), i + 1);
            var lower = factor.AsSpan(Row(i + 1), i + 2);
            for (var j = 0; j <= i; j += 2)
            {
                var left = factor.AsSpan(Row(j), j + 1);
                var right = factor.AsSpan(Row(j + 1), j + 2);
                Lanes upperLeft = default;
                Lanes upperRight = default;
                Lanes lowerLeft = default;
                Lanes lowerRight = default;
                for (var k = 0; k < j; k++)
                {
                    upperLeft = Vector.MultiplyAddEstimate(upper[k], left[k], upperLeft);
                    upperRight = Vector.MultiplyAddEstimate(upper[k], right[k], upperRight);
                    lowerLeft = Vector.MultiplyAddEstimate(lower[k], left[k], lowerLeft);
                    lowerRight = Vector.MultiplyAddEstimate(lower[k], right[k], lowerRight);
                }

                if (j < i)
                {
                    upper[j] = (upper[j] - upperLeft) * left[j];
                    lower[j] = (lower[j] - lowerLeft) * left[j];
                    upper[j + 1] = (upper[j + 1] - upperRight - (upper[j] * right[j])) * right[j + 1];
                    lower[j + 1] = (lower[j + 1] - lowerRight - (lower[j] * right[j])) * right[j + 1];
                }
                else
                {
                    // No true pivot is below the noise; rounding alone could take one there.
                    upper[i] = Lanes.One / Vector.SquareRoot(Vector.Max(upper[i] + noise - upperLeft, noise));
                    lower[i] = (lower[i] - lowerLeft) * upper[i];
                    lower[i + 1] =
                        Lanes.One
                        / Vector.SquareRoot(
                            Vector.Max(lower[i + 1] + noise - lowerRight - (lower[i] * lower[i]), noise)
                        );
                }
            }
        }
    }
}
