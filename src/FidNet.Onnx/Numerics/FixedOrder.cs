using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FidNet.Numerics;

/// <summary>
/// Sums that round alike whatever the processor's vector width. A phase or a baseline that differed in its last bit
/// would be amplified by the solves, and the tool and the C library would then disagree by 1e-5.
/// </summary>
internal static class FixedOrder
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        var sums = Vector256<float>.Zero;
        var i = 0;
        for (; i + Vector256<float>.Count <= x.Length; i += Vector256<float>.Count)
        {
            sums += Vector256.Create(x[i..]) * Vector256.Create(y[i..]);
        }

        var sum = 0f;
        for (var lane = 0; lane < Vector256<float>.Count; lane++)
        {
            sum += sums[lane];
        }

        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static float SumOfSquares(ReadOnlySpan<float> x) => Dot(x, x);
}
