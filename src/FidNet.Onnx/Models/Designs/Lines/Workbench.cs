namespace FidNet.Models.Designs.Lines;

/// <summary>The buffers on which one line at a time is fitted.</summary>
internal sealed class Workbench
{
    public Workbench(WindowTask task, LineStyle style)
    {
        Points = new LinePoints(task.Schedule, task.Delays);
        Refiner = new LineRefiner(Points, style, task.HasNoPhase);
        Target = new float[Points.Values];
        Before = new float[Points.Values];
        Shape = new float[Points.Values];
    }

    public LinePoints Points { get; }

    public LineRefiner Refiner { get; }

    /// <summary>The values that it is fitted to.</summary>
    public float[] Target { get; }

    /// <summary>Its values at a height of 1, before a step.</summary>
    public float[] Before { get; }

    /// <summary>The same after it.</summary>
    public float[] Shape { get; }

    /// <summary>Its heights in each FID, before and after.</summary>
    public (float[] Old, float[] New) Heights { get; set; }
}
