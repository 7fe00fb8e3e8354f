namespace FidNet.Peaks;

/// <summary>The planes of a series. Any other spectrum is one plane.</summary>
/// <param name="Axis">The place of the axis that counts them, or −1.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Strongest">The one that peaks are picked in.</param>
internal sealed record SeriesPlanes(int Axis, int Count, int Strongest)
{
    public static SeriesPlanes Of(NmrData spectrum)
    {
        var axis = Array.FindIndex(spectrum.Shape, each => each.Domain == AxisDomain.Time);
        if (axis < 0)
        {
            return new SeriesPlanes(axis, Count: 1, Strongest: 0);
        }

        var energy = new double[spectrum.Shape[axis].Points];
        var stride = NmrData.CountOf(spectrum.Shape[..axis]);
        spectrum.Store.Scan(offset: 0, spectrum.Count, (first, values) =>
        {
            for (var i = 0; i < values.Length; i++)
            {
                energy[(first + i) / stride % energy.Length] += (double)values[i] * values[i];
            }
        });
        return new SeriesPlanes(axis, energy.Length, Array.IndexOf(energy, energy.Max()));
    }

    /// <summary>Moves a place to one plane.</summary>
    public void Choose<T>(T[] place, T plane)
    {
        if (Axis >= 0)
        {
            place[Axis] = plane;
        }
    }
}
