using FidNet.Lab.Evaluation;

namespace FidNet.Lab.Inspection;

/// <summary>A result's spectrum, or one of its projections.</summary>
/// <param name="Plane">The spectrum.</param>
/// <param name="Unclear">
/// The same of only those points that are smaller than their error bound, if they have one.
/// </param>
public sealed record ResultView(NmrData Plane, NmrData? Unclear = null)
{
    /// <summary>The peaks above a level that are not clear of their bound, as their points along both axes.</summary>
    public (int X, int Y)[] UnclearPeaks(double level)
    {
        if (Unclear is null)
        {
            return [];
        }

        var grid = new PeakGrid(Plane.Shape);
        var heights = Plane.Buffer;
        var unclear = Unclear.Buffer;
        var width = Plane.Shape[0].Points;
        var peaks = new List<(int, int)>();
        for (var i = 0; i < heights.Length; i++)
        {
            if (Math.Abs(unclear[i]) > level && unclear[i] == heights[i] && grid.IsExtremum(heights, i))
            {
                peaks.Add((i % width, i / width));
            }
        }

        return [.. peaks];
    }
}
