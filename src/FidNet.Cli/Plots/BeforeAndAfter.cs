using ScottPlot;

namespace FidNet.Cli.Plots;

/// <summary>A run's input beside its result. A 3D has a row of three projections for each.</summary>
internal static class BeforeAndAfter
{
    // Shares of the tallest point. Lower contours would be solid with sampling artefacts, or with a decoupler's floor.
    private const double LowestZeroFilled = 0.06;
    private const double LowestDecoupled = 0.02;

    // Broad doublets are several times shorter, beside a methionine, than they will be as sharp singlets.
    private const double LowestBroad = 0.005;

    /// <summary>A 4D's six projections fill the figure, and its input's would show only artefacts.</summary>
    public static Figure Of(JobResult result, Terminal terminal) =>
        result.Plan!.Model.Task == ModelTask.Nus4D
            ? Contours.Of(result.Data, "Reconstructed", terminal, peaks: result.Peaks)
            : Draw(result.Plan, result.Fids!, terminal, result.Peaks);

    public static Figure Draw(RunPlan plan, FidResult result, Terminal terminal, PeakList? peaks = null)
    {
        var preview = new Preview(plan, result);

        var (after, unclear) = Projection.Of(preview.After, preview.Bounds);
        var panels = Projection
            .Of(preview.Before)
            .Select(
                (before, i) =>
                    plan.Model.Task is ModelTask.Nus or ModelTask.Nus3D
                        ? Reconstructed(before, after[i], unclear?[i], peaks)
                        : Decoupled(before, after[i])
            )
            .ToArray();
        return new Figure(terminal, [.. panels.Select(pair => pair.Before), .. panels.Select(pair => pair.After)]);
    }

    /// <summary>Sharpening makes every peak taller, so each panel is drawn to its own tallest.</summary>
    public static Figure OfSharpened(JobResult result, Terminal terminal)
    {
        var before = Projection.Of(result.Before)[0];
        var after = Projection.Of(result.Data)[0];
        return new Figure(
            terminal,
            Contours.Panel(before, "As recorded", Math.Max(Contours.AboveNoise(before), LowestBroad * before.Tallest)),
            Contours.Panel(
                after,
                "Decoupled and sharpened",
                Math.Max(Contours.AboveNoise(after), LowestDecoupled * after.Tallest)
            )
        );
    }

    /// <summary>Zero-filling shrinks every peak, so each panel is drawn to its own tallest.</summary>
    private static (Plot Before, Plot After) Reconstructed(
        Plane before,
        Plane after,
        Plane? underBounds,
        PeakList? peaks
    )
    {
        var share = Contours.AboveNoise(after) / Math.Max(after.Tallest, double.Epsilon);
        var lowest = Math.Max(Math.Max(share, LowestZeroFilled) * before.Tallest, Contours.AboveNoise(before));
        var level = share * after.Tallest;
        var unclear = peaks is null && underBounds is not null ? after.TopsAlsoIn(underBounds, level) : [];
        var title = unclear.Length > 0 ? "Reconstructed. Circled peaks may be error alone." : "Reconstructed";
        before = before with { Region = after.PeakRegion(level) };
        return (Contours.Panel(before, "Zero-filled", lowest), PeakMarks.Panel(after, title, level, peaks, unclear));
    }

    private static (Plot Before, Plot After) Decoupled(Plane before, Plane after)
    {
        var lowest = Math.Max(Contours.AboveNoise(before), LowestDecoupled * after.Tallest);
        before = before with { Region = after.PeakRegion(lowest) };
        return (Contours.Panel(before, "Coupled", lowest), Contours.Panel(after, "Decoupled", lowest));
    }
}
