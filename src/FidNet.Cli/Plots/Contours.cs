using System.Numerics.Tensors;
using ScottPlot;
using SkiaSharp;

namespace FidNet.Cli;

/// <summary>A plane's contours by marching squares. ScottPlot's own are too slow for a spectrum's million points.</summary>
internal sealed class Contours(NmrData plane, double lowest) : IPlottable
{
    private const double Spacing = 1.4;
    private readonly (NmrAxis X, NmrAxis Y) axes = (plane.Axes[0], plane.Axes[1]);

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public static double Tallest(NmrData plane) => Math.Abs(TensorPrimitives.MaxMagnitude(plane.Values.Span));

    public static double AboveNoise(NmrData plane) => Math.Clamp(5 * SpectrumScore.Noise(plane.Values.ToArray()), 0.025 * Tallest(plane), 0.6 * Tallest(plane));

    /// <summary>A spectrum as a real plane with the direct axis across. Of a 3D, each point is the tallest behind it.</summary>
    public static NmrData Plane(NmrData data)
    {
        if (data.Shape.Length < 2 || data.Shape.Take(2).Any(axis => axis.Points < 2))
        {
            throw new InputException($"{data.Name} is not at least 2D, so it has no contours. Pass a plane or a 3D data set.");
        }

        data = Enumerable.Range(0, data.Shape.Length).Where(i => data.Shape[i].IsComplex).Aggregate(data, (real, i) => AxisMap.Cut(real, i, 0, real.Shape[i] with { IsComplex = false }));
        var plane = data.Derive(data.Shape[..2]);
        var values = ((MemoryStore)plane.Store).Values;
        for (var start = 0; start < data.Count; start += values.Length)
        {
            TensorPrimitives.MaxMagnitude(values, data.Values.Span.Slice(start, values.Length), values);
        }

        return plane.Shape[1].IsDirect ? AxisMap.Transpose(plane) : plane;
    }

    public static Plot Panel(NmrData plane, string title, double lowest)
    {
        var (plot, contours) = (new Plot(), new Contours(plane, lowest));
        static string Caption(NmrAxis axis) => $"{axis.Label} ({(HasShifts(axis) ? "ppm" : "points")})";
        plot.Add.Plottable(contours);
        plot.Title($"{SafeText.Clean(title, 50)}  (from {100 * lowest / Math.Max(Tallest(plane), double.Epsilon):0.#}%; red is negative)");
        plot.XLabel(Caption(plane.Axes[0]));
        plot.YLabel(Caption(plane.Axes[1]));
        plot.HideGrid();

        // Shifts fall to the right and upwards, as spectroscopists draw them.
        var (x, y) = contours.axes;
        plot.Axes.SetLimits(Place(x, 0), Place(x, x.Points - 1), Place(y, 0), Place(y, y.Points - 1));
        return plot;
    }

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        foreach (var (sign, colour) in new[] { (-1, new SKColor(0xD5, 0x3E, 0x2A)), (1, new SKColor(0x10, 0x45, 0x9E)) })
        {
            using var path = Trace(sign);
            using var paint = new SKPaint { Color = colour, IsAntialias = true, IsStroke = true, StrokeWidth = 0.8f };
            rp.Canvas.DrawPath(path, paint);
        }
    }

    private static bool HasShifts(NmrAxis axis) => axis is { Domain: AxisDomain.Frequency, SweepWidth: > 0, ObserveFrequency: > 0 } && axis.Ppm(0) > axis.Ppm(1);

    private static double Place(NmrAxis axis, double point) => HasShifts(axis) ? axis.Ppm(point) : point;

    private SKPath Trace(int sign)
    {
        var (path, width) = (new SKPath(), axes.X.Points);
        var values = plane.Values.Span;
        for (var cell = 0; lowest > 0 && cell < values.Length - width - 1; cell++)
        {
            // The corners in order round the cell.
            ReadOnlySpan<float> corners = [sign * values[cell], sign * values[cell + 1], sign * values[cell + width + 1], sign * values[cell + width]];
            var top = cell % width == width - 1 ? 0 : Math.Max(Math.Max(corners[0], corners[1]), Math.Max(corners[2], corners[3]));
            for (var level = lowest; level < top; level *= Spacing)
            {
                for (int edge = 0, crossings = 0; edge < 4; edge++)
                {
                    var (from, to) = (corners[edge], corners[(edge + 1) % 4]);
                    if ((from > level) != (to > level))
                    {
                        var along = (level - from) / (to - from);
                        var (dx, dy) = edge switch { 0 => (along, 0.0), 1 => (1.0, along), 2 => (1 - along, 1.0), _ => (0.0, 1 - along) };
                        var point = Axes.GetPixel(new(Place(axes.X, (cell % width) + dx), Place(axes.Y, (cell / width) + dy))).ToSKPoint();
                        (crossings++ % 2 == 0 ? (Action<SKPoint>)path.MoveTo : path.LineTo)(point);
                    }
                }
            }
        }

        return path;
    }
}
