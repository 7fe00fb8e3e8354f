using System.Runtime.CompilerServices;

namespace FidNet.Models;

/// <summary>What every error bound means.</summary>
internal static class ErrorBound
{
    /// <summary>A normal error is within this many standard deviations 95% of the time.</summary>
    public const float Deviations = 1.96f;

    /// <summary>Adds the bound of an independent error to each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(Span<float> bounds, float added)
    {
        foreach (ref var bound in bounds)
        {
            bound = MathF.Sqrt((bound * bound) + (added * added));
        }
    }
}
