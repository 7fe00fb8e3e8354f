namespace FidNet.Peaks;

/// <summary>A peak's full width at half height along one axis, in points.</summary>
/// <param name="Points">The width, or NaN if the peak falls to half on neither side.</param>
/// <param name="IsBlocked">Whether a neighbour rises on one side before it has.</param>
internal readonly record struct LineWidth(double Points, bool IsBlocked)
{
    /// <summary>A side that a neighbour or the edge hides is taken to be like the other.</summary>
    public static LineWidth Of(PeakGrid grid, long index, int axis)
    {
        var trace = grid.Trace(index, axis);
        var top = grid.Top(index, axis);
        var start = (int)Math.Round(top);
        var points = grid.Axes[axis].Points;
        var half = grid.Nodes(top, axis).Sum(term => term.Weight * trace(term.Point)) / 2;
        var isBlocked = false;
        double? Side(int step)
        {
            for (var place = start; (uint)(place + step) < points && half > 0; place += step)
            {
                var fall = trace(place) - trace(place + step);
                if (trace(place + step) <= half)
                {
                    return Math.Abs(place + (step * (trace(place) - half) / fall) - top);
                }

                if (fall < 0)
                {
                    isBlocked = true;
                    break;
                }
            }

            return null;
        }

        var below = Side(-1);
        var above = Side(1);
        return new LineWidth(((below ?? above) + (above ?? below)) ?? double.NaN, isBlocked);
    }
}
