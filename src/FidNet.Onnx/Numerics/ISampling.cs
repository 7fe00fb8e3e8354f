namespace FidNet.Numerics;

/// <summary>The work of a <see cref="SamplingOperator"/> of several axes.</summary>
internal interface ISampling
{
    /// <summary>Writes to a destination that holds zeros.</summary>
    void Sample(ReadOnlySpan<Lanes> spectrum, Span<Lanes> destination);

    void BackProject(ReadOnlySpan<Lanes> values, Span<Lanes> destination);
}
