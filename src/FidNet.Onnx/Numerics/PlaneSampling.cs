using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FidNet.Numerics;

/// <summary>
/// A <see cref="SamplingOperator"/> of two axes. A plane has few points in each row, so along the slow axis a direct
/// sum beats a second FFT. Rows at opposite frequencies share their cosines, so their sum and difference are
/// transformed.
/// </summary>
internal sealed class PlaneSampling : ISampling
{
    // Rows are summed this many at a time, which keeps their times in the L2 cache and the sums in registers.
    private const int BlockRows = 16;

    private readonly RowPairTransform transform;

    // [fast time][point]: where its values start, and its slow time.
    private readonly (int Start, int Slow)[][] pointsAt;

    // [slow time][slow frequency], up to the middle of the spectrum.
    private readonly (float Cos, float Sin)[][] slowBasis;
    private readonly int rows;
    private readonly Lanes[] sum;
    private readonly Lanes[] difference;

    // [row of a block][fast time, component]
    private readonly Lanes[][] times;

    public PlaneSampling(SamplingSchedule schedule, double[] delays, int[] lengths)
    {
        var reach = schedule.Reach;
        transform = new RowPairTransform(reach[0], delays[0], lengths[0]);
        var points = schedule
            .Distinct.Index()
            .ToLookup(
                point => schedule.IncrementOf(point.Item, axis: 0),
                point => (4 * point.Index, schedule.IncrementOf(point.Item, axis: 1))
            );
        pointsAt = [.. Enumerable.Range(0, reach[0]).Select(fast => points[fast].ToArray())];
        rows = lengths[1];
        (float, float)[] Basis(int time) =>
            [.. Enumerable.Range(0, Pairs).Select(row => SamplingOperator.Basis(time + delays[1], row, rows))];
        slowBasis = [.. Enumerable.Range(0, reach[1]).Select(Basis)];
        sum = new Lanes[lengths[0]];
        difference = new Lanes[lengths[0]];
        times = [.. Enumerable.Range(0, BlockRows).Select(_ => new Lanes[4 * reach[0]])];
    }

    private int Pairs => (rows / 2) + 1;

    /// <summary>Adds to <paramref name="destination"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(ReadOnlySpan<Lanes> spectrum, Span<Lanes> destination)
    {
        for (var first = 0; first < Pairs; first += BlockRows)
        {
            var block = times.AsSpan(0, Math.Min(BlockRows, Pairs - first));
            for (var i = 0; i < block.Length; i++)
            {
                Fold(spectrum, first + i);
                transform.Sample(sum, difference, block[i]);
            }

            for (var fast = 0; fast < pointsAt.Length; fast++)
            {
                foreach (var (start, slow) in pointsAt[fast])
                {
                    ref var point = ref PointAt(destination, start);
                    var total = point;
                    var basis = slowBasis[slow].AsSpan(first, block.Length);
                    for (var i = 0; i < block.Length; i++)
                    {
                        total.Add(in PointAt(block[i], 4 * fast), basis[i]);
                    }

                    point = total;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackProject(ReadOnlySpan<Lanes> values, Span<Lanes> destination)
    {
        var points = MemoryMarshal.Cast<Lanes, Hypercomplex>(values);
        for (var first = 0; first < Pairs; first += BlockRows)
        {
            var block = times.AsSpan(0, Math.Min(BlockRows, Pairs - first));
            for (var fast = 0; fast < pointsAt.Length; fast++)
            {
                for (var i = 0; i < block.Length; i++)
                {
                    Hypercomplex total = default;
                    foreach (var (start, slow) in pointsAt[fast])
                    {
                        total.Add(in points[start / 4], slowBasis[slow][first + i]);
                    }

                    PointAt(block[i], 4 * fast) = total;
                }
            }

            for (var i = 0; i < block.Length; i++)
            {
                transform.BackProject(block[i], sum, difference);
                Unfold(first + i, destination);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Hypercomplex PointAt(Span<Lanes> values, int start) =>
        ref Unsafe.As<Lanes, Hypercomplex>(ref values.Slice(start, 4)[0]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(ReadOnlySpan<Lanes> spectrum, int row)
    {
        var own = spectrum.Slice(row * sum.Length, sum.Length);
        var opposite = spectrum.Slice((rows - row) % rows * sum.Length, own.Length);
        var sums = sum.AsSpan(0, own.Length);
        var differences = difference.AsSpan(0, own.Length);
        var share = row > 0 && row < rows / 2 ? Lanes.One : Lanes.Zero;
        for (var k = 0; k < own.Length; k++)
        {
            sums[k] = own[k] + (opposite[k] * share);
            differences[k] = own[k] - (opposite[k] * share);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unfold(int row, Span<Lanes> spectrum)
    {
        var own = spectrum.Slice(row * sum.Length, sum.Length);
        var opposite = spectrum.Slice((rows - row) % rows * sum.Length, own.Length);
        var sums = sum.AsSpan(0, own.Length);
        var differences = difference.AsSpan(0, own.Length);

        // A row with no opposite is written twice, and the second value stands.
        for (var k = 0; k < own.Length; k++)
        {
            opposite[k] = sums[k] - differences[k];
            own[k] = sums[k] + differences[k];
        }
    }

    /// <summary>A point's four values: complex on the fast axis, for the slow one's cosine and sine.</summary>
    private struct Hypercomplex
    {
        private Lanes cosReal;
        private Lanes cosImaginary;
        private Lanes sinReal;
        private Lanes sinImaginary;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Hypercomplex point, (float Cos, float Sin) basis)
        {
            var cos = new Lanes(basis.Cos);
            var sin = new Lanes(basis.Sin);
            cosReal = Vector.MultiplyAddEstimate(point.cosReal, cos, cosReal);
            cosImaginary = Vector.MultiplyAddEstimate(point.cosImaginary, cos, cosImaginary);
            sinReal = Vector.MultiplyAddEstimate(point.sinReal, sin, sinReal);
            sinImaginary = Vector.MultiplyAddEstimate(point.sinImaginary, sin, sinImaginary);
        }
    }
}
