using System.Numerics.Tensors;
using FidNet.Spectra;

namespace FidNet.Models.Designs.Lines;

/// <summary>Takes a window's packed FIDs to their lines, and those back to FIDs.</summary>
internal sealed class LineWindow
{
    private const int SharedFids = 8;

    private readonly WindowTask task;
    private readonly int[] places;
    private readonly Pool<(LinePoints Points, float[] Shape)> packed;

    private readonly float[] sum;

    public LineWindow(WindowTask task, int width, LineDesign design)
    {
        this.task = task;
        Pursuit = new Pursuit(task, width, design);
        places = task.Form.Places(task.Schedule);
        packed = new(() => (new LinePoints(task.Form.Schedule, task.Delays), new float[task.Length]));

        sum = new float[width * task.Length];
        ResidualWeights = task.IsWeighed ? [.. Enumerable.Repeat(new ResidualWeighting(task).OfEmptyFit, width)] : [];
    }

    public Pursuit Pursuit { get; }

    /// <summary>So few lines take almost nothing of the values, so each FID's weight is that of no fit.</summary>
    public float[] ResidualWeights { get; }

    public SparseLine[] Lines => [.. Pursuit.Lines.Select(line => new SparseLine(line.Axes, First: 0, line.Heights))];

    public void Fit(ReadOnlySpan<float> fids)
    {
        foreach (var (column, left) in Pursuit.Left.Fids.Index())
        {
            for (var i = 0; i < places.Length; i++)
            {
                left[Pursuit.Points.Place(i)] = fids[(column * task.Length) + places[i]];
            }
        }

        Pursuit.Run();
    }

    /// <summary>A line lies in a few FIDs, so each share of them works out few shapes that another does too.</summary>
    public void Write(float[] fids) =>
        Crew.Each([.. Enumerable.Range(0, Pursuit.Left.Width).Chunk(SharedFids)], columns =>
            packed.With(own => Write(columns, own.Points, own.Shape, fids))
        );

    private void Write(int[] columns, LinePoints points, float[] shape, float[] fids)
    {
        Span<float> Sum(int column) => sum.AsSpan(column * shape.Length, shape.Length);
        Array.ForEach(columns, column => Sum(column).Clear());
        foreach (var line in Pursuit.Lines.Where(line => columns.Any(column => line.Heights[column] != 0)))
        {
            points.Evaluate(line.Axes, shape);
            foreach (var column in columns.Where(column => line.Heights[column] != 0))
            {
                TensorPrimitives.MultiplyAddEstimate(shape, line.Heights[column], Sum(column), Sum(column));
            }
        }

        foreach (var column in columns)
        {
            for (var i = 0; i < shape.Length; i++)
            {
                fids[(column * shape.Length) + i] = sum[(column * shape.Length) + points.Place(i)];
            }
        }
    }
}
