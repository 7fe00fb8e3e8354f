using FidNet.Messages;
using FidNet.Models;
using FidNet.Processing;
using FidNet.Settings;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>Puts a run's blocks together, and runs its check.</summary>
internal static class BlockJoiner
{
    private static readonly Notice StalledWarning = NoticeKind.NotConverged.Of(
        $"Some FIDs reached the iteration limit before they converged. Check weak peaks against another method."
    );

    public static FidResult Join(
        RunPlan plan,
        Action<Action<BlockResult>> giveBlocks,
        ScratchSpace? scratch,
        WindowCounter counter,
        CancellationToken cancellation
    )
    {
        using var crew = Crew.Of(plan.Feed.Method.Workers);
        var stack = plan.Stack(scratch);
        var residuals = plan.Feed.KeepsResiduals ? EmptyResiduals(plan, scratch) : null;
        var tallest = float.Epsilon;
        var stalled = false;
        var scaling = new BoundScale(plan);
        void Take(BlockResult result)
        {
            stack.Add(result);
            scaling.Add(result);
            residuals?.Write(result.Block, plan.Feed.Planes, result.Residuals);
            tallest = Math.Max(tallest, result.Tallest);
            stalled |= result.Stalled;
        }

        // The check has few windows, so it goes beside the blocks, and starts first.
        CheckResult? check = null;
        Crew.Each<Action>([() => check = plan.Check?.Run(counter, cancellation), () => giveBlocks(Take)], work =>
            work()
        );
        var quality = check?.Quality;
        var boundScale = scaling.From(check);
        var (data, spread) = stack.Finish(tallest / (boundScale ?? 1), cancellation);
        Notice?[] warnings = [.. plan.Notices, stalled ? StalledWarning : null, check?.Warning];
        var told = Recorded(data.With(data.Provenance with { Steps = plan.Steps }), plan, quality)
            .WithNotices(warnings.OfType<Notice>());
        var recoupling = Recoupling.Of(plan, data);
        told = recoupling?.Noted(told) ?? told;
        return new FidResult(plan, RealSampled.Refold(told, plan.Input), spread, quality)
        {
            Tallest = tallest * plan.Feed.Survey.Scale,
            BoundScale = boundScale,
            Residuals = residuals,
            Recoupling = recoupling,
        };
    }

    private static Residuals EmptyResiduals(RunPlan plan, ScratchSpace? scratch)
    {
        var schedule = plan.Feed.Source.Schedule;
        var count = (long)plan.Layout.Planes * plan.Layout.Lines * Residuals.Length(schedule);
        var store = scratch?.Create(count) ?? new MemoryStore(Limits.Allocate(count, "The result"));
        return new Residuals(plan.Layout, schedule, store)
        {
            AreWeighted = plan.Feed.Options.Quantitative,
            ShowError = plan.HasPlainGaps,
        };
    }

    private static NmrData Recorded(NmrData data, RunPlan plan, HoldOutQuality? quality)
    {
        foreach (var (axis, phase, origin) in plan.TimeAxes.Zip(plan.Phases, plan.Feed.Finding.Origins))
        {
            // A direct axis that was phased from raw data needs nothing more, and its record stands.
            var isDone = axis.IsDirect && data.Provenance.Record.Phases.Any(earlier => earlier.Axis.IsDirect);
            data = isDone ? data : data.WithPhase(axis, phase, origin);
        }

        return data.WithRecord(record =>
            record with
            {
                Models = [.. record.Models, plan.Feed.Method.Record()],
                Settings = RunSettings.Of(plan.Options).Given,
                Schedule = plan.Model.Task.IsReconstruction() ? plan.Feed.Source.Schedule : record.Schedule,
                Quality = quality is null ? record.Quality : (quality.ErrorToNoise, quality.ErrorToSignal),
            }
        );
    }
}
