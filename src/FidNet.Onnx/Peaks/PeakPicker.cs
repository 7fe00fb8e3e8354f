using FidNet.Models;
using FidNet.Peaks.Fitting;

namespace FidNet.Peaks;

/// <summary>Fits a finished spectrum's lines, and makes a row of each, or of each given place.</summary>
internal sealed class PeakPicker
{
    // A sure peak's clean height is this many times its bound. At 1.2, 3% of small molecules' are false.
    private const double BoundClearance = 1.4;

    // Noise alone reaches √(2 ln points) times its deviation. A sure peak is this many deviations above that, and a
    // listed one at most this many under.
    private const double SureLead = 0.85;
    private const double ListedLag = 1;

    // What may be t1 noise needs this much more.
    private const double RidgeClearance = 1.6;

    // The point nearest to a peak's top has over this share of its height. A bump of noise may have less.
    private const double LeastPointShare = 0.5;

    // Noise makes bumps this many deviations high on a taller peak's tail.
    private const double LeastProminence = 5;

    // A top lies on a band if its row stays above this share of it for most of this many widths to each side.
    private const double BandShare = 0.4;
    private const double BandWidths = 12;

    // A place within this many widths of a line's centre is that line.
    private const double SameLine = 0.6;

    // A volume holds tails that are lost in the noise. It is unsure by this share for that, and more if they meet another's.
    private const double TailError = 0.04;
    private const double SharedTailError = 0.18;

    // A neighbour overlaps within this many widths, if it has this share of the height.
    private const double OverlapWidths = 1.5;
    private const double OverlapShare = 0.1;

    private readonly PeakSpectrum spectrum;
    private readonly Top[] tops;
    private readonly LineHeights fitted;
    private readonly Artefacts artefacts;
    private readonly CancellationToken cancellation;

    /// <param name="spectrum">The spectrum.</param>
    /// <param name="shapes">Its lines' shapes, if another plane has shown them.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PeakPicker(PeakSpectrum spectrum, LineShape[]? shapes, CancellationToken cancellation)
    {
        this.spectrum = spectrum;
        this.cancellation = cancellation;
        tops = spectrum.Tops(Lowest);
        var clear = Array.FindAll(tops, IsClear);
        Shapes = shapes ?? ShapeSurvey.Of(spectrum, clear);
        clear = Array.FindAll(clear, top => !IsOnBand(top));

        // Magnitudes do not add up, so a shoulder there says little.
        var lines = new LineFitter(spectrum, Shapes, clear).Fit(splits: !spectrum.IsMagnitude, cancellation);
        fitted = new LineHeights(spectrum, Shapes, lines, cancellation);
        artefacts = new Artefacts(spectrum, Shapes, lines);
    }

    public LineShape[] Shapes { get; }

    private int Plane => spectrum.Planes.Strongest;

    private double Lowest => spectrum.NoiseReach - ListedLag;

    /// <summary>A row for each line that was fitted.</summary>
    public ListedPeak[] Lines() => [.. fitted.Lines.Select((_, index) => Row(index)).Where(IsListed)];

    /// <summary>A row for each other top that may be a peak. None is sure.</summary>
    public ListedPeak[] Doubtful()
    {
        ListedPeak Row(Top top)
        {
            cancellation.ThrowIfCancellationRequested();
            var widths = Array.ConvertAll(spectrum.Widths(top.Index), width => width.Points);
            return RowAt(top.Points, PeakLine.Typical(Shapes, 0, top.Points), fitted.At(top.Points, []), []) with
            {
                Widths = InHertz(widths),
            };
        }

        return
        [
            .. from top in tops
            where
                Own(top.Points) is []
                && Math.Abs(spectrum.HeightAtPoint(top)) > LeastPointShare * Lowest * spectrum.HeightNoise
            let row = Row(top)
            where IsListed(row) && Math.Sign(row.Heights[Plane]) == Math.Sign(top.Value)
            select row,
        ];
    }

    /// <summary>A row at a given position, whose height is free of every line but those of the resonance there.</summary>
    /// <param name="given">The position.</param>
    /// <param name="areCoupled">Whether two places may be lines of one multiplet.</param>
    public ListedPeak At(ListedPeak given, Func<double[], double[], bool> areCoupled)
    {
        cancellation.ThrowIfCancellationRequested();
        var points = spectrum.PointsOf(given.Ppm);
        if (!spectrum.Axes.Zip(given.Ppm).All(each => each.First.Holds(each.Second)))
        {
            return spectrum.Unmeasured(given);
        }

        // Chance has many places to make a peak in, and only one at a given position.
        var nearest = Own(points, OverlapWidths * SameLine);
        int[] own =
        [
            .. nearest.Union(fitted.Near(points).Where(index => areCoupled(points, fitted.Lines[index].Centre))),
        ];
        var heights = fitted.At(points, own);
        var line = nearest is [var index] ? fitted.Lines[index] : PeakLine.Typical(Shapes, 0, points);
        var isSure =
            IsSure(heights[Plane], points, own, BoundClearance * ErrorBound.Deviations)
            && !spectrum.Grid.IsWiggle(spectrum.IndexAt(points));
        return RowAt(points, line, heights, own) with { Name = given.Name, Ppm = given.Ppm, IsSure = isSure };
    }

