namespace FidNet.Cli;

/// <summary>A job's input beside its result.</summary>
internal static class BeforeAndAfter
{
    public static Figure Draw(WindowJob job, NmrData result, Terminal terminal)
    {
        var layout = job.Source.Layout;
        var before = Contours.Plane(ViewTransform.Project(job.Source, job.View));
        var after = Contours.Plane(ViewTransform.Project(FidSource.Uniform(result, layout.TimeAxes, layout.LineAxis), job.View));
        if (job.Model.Task is ModelTask.Nus or ModelTask.Nus3D)
        {
            // Zero-filling shrinks every peak, so each panel is drawn to its own tallest.
            var share = Contours.AboveNoise(after) / Math.Max(Contours.Tallest(after), double.Epsilon);
            return new(terminal, Contours.Panel(before, "Zero-filled", Math.Max(share, 0.06) * Contours.Tallest(before)), Contours.Panel(after, "Reconstructed", share * Contours.Tallest(after)));
        }

        var lowest = Math.Max(Contours.AboveNoise(before), 0.02 * Contours.Tallest(after));
        return new(terminal, Contours.Panel(before, "Coupled", lowest), Contours.Panel(after, "Decoupled", lowest));
    }
}
