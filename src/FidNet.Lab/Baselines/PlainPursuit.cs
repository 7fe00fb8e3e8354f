using FidNet.Models;
using FidNet.Models.Designs.Lines;

namespace FidNet.Lab.Baselines;

/// <summary>The 4D model's search for lines, with Wiener's gain for their heights in place of its network.</summary>
internal sealed class PlainPursuit(WindowTask task) : WindowWorker(batch: 1, task.Width!.Value, task.Length)
{
    public const int WindowWidth = 40;

    // With nothing to judge its weakest lines afterwards, it keeps a higher threshold.
    private const double Slack = 0.5;

    private readonly LineWindow window = new(task, task.Width!.Value, Design);

    public static LineDesign Design { get; } = new(Slack, HasShapes: true) { Overlap = 6 };

    public override SparseLine[] Lines => window.Lines;

    public override float[] ResidualWeights => window.ResidualWeights;

    public override bool Stalled => window.Pursuit.Stalled;

    public override void Run()
    {
        window.Fit(Windows);
        window.Write(Windows);
    }
}