    private bool IsClear(Top top) =>
        Math.Abs(top.Value) > (spectrum.NoiseReach - (ListedLag / 2)) * spectrum.NoiseAt(top.Points)
        && Math.Abs(top.Value) > ErrorBound.Deviations * spectrum.ErrorAt(top.Points)
        && !spectrum.Grid.IsWiggle(top.Index)
        && spectrum.Grid.Prominence(top.Index)
            > Math.Min(LeastProminence * spectrum.LeastNoise, 0.99 * Math.Abs(top.Value));

    /// <summary>An uneven baseline lifts a whole row, and noise or ripples on that make tops.</summary>
    private bool IsOnBand(Top top)
    {
        var trace = spectrum.Trace(top, axis: 0);
        var reach = (int)(BandWidths * Shapes[0].TypicalWidth);
        double[] around = [.. Enumerable.Range((int)top.Points[0] - reach, (2 * reach) + 1).Select(trace).Order()];
        var level = Math.Max(0, around[around.Length / 4]);
        return level > BandShare * Math.Abs(top.Value)
            || (
                level > spectrum.NoiseAt(top.Points)
                && Math.Abs(top.Value) - level < Lowest * spectrum.NoiseAt(top.Points)
            );
    }

    private bool IsListed(ListedPeak row) =>
        !(Math.Abs(row.Heights[Plane]) < row.Bounds[Plane])
        && Math.Abs(row.Heights[Plane]) > Lowest * spectrum.HeightNoise;

    /// <summary>The line that lies at a place, or none.</summary>
    private int[] Own(double[] points, double widths = SameLine) =>
        [
            .. fitted
                .Near(points)
                .Select(line => (line, Apart: fitted.Lines[line].WidthsTo(points)))
                .Where(each => each.Apart < widths)
                .OrderBy(each => each.Apart)
                .Take(1)
                .Select(each => each.line),
        ];

    private bool IsSure(PlaneHeight own, double[] points, int[] lines, double clearance) =>
        Math.Abs(own.Clean) > Math.Max(BoundClearance * own.CleanBound, clearance * spectrum.NoiseAt(points))
        && Math.Abs(own.Height) > Math.Max(own.Bound, clearance * spectrum.HeightNoise)
        && Math.Abs(own.Clean)
            > fitted.Wings(points, own.Clean, lines) + (ErrorBound.Deviations * spectrum.NoiseAt(points));

    private ListedPeak Row(int index)
    {
        var line = fitted.Lines[index];
        var heights = fitted.Of(index);
        var own = heights[Plane] with { Bound = heights[Plane].Bound * line.Crowding };
        var clearance = (spectrum.NoiseReach + SureLead) * (artefacts.MayBeRidge(line) ? RidgeClearance : 1);
        var isSure =
            IsSure(own, line.Centre, [index], clearance)
            && own.Height * line.Height > 0
            && !artefacts.IsTail(line)
            && !Artefacts.IsSlightShoulder(line, fitted.Near(line.Centre).Select(other => fitted.Lines[other]));
        return RowAt(line.Centre, line, heights, [index]) with { IsSure = isSure };
    }

    private double[] InHertz(IEnumerable<double> widths) =>
        [.. widths.Select((width, axis) => width * spectrum.HertzPerPoint(axis))];

    private ListedPeak RowAt(double[] points, PeakLine line, PlaneHeight[] planes, int[] own)
    {
        bool Overlaps(PeakLine other) =>
            Math.Abs(other.Height) > OverlapShare * Math.Abs(planes[Plane].Clean)
            && line.WidthsTo(other.Centre) + other.WidthsTo(points) < 2 * OverlapWidths;
        var overlaps =
            line.IsUnexplained || fitted.Near(points).Except(own).Any(other => Overlaps(fitted.Lines[other]));
        var area = line.Area;
        double VolumeBound(PlaneHeight plane) =>
            area
            * double.Hypot(
                line.VolumeDoubt * double.Hypot(plane.Bound, ErrorBound.Deviations * line.ShapeError * plane.Height),
                (overlaps ? SharedTailError : TailError) * line.Crowding * plane.Height
            );
        return new ListedPeak
        {
            Ppm = spectrum.Ppm(points),
            Points = points,
            Widths = InHertz(points.Select((_, axis) => line.Width(axis))),
            Heights = Array.ConvertAll(planes, plane => plane.Height),
            Bounds = Array.ConvertAll(planes, plane => plane.Bound * line.Crowding),
            Scatter = Array.ConvertAll(planes, plane => plane.Bound / ErrorBound.Deviations),
            Volumes = Array.ConvertAll(planes, plane => plane.Height * area),
            VolumeBounds = Array.ConvertAll(planes, VolumeBound),
            Overlaps = overlaps,
        };
    }
}
