using System.Numerics;

namespace FidNet.Numerics;

/// <summary>
/// Solves (A diag(p) Aᵀ + λ) z = r in each lane, where p is a prior variance per spectrum point and λ the noise
/// variance. The posterior mean of the spectrum is then p · Aᵀz. One instance per thread.
/// </summary>
internal abstract class PriorSolver
{
    // Past this many values, the factor leaves the L2 cache and iterating is faster.
    private const int LargestFactored = 256;

    /// <summary>Whether some solve stopped at its iteration limit.</summary>
    public bool Stalled { get; protected set; }

    public static PriorSolver For(SamplingOperator sampling) =>
        sampling.Values <= LargestFactored && sampling.Delays.All(delay => delay is 0 or 0.5)
            ? new CholeskySolver(sampling)
            : new ConjugateGradientSolver(sampling);

    /// <summary>Σ a·b in each lane.</summary>
    public static Lanes Dot(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b)
    {
        Lanes sum = default;
        for (var i = 0; i < a.Length; i++)
        {
            sum = Vector.MultiplyAddEstimate(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>Solves for z. <paramref name="solution"/> holds a first guess on entry.</summary>
    public abstract void Solve(
        ReadOnlySpan<Lanes> variance,
        Lanes noise,
        ReadOnlySpan<Lanes> residual,
        Span<Lanes> solution
    );
}
