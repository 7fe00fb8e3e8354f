namespace FidNet.Lab.Evaluation;

/// <summary>Finds peaks in a real spectrum of two or three axes.</summary>
internal sealed class PeakGrid(NmrAxis[] axes)
{
    // A squared sine bell's wiggles reach this many points, and stay under a tenth of their peak.
    private const int WiggleReach = 8;
    private const int PeakToWiggle = 10;

    private readonly int[] strides = [.. axes.Select((_, i) => (int)NmrData.CountOf(axes[..i]))];

    /// <summary>
    /// The points above a level whose size is the largest within two points of the direct axis and one of the others.
    /// </summary>
    public int[] Extrema(float[] spectrum, double level) =>
        [.. Enumerable.Range(0, spectrum.Length).Where(i => Math.Abs(spectrum[i]) > level && IsExtremum(spectrum, i))];

    public bool IsExtremum(float[] spectrum, int index) =>
        Around(index, axis => axis.IsDirect ? 2 : 1)
            .All(other => Math.Abs(spectrum[other]) <= Math.Abs(spectrum[index]));

    /// <summary>
    /// Whether a point lies so near one ten times its size that it may be that one's truncation wiggle.
    /// </summary>
    public bool IsWiggle(float[] spectrum, int index) =>
        Around(index, _ => WiggleReach)
            .Any(other => Math.Abs(spectrum[other]) > PeakToWiggle * Math.Abs(spectrum[index]));

    /// <summary>
    /// The place of the nearest top along an axis, in points, by a parabola through its three highest.
    /// </summary>
    public double Top(float[] spectrum, int index, int axis)
    {
        var stride = strides[axis];
        var sign = Math.Sign(spectrum[index]);
        var start = Place(index, axis);
        double At(int place) =>
            sign * spectrum[index + ((Math.Clamp(place, 0, axes[axis].Points - 1) - start) * stride)];
        var top = start;
        while (At(top + 1) > At(top) || At(top - 1) > At(top))
        {
            top += At(top + 1) > At(top - 1) ? 1 : -1;
        }

        var curvature = At(top - 1) + At(top + 1) - (2 * At(top));
        return top + (curvature < 0 ? (At(top - 1) - At(top + 1)) / (2 * curvature) : 0);
    }

    private int Place(int index, int axis) => index / strides[axis] % axes[axis].Points;

    private IEnumerable<int> Around(int index, Func<NmrAxis, int> reach) =>
        Enumerable
            .Range(0, axes.Length)
            .Aggregate(Enumerable.Repeat(index, 1), (points, axis) =>
            {
                var steps = Enumerable
                    .Range(-reach(axes[axis]), (2 * reach(axes[axis])) + 1)
                    .Where(step => (uint)(Place(index, axis) + step) < axes[axis].Points);
                return points.SelectMany(point => steps.Select(step => point + (step * strides[axis])));
            });
}
