namespace FidNet.Runs;

/// <summary>What a quality check found.</summary>
internal sealed record CheckResult(HoldOutQuality? Quality, Notice? Warning)
{
    /// <summary>Found only on demand, as it takes a walk over the whole grid.</summary>
    public Func<HeldOutError[]> Errors { get; init; } = () => [];
}

/// <summary>A test of a run's method on its data.</summary>
internal interface IQualityCheck
{
    /// <summary>The windows that it will run.</summary>
    int Windows { get; }

    CheckResult Run(WindowCounter counter, CancellationToken cancellation);
}
