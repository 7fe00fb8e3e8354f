using System.Numerics;
using System.Runtime.CompilerServices;

namespace FidNet.Lab.Baselines;

/// <summary>One complex number per lane.</summary>
internal readonly record struct ComplexLanes(Lanes Real, Lanes Imaginary)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Lanes b) => new(a.Real * b, a.Imaginary * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    /// <summary>This times the conjugate of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Against(ComplexLanes b) =>
        new((Real * b.Real) + (Imaginary * b.Imaginary), (Imaginary * b.Real) - (Real * b.Imaginary));
}

/// <summary>A positive definite Hermitian matrix in each lane, stored as the band on and below its diagonal.</summary>
internal sealed class HermitianBand(int size, int band)
{
    private readonly ComplexLanes[] entries = new ComplexLanes[size * band];

    public ref ComplexLanes this[int row, int column] => ref entries[(row * band) + band - 1 - (row - column)];

    /// <summary>Cholesky's factor, in place, with reciprocals on the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor()
    {
        for (var i = 0; i < size; i++)
        {
            for (int first = Math.Max(0, i - band + 1), j = first; j <= i; j++)
            {
                var mine = ((i + 1) * (band - 1)) + first;
                var other = ((j + 1) * (band - 1)) + first;
                var sum = this[i, j];
                for (var k = 0; k < j - first; k++)
                {
                    sum -= entries[mine + k].Against(entries[other + k]);
                }

                this[i, j] =
                    j < i
                        ? sum * this[j, j].Real
                        : new ComplexLanes(
                            Lanes.One / Vector.SquareRoot(Vector.Max(sum.Real, this[i, i].Real * 1e-6f)),
                            default
                        );
            }
        }
    }

    /// <summary>
    /// Solves in place. Values before <paramref name="from"/> are taken as zero, and are not solved for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<ComplexLanes> values, int from = 0)
    {
        for (var i = from; i < size; i++)
        {
            var sum = values[i];
            for (var k = Math.Max(from, i - band + 1); k < i; k++)
            {
                sum -= this[i, k] * values[k];
            }

            values[i] = sum * this[i, i].Real;
        }

        for (var i = size - 1; i >= from; i--)
        {
            var value = values[i] *= this[i, i].Real;
            for (var k = Math.Max(from, i - band + 1); k < i; k++)
            {
                values[k] -= value.Against(this[i, k]);
            }
        }
    }
}
