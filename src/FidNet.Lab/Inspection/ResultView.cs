using FidNet.Peaks;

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

        var grid = new PeakGrid(Plane);
        var unclear = Unclear.Buffer;
        return Array.ConvertAll(grid.Extrema(level, (index, _) => unclear[index] == grid[index]), index =>
            (grid.Place(index, axis: 0), grid.Place(index, axis: 1))
        );
    }
}
