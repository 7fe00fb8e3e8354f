namespace FidNet;

/// <summary>What an input does not say about itself, or says wrongly.</summary>
public sealed record ExperimentOptions
{
    /// <summary>The file that lists a NUS experiment's increments. A raw folder has its own.</summary>
    public string? SchedulePath { get; init; }

    /// <summary>Complex points of each indirect axis when fully sampled. A raw folder has its own.</summary>
    public IReadOnlyList<int> Grid { get; init; } = [];

    /// <summary>What the schedule counts from: 0 or 1. If null it is 0, or 1 where that is certain.</summary>
    public int? ScheduleOffset { get; init; }

    /// <summary>Whether a 3D schedule lists the second indirect axis first.</summary>
    public bool SwapColumns { get; init; }

    /// <summary>Whether a 3D NUS point's four rows have the other axis's cosine and sine next to each other.</summary>
    public bool SwapRows { get; init; }

    /// <summary>Corrections to what the input says of its axes, applied in order.</summary>
    public IReadOnlyList<AxisOverride> Axes { get; init; } = [];
}

/// <summary>Corrects what an input says of some axes. Whatever is null stays as it is.</summary>
/// <param name="Axis">
/// A label, <c>direct</c>, <c>indirect</c>, or <c>F1</c> to <c>F3</c>. If null, the indirect FIDs, or the direct one if
/// there are none.
/// </param>
public sealed record AxisOverride(string? Axis = null)
{
    /// <summary>Whether it needs <c>FT -alt</c>, without which it is shifted by half its width.</summary>
    public bool? Alternate { get; init; }

    /// <summary>Whether it needs <c>FT -neg</c>, without which it is mirrored.</summary>
    public bool? Negate { get; init; }

    /// <summary>Whether the spectrum is the magnitude along it, and so needs no phase.</summary>
    public bool? Magnitude { get; init; }

    /// <summary>The shift of its carrier, in ppm.</summary>
    public double? Carrier { get; init; }
}
