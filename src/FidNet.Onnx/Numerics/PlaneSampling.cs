using System.Numerics;
using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// A <see cref="SamplingOperator"/> of two axes. A plane has few points in each row, so along the slow axis a direct
/// sum beats a second FFT. Rows at opposite frequencies share their cosines, so their sum and difference are
/// transformed.
/// </summary>
internal sealed class PlaneSampling
{
    private readonly RowPairTransform transform;
    private readonly (int Fast, int Slow)[] increments;

    // [slow frequency, slow time], up to the middle of the spectrum.
    private readonly (float Cos, float Sin)[][] slowBasis;
    private readonly int rows;
    private readonly Lanes[] sum;
    private readonly Lanes[] difference;
    private readonly Lanes[] times;

    public PlaneSampling(SamplingSchedule schedule, double[] delays, int[] lengths)
    {
        transform = new RowPairTransform(schedule.Sizes[0], delays[0], lengths[0]);
        increments = Array.ConvertAll(schedule.Distinct, cell =>
            (schedule.IncrementOf(cell, axis: 0), schedule.IncrementOf(cell, axis: 1))
        );
        rows = lengths[1];
        slowBasis = new (float, float)[(rows / 2) + 1][];
        for (var row = 0; row < slowBasis.Length; row++)
        {
            slowBasis[row] = new (float, float)[schedule.Sizes[1]];
            for (var n = 0; n < slowBasis[row].Length; n++)
            {
                slowBasis[row][n] = SamplingOperator.Basis(n + delays[1], row, rows);
            }
        }

        sum = new Lanes[lengths[0]];
        difference = new Lanes[lengths[0]];
        times = new Lanes[4 * schedule.Sizes[0]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(ReadOnlySpan<Lanes> spectrum, Span<Lanes> destination)
    {
        destination[..(4 * increments.Length)].Clear();
        for (var row = 0; row < slowBasis.Length; row++)
        {
            var own = spectrum.Slice(row * sum.Length, sum.Length);
            var opposite = spectrum.Slice((rows - row) % rows * sum.Length, sum.Length);
            var share = HasOpposite(row) ? Lanes.One : Lanes.Zero;
            for (var k = 0; k < own.Length; k++)
            {
                sum[k] = own[k] + (opposite[k] * share);
                difference[k] = own[k] - (opposite[k] * share);
            }

            transform.Sample(sum, difference, times);
            var basis = slowBasis[row];
            for (var j = 0; j < increments.Length; j++)
            {
                var (fast, slow) = increments[j];
                Add(times.AsSpan(4 * fast, 4), basis[slow], destination.Slice(4 * j, 4));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackProject(ReadOnlySpan<Lanes> values, Span<Lanes> destination)
    {
        for (var row = 0; row < slowBasis.Length; row++)
        {
            Array.Clear(times);
            var basis = slowBasis[row];
            for (var j = 0; j < increments.Length; j++)
            {
                var (fast, slow) = increments[j];
                Add(values.Slice(4 * j, 4), basis[slow], times.AsSpan(4 * fast, 4));
            }

            transform.BackProject(times, sum, difference);
            var own = destination.Slice(row * sum.Length, sum.Length);
            var opposite = destination.Slice((rows - row) % rows * sum.Length, sum.Length);

            // A row with no opposite is written twice, and the second value stands.
            for (var k = 0; k < own.Length; k++)
            {
                opposite[k] = sum[k] - difference[k];
                own[k] = sum[k] + difference[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<Lanes> point, (float Cos, float Sin) basis, Span<Lanes> total)
    {
        var cos = new Lanes(basis.Cos);
        var sin = new Lanes(basis.Sin);
        total[0] = Vector.MultiplyAddEstimate(point[0], cos, total[0]);
        total[1] = Vector.MultiplyAddEstimate(point[1], cos, total[1]);
        total[2] = Vector.MultiplyAddEstimate(point[2], sin, total[2]);
        total[3] = Vector.MultiplyAddEstimate(point[3], sin, total[3]);
    }

    private bool HasOpposite(int row) => row > 0 && row < rows / 2;
}
