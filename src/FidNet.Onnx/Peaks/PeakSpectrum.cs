using System.Numerics.Tensors;
using FidNet.Models;

namespace FidNet.Peaks;

/// <summary>A local extremum.</summary>
/// <param name="Index">Its nearest point.</param>
/// <param name="Points">Its place between points.</param>
/// <param name="Value">The value at that point.</param>
internal sealed record Top(long Index, double[] Points, double Value);

/// <summary>One plane's value at a place: as it is shown, as it truly is, and the bound on each.</summary>
internal readonly record struct PlaneHeight(double Clean, double CleanBound, double Height, double Bound);

/// <summary>A finished spectrum as a peak list sees it: its axes of shifts, the direct one first, and its noise.</summary>
internal sealed class PeakSpectrum
{
    // With no noise at all, every ripple would be listed. No spectrometer has this dynamic range.
    private const double LeastShare = 1e-5;

    // Interpolation misses the top of a line that was zero-filled once by about this share.
    private const double InterpolationError = 0.003;

    private readonly IModelledHeights? truth;
    private readonly int[] order;
    private readonly float[] noise;

    /// <param name="data">The spectrum. For a reconstruction, the clean one.</param>
    /// <param name="truth">For a reconstruction, its heights and bounds.</param>
    /// <param name="plane">The plane of a series that peaks are sought in, if not the strongest.</param>
    public PeakSpectrum(NmrData data, IModelledHeights? truth, int? plane = null)
    {
        this.truth = truth;
        Data = data;
        Grid = new PeakGrid(data);
        Planes = SeriesPlanes.Of(data, plane);
        Axes = AxesOf(data.Shape);
        Nuclei = Array.ConvertAll(Axes, axis => Spectra.Nuclei.Of(axis, data.Shape));
        order = Array.ConvertAll(Axes, axis => Array.IndexOf(data.Shape, axis));
        var tallest = 0f;
        data.Store.Scan(offset: 0, data.Count, (_, values) =>
            tallest = Math.Max(tallest, Math.Abs(TensorPrimitives.MaxMagnitude(values)))
        );
        noise = Array.ConvertAll(ColumnNoise.Of(Grid, order[0], Planes), own =>
            (float)Math.Max(own, Math.Max(LeastShare * tallest, truth?.HiddenNoise ?? 0))
        );
        LeastNoise = noise.Min();
        NoiseReach = Math.Sqrt(2 * Math.Log(data.Count / Planes.Count));
    }

    public NmrData Data { get; }

    public PeakGrid Grid { get; }

    public SeriesPlanes Planes { get; }

    public NmrAxis[] Axes { get; }

    /// <summary>Each one's isotope, if it can be told.</summary>
    public string?[] Nuclei { get; }

    /// <summary>Whether its errors are unknown, as for a reconstruction by a model that gives no bounds.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>The noise where there is no ridge.</summary>
    public double LeastNoise { get; }

    /// <summary>That of a quantitative height.</summary>
    public double HeightNoise => LeastNoise * (truth?.NoiseGain ?? 1);

    /// <summary>The deviations that noise alone reaches in so many points.</summary>
    public double NoiseReach { get; }

    public bool IsReconstruction => truth is not null;

    public bool IsMagnitude => Axes.Any(axis => axis.IsMagnitude);

    public static NmrAxis[] AxesOf(NmrAxis[] all) =>
        [.. all.Where(axis => axis.Domain == AxisDomain.Frequency).OrderBy(axis => axis.IsDirect ? 0 : axis.Slot)];

    /// <summary>The same series, with peaks sought in another plane.</summary>
    public PeakSpectrum In(int plane) => new(Data, truth, plane) { IsUnbounded = IsUnbounded };

    /// <summary>The noise at a place's direct shift, with any ridge's.</summary>
    public double NoiseAt(IReadOnlyList<double> points) => noise[Nearest(points, 0)];

