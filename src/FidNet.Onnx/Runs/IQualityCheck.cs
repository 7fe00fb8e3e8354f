namespace FidNet.Runs;

/// <summary>What a quality check found.</summary>
internal sealed record CheckResult(HoldOutQuality? Quality, Notice? Warning)
{
    public HeldOutError[] Errors { get; init; } = [];
}

/// <summary>A test of a run's method on its data.</summary>
internal interface IQualityCheck
{
    /// <summary>The windows that it will run.</summary>
    int Windows { get; }

    CheckResult Run(WindowCounter counter, CancellationToken cancellation);
}
