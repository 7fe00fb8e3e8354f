using FidNet.Spectra;

namespace FidNet.Models.Designs.Lines;

/// <summary>Runs a pursuit, and then a line model's graph on the heights of the lines that it found.</summary>
internal sealed class LineWorker : GraphWorker
{
    private const int BatchLines = 64;

    // A height under this many deviations is left out, which keeps each FID's lines few.
    private const float Negligible = 0.1f;

    private readonly LineWindow window;
    private readonly ArraySegment<float> profiles;
    private readonly ArraySegment<float> noise;

    public LineWorker(OnnxModel model, LineDesign design, WindowTask task)
        : base(model, task, batch: 1)
    {
        window = new LineWindow(task, Width, design);
        profiles = Input("profiles", 1, Profiles.Channels, BatchLines, Width);
        noise = Output("noise", 1, 1, BatchLines, Width);
    }

    public override SparseLine[] Lines => window.Lines;

    public override float[] ResidualWeights => window.ResidualWeights;

    public override bool Stalled => window.Pursuit.Stalled;

    public override void Run()
    {
        window.Fit(Windows);
        var lines = window.Pursuit.Lines;

        // Each is shown beside the others as the pursuit left them.
        float[][] heights = [.. lines.Chunk(BatchLines).SelectMany(Cleaned)];
        Array.ForEach([.. lines.Zip(heights)], each => each.First.Heights = each.Second);
        window.Write(Windows);
    }

    private float[][] Cleaned(FittedLine[] lines)
    {
        var pursuit = window.Pursuit;
        foreach (var (row, shown) in Crew.Map(lines, line => Profiles.Of(pursuit, line)).Index())
        {
            foreach (var (channel, values) in shown.Index())
            {
                values.CopyTo(profiles.AsSpan(((channel * BatchLines) + row) * Width));
            }
        }

        RunGraph();
        float[] Heights(FittedLine line, int row)
        {
            var units = Profiles.Units(pursuit, line);
            float Height(float fitted, int column) =>
                (fitted / units[column]) - noise[(row * Width) + column] is var height
                && (Math.Abs(height) < Negligible || !pursuit.Left.IsMeasured[column])
                    ? 0
                    : height * units[column];
            return [.. line.Fitted.Select(Height)];
        }

        return [.. lines.Select(Heights)];
    }
}
