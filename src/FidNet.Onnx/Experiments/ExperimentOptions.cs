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
}