    /// <summary>A point's deviation from the truth, which in a reconstruction is more than noise.</summary>
    public double ErrorAt(double[] points) =>
        Math.Max(NoiseAt(points), (truth?.CleanBound(Place(points, Planes.Strongest)) ?? 0) / ErrorBound.Deviations);

    /// <summary>The point nearest to a place, in the plane that peaks are sought in.</summary>
    public long IndexAt(IReadOnlyList<double> points)
    {
        var place = new int[Grid.Axes.Length];
        Planes.Choose(place, Planes.Strongest);
        for (var axis = 0; axis < order.Length; axis++)
        {
            place[order[axis]] = Nearest(points, axis);
        }

        return Grid.IndexOf(place);
    }

    public long Stride(int axis) => NmrData.CountOf(Grid.Axes[..order[axis]]);

    public Func<int, double> Trace(Top top, int axis) => Grid.Trace(top.Index, order[axis]);

    public LineWidth[] Widths(long index) => Array.ConvertAll(order, axis => LineWidth.Of(Grid, index, axis));

    /// <summary>The extrema over some deviations of their own noise, tallest first.</summary>
    public Top[] Tops(double deviations)
    {
        bool IsWanted(long index, float size) =>
            size > deviations * noise[Grid.Place(index, order[0])]
            && (Planes.Axis < 0 || Grid.Place(index, Planes.Axis) == Planes.Strongest);
        return
        [
            .. from index in Grid.Extrema(deviations * LeastNoise, IsWanted)
            orderby Math.Abs(Grid[index]) descending
            select new Top(index, Array.ConvertAll(order, axis => Grid.Top(index, axis)), Grid[index]),
        ];
    }

    /// <summary>It reads one point, where a place between points takes thousands in a 4D.</summary>
    public double HeightAtPoint(Top top)
    {
        double[] place = [.. Grid.Axes.Select((_, axis) => (double)Grid.Place(top.Index, axis))];
        return top.Value + (truth?.At(place, Planes.Strongest).Lift ?? 0);
    }

    public PlaneHeight Read(IReadOnlyList<double> points, int plane)
    {
        var place = Place(points, plane);
        var clean = Grid.At(place);
        var ofNoise = ErrorBound.Deviations * NoiseAt(points);
        var (lift, bound) = truth?.At(place, plane) ?? (0, ofNoise);
        return new PlaneHeight(
            clean,
            truth?.CleanBound(place) ?? ofNoise,
            clean + lift,
            IsUnbounded ? double.NaN : double.Hypot(bound, InterpolationError * clean)
        );
    }

    /// <summary>The row of a given position that has no height.</summary>
    public ListedPeak Unmeasured(ListedPeak given)
    {
        static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];
        var planes = Unknown(Planes.Count);
        return given with
        {
            Points = PointsOf(given.Ppm),
            Widths = Unknown(Axes.Length),
            Heights = planes,
            Bounds = planes,
            Scatter = planes,
            Volumes = planes,
            VolumeBounds = planes,
        };
    }

    public double[] PointsOf(IReadOnlyList<double> shifts) => [.. Axes.Zip(shifts, (axis, ppm) => axis.PointOf(ppm))];

    public double[] Ppm(IReadOnlyList<double> points) => [.. Axes.Zip(points, (axis, point) => axis.Ppm(point))];

    public double HertzPerPoint(int axis) => Axes[axis].SweepWidth / Axes[axis].Points;

    private int Nearest(IReadOnlyList<double> points, int axis) =>
        Math.Clamp((int)Math.Round(points[axis]), 0, Axes[axis].Points - 1);

    private double[] Place(IReadOnlyList<double> points, int plane)
    {
        var place = new double[Grid.Axes.Length];
        Planes.Choose(place, plane);
        for (var axis = 0; axis < order.Length; axis++)
        {
            place[order[axis]] = points[axis];
        }

        return place;
    }
}
