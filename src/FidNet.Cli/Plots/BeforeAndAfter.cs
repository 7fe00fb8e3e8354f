using FidNet.Lab.Inspection;

namespace FidNet.Cli.Plots;

/// <summary>A run's input beside its result.</summary>
internal static class BeforeAndAfter
{
    // Shares of the tallest point. Lower contours would be solid with sampling artefacts, or with a decoupler's floor.
    private const double LowestZeroFilled = 0.06;
    private const double LowestDecoupled = 0.02;

    public static Figure Draw(RunPlan plan, FidResult result, Terminal terminal)
    {
        var before = Projection.Before(plan);
        var after = Projection.After(plan, result);
        if (plan.Model.Task is ModelTask.Nus or ModelTask.Nus3D)
        {
            // Zero-filling shrinks every peak, so each panel is drawn to its own tallest.
            var share = Contours.AboveNoise(after) / Math.Max(Contours.Tallest(after), double.Epsilon);
            return new Figure(
                terminal,
                Contours.Panel(before, "Zero-filled", Math.Max(share, LowestZeroFilled) * Contours.Tallest(before)),
                Contours.Panel(after, "Reconstructed", share * Contours.Tallest(after))
            );
        }

        var lowest = Math.Max(Contours.AboveNoise(before), LowestDecoupled * Contours.Tallest(after));
        return new Figure(
            terminal,
            Contours.Panel(before, "Coupled", lowest),
            Contours.Panel(after, "Decoupled", lowest)
        );
    }
}
