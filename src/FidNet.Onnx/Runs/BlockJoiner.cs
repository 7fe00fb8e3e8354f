using System.Numerics.Tensors;
using FidNet.Processing;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>Puts a run's blocks together, and runs its check.</summary>
internal static class BlockJoiner
{
    private const string StalledWarning =
        "Some FIDs reached the iteration limit before they converged. Check weak peaks against another method.";

    public static FidResult Join(
        RunPlan plan,
        IEnumerable<BlockResult> blocks,
        ScratchSpace? scratch,
        WindowCounter counter,
        CancellationToken cancellation
    )
    {
        NmrData Empty(FidLayout layout) =>
            plan.Feed.Source.Data.Derive(layout.Axes, scratch?.Create(NmrData.CountOf(layout.Axes)));
        var data = Empty(plan.Layout);
        var spread = plan.HasSpread ? Empty(plan.SpreadLayout) : null;
        var tallest = float.Epsilon;
        var stalled = false;
        foreach (var result in blocks)
        {
            PlaneStack.Write(plan.Layout, data.Store, result.Block, plan.Feed.Planes, result.Fids);
            if (spread is not null)
            {
                PlaneStack.Write(plan.SpreadLayout, spread.Store, result.Block, plan.Feed.Planes, result.Spread);
            }

            tallest = Math.Max(tallest, result.Tallest);
            stalled |= result.Stalled;
        }

        spread?.Store.Scan(offset: 0, spread.Count, (offset, values) =>
        {
            TensorPrimitives.Divide(values, tallest, values);
            spread.Store.Write(offset, values);
        });

        var (quality, doubt) = plan.Check?.Run(counter, cancellation) ?? default;
        string?[] warnings = [.. plan.Warnings, stalled ? StalledWarning : null, doubt];
        var told = data.With(data.Provenance with { Steps = plan.Steps }).WithWarnings(warnings.OfType<string>());
        return new FidResult(plan, RealSampled.Refold(told, plan.Input), spread, quality)
        {
            Tallest = tallest * plan.Feed.Survey.Scale,
        };
    }
}
