namespace FidNet.Models;

/// <summary>What every error bound means.</summary>
internal static class ErrorBound
{
    /// <summary>A normal error is within this many standard deviations 95% of the time.</summary>
    public const float Deviations = 1.96f;
}
