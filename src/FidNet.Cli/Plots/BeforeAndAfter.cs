using FidNet.Lab.Inspection;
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
        var before = Task.Run(() => Projection.Before(plan));
        var after = Projection.After(plan, result);
        var pairs = before.GetAwaiter().GetResult().Zip(after);
        var panels = pairs
            .Select(pair =>
                plan.Model.Task is ModelTask.Nus or ModelTask.Nus3D
                    ? Reconstructed(pair.First, pair.Second, peaks)
                    : Decoupled(pair.First, pair.Second.Plane)
            )
            .ToArray();
        return new Figure(terminal, [.. panels.Select(pair => pair.Before), .. panels.Select(pair => pair.After)]);
    }

    /// <summary>Sharpening makes every peak taller, so each panel is drawn to its own tallest.</summary>
    public static Figure OfMethyls(JobResult result, Terminal terminal)
    {
        var before = Projection.Of(result.Before)[0];
        var after = Projection.Of(result.Data)[0];
        return new Figure(
            terminal,
            Contours.Panel(before, "As recorded", Contours.AboveNoise(before, LowestBroad)),
            Contours.Panel(after, "Decoupled and sharpened", Contours.AboveNoise(after))
        );
    }

    /// <summary>Zero-filling shrinks every peak, so each panel is drawn to its own tallest.</summary>
    private static (Plot Before, Plot After) Reconstructed(NmrData before, ResultView view, PeakList? peaks)
    {
        var after = view.Plane;
        var share = Contours.AboveNoise(after) / Math.Max(Contours.Tallest(after), double.Epsilon);
        var lowest = Math.Max(
            Math.Max(share, LowestZeroFilled) * Contours.Tallest(before),
            Contours.AboveNoise(before)
        );
        var level = share * Contours.Tallest(after);
        var unclear = peaks is null ? view.UnclearPeaks(level) : [];
        var title = unclear.Length > 0 ? "Reconstructed. Circled peaks may be error alone." : "Reconstructed";
        return (Contours.Panel(before, "Zero-filled", lowest), PeakMarks.Panel(after, title, level, peaks, unclear));
    }

    private static (Plot Before, Plot After) Decoupled(NmrData before, NmrData after)
    {
        var lowest = Math.Max(Contours.AboveNoise(before), LowestDecoupled * Contours.Tallest(after));
        return (Contours.Panel(before, "Coupled", lowest), Contours.Panel(after, "Decoupled", lowest));
    }
}
