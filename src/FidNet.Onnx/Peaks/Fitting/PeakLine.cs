namespace FidNet.Peaks.Fitting;

/// <summary>One line of a spectrum: the product of a shape along each axis.</summary>
/// <param name="Shapes">The spectrum's shapes.</param>
/// <param name="Height">Its height in the spectrum that was fitted.</param>
/// <param name="Centre">Its place, in points.</param>
/// <param name="Broadening">Its <see cref="LineShape"/> along each axis.</param>
internal sealed record PeakLine(LineShape[] Shapes, double Height, double[] Centre, double[] Broadening)
{
    // Where a line is small, its shape is unsure by this share of itself, and by this share of its height. That
    // falls with the square of the distance beyond this many widths.
    private const double WingShare = 0.5;
    public const double WingError = 0.025;
    private const double WingWidths = 2.5;

    /// <summary>Whether the fit left more of the spectrum round it than noise and a line's own errors would.</summary>
    public bool IsUnexplained { get; init; }

    /// <summary>Whether it is no top of its own, and was split from another line.</summary>
    public bool IsShoulder { get; init; }

    /// <summary>The deviation of its height in the fit, over that of a lone line's.</summary>
    public double Crowding { get; init; } = 1;

    /// <summary>The deviation of its volume, over that of its height, as shares of each.</summary>
    public double VolumeDoubt { get; init; } = 2;

    /// <summary>What the fit left beyond the noise, as a share of its height.</summary>
    public double ShapeError { get; init; }

    /// <summary>Its sum over all points, for a height of 1.</summary>
    public double Area => Shapes.Zip(Broadening).Aggregate(1.0, (area, axis) => area * axis.First.Area(axis.Second));

    public static PeakLine Typical(LineShape[] shapes, double height, double[] centre) =>
        new(shapes, height, centre, new double[shapes.Length]);

    public double Width(int axis) => Shapes[axis].Width(Broadening[axis]);

    /// <summary>Its value at a place, for a height of 1.</summary>
    public double ShapeAt(IReadOnlyList<double> place)
    {
        var value = 1.0;
        for (var axis = 0; axis < Shapes.Length && value != 0; axis++)
        {
            value *= Shapes[axis].At(place[axis], Centre[axis], Broadening[axis]).Value;
        }

        return value;
    }

    /// <summary>How much of it may lie at a place unseen, as a lobe or a tail, for a height of 1.</summary>
    public double WingAt(IReadOnlyList<double> place)
    {
        var value = 1.0;
        var widest = 1.0;
        for (var axis = 0; axis < Shapes.Length; axis++)
        {
            var offset = place[axis] - Centre[axis];
            var own = Math.Abs(Shapes[axis].At(place[axis], Centre[axis], Broadening[axis]).Value);
            var far = Math.Max(1, Math.Abs(offset) / Width(axis) / WingWidths);
            value *= own;
            widest *= own + ((1 - own) * Math.Min((WingShare * own) + (WingError / (far * far)), 2 * WingError));
        }

        return widest - value;
    }

    /// <summary>The distance to a place, in its own widths.</summary>
    public double WidthsTo(IReadOnlyList<double> place)
    {
        var squares = 0.0;
        for (var axis = 0; axis < Shapes.Length; axis++)
        {
            squares += Math.Pow((place[axis] - Centre[axis]) / Width(axis), 2);
        }

        return Math.Sqrt(squares);
    }
}
