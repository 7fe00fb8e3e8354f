using System.Numerics.Tensors;
using FidNet.Spectra;

namespace FidNet.Peaks;

/// <summary>
/// Finds peaks in a real spectrum of any axes, and reads it between its points. Each plane of a series has its own.
/// Working memory does not grow with a spectrum on a disk.
/// </summary>
internal sealed class PeakGrid
{
    // The usual window's first wiggle is under this share of its peak, and of the other sign. The rest are under the
    // second share, and fall as the square of their distance.
    private const double FirstWiggle = 0.07;
    private const double LaterWiggles = 0.02;

    // Those distances, in the resolution of the FID: its spectrum's points before any zero fill.
    private const int NearWiggles = 3;
    private const int FarWiggles = 12;

    // After one zero fill, this many points give a sharp line's top to 0.2%. Half as many give it to 1%, and a 4D has
    // time for no more.
    private const int MostNodes = 16;

    // Several line widths.
    private const int ProminenceReach = 32;

    // 4 MiB of pages. A prime number of them spreads the rows of a neighbourhood, which lie powers of two apart.
    private const int PageValues = 256;
    private const int Pages = 4093;
    private const int ScanValues = 1 << 16;

    private readonly NmrData spectrum;
    private readonly float[]? inMemory;
    private readonly (long Number, float[]? Values)[] pages;
    private readonly long[] strides;
    private readonly long count;

    public PeakGrid(NmrData spectrum)
    {
        this.spectrum = spectrum;
        count = spectrum.Count;
        inMemory = (spectrum.Store as MemoryStore)?.Values;
        pages = new (long, float[]?)[inMemory is null ? Pages : 0];
        strides = [.. Axes.Select((_, axis) => NmrData.CountOf(Axes[..axis]))];
    }

    public NmrAxis[] Axes => spectrum.Shape;

    public float this[long index] => inMemory is not null ? inMemory[index] : Paged(index);

    public int Place(long index, int axis) => (int)(index / strides[axis] % Axes[axis].Points);

    public long IndexOf(ReadOnlySpan<int> place)
    {
        var index = 0L;
        for (var axis = 0; axis < place.Length; axis++)
        {
            index += place[axis] * strides[axis];
        }

        return index;
    }

    /// <summary>The points over a level that are largest within two direct points, and one of the others.</summary>
    /// <param name="level">No point at or under this is one.</param>
    /// <param name="isWanted">Passes over more, at less cost than their neighbours would.</param>
    public long[] Extrema(double level, Func<long, float, bool>? isWanted = null)
    {
        var found = new List<long>();
        var piece = new float[Math.Min(count, ScanValues)];
        for (long first = 0; first < count; first += piece.Length)
        {
            var values = piece.AsSpan(0, (int)Math.Min(piece.Length, count - first));
            spectrum.Store.Read(first, values);
            TensorPrimitives.Abs(values, values);
            for (var i = 0; i < values.Length; i++)
            {
                if (values[i] > level && isWanted?.Invoke(first + i, values[i]) != false && IsExtremum(first + i))
                {
                    found.Add(first + i);
                }
            }
        }

        return [.. found];
    }

    /// <summary>Whether a point may be the truncation wiggle of a taller one along some axis.</summary>
    public bool IsWiggle(long index)
    {
        var size = Math.Abs(this[index]);
        foreach (var axis in spectrum.AxesWhere(axis => axis.Domain == AxisDomain.Frequency))
        {
            var trace = Trace(index, axis);
            var place = Place(index, axis);
            var points = Axes[axis].Points;

            // Wiggles that leave one end of a whole axis come back at the other.
            var wraps = points == Axes[axis].WholePoints;
            var resolution = Math.Clamp(points / Math.Max(Axes[axis].History.ValidPoints, 1), 2, 16);
            for (var step = -(int)(FarWiggles * resolution); step <= FarWiggles * resolution; step++)
            {
                var other = trace(wraps ? (((place + step) % points) + points) % points : place + step);
                var far = Math.Max(1, Math.Abs(step) / resolution / NearWiggles);
                if (size < Math.Abs(other) * (other < 0 && far == 1 ? FirstWiggle : LaterWiggles / (far * far)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>The nearest top along an axis, in points, by a parabola through its three highest.</summary>
    public double Top(long index, int axis)
    {
        var trace = Trace(index, axis);
        var top = Place(index, axis);
        while (trace(top + 1) > trace(top) || trace(top - 1) > trace(top))
        {
            top += trace(top + 1) > trace(top - 1) ? 1 : -1;
        }

        var curvature = trace(top - 1) + trace(top + 1) - (2 * trace(top));
        var isInside = top > 0 && top < Axes[axis].Points - 1;
        return top + (isInside && curvature < 0 ? (trace(top - 1) - trace(top + 1)) / (2 * curvature) : 0);
    }

    /// <summary>The values along an axis through a point, turned so that it is positive. The ends repeat.</summary>
    public Func<int, double> Trace(long index, int axis)
    {
        var sign = Math.Sign(this[index]);
        var start = index - (Place(index, axis) * strides[axis]);
        return place => sign * this[start + (Math.Clamp(place, 0, Axes[axis].Points - 1) * strides[axis])];
    }

    /// <summary>How far the spectrum must dip, along some axis, from a top to a higher point nearby.</summary>
    public double Prominence(long index)
    {
        double top = Math.Abs(this[index]);
        var least = top;
        foreach (var axis in spectrum.AxesWhere(axis => axis.Domain == AxisDomain.Frequency))
        {
            var trace = Trace(index, axis);
            foreach (var side in (int[])[-1, 1])
            {
                double[] way =
                [
                    .. Enumerable.Range(1, ProminenceReach).Select(step => trace(Place(index, axis) + (side * step))),
                ];
                least =
                    way.Max() > top
                        ? Math.Min(least, top - way.TakeWhile(value => value <= top).DefaultIfEmpty(top).Min())
                        : least;
            }
        }

        return least;
    }

    /// <summary>The value between points.</summary>
    public double At(double[] place) =>
        Interpolated([.. place.Select((point, axis) => Nodes(point, axis))], Axes.Length - 1, start: 0);

    /// <summary>
    /// The points of an axis that a value between them draws on, with their weights: a sinc under a cosine. A spectrum
    /// is a sum of waves, and a polynomial would miss a sharp line's top by 3%.
    /// </summary>
    public (int Point, double Weight)[] Nodes(double place, int axis)
    {
        var count = Axes.Length > 3 ? MostNodes / 2 : MostNodes;
        double Weight(double away) =>
            away == 0 ? 1 : double.SinPi(away) / (Math.PI * away) * double.CosPi(away / count);
        var nodes = Enumerable.Range((int)Math.Floor(place) + 1 - (count / 2), count);
        var sum = nodes.Sum(node => Weight(place - node));
        return
        [
            .. nodes
                .Select(node => (Point: Math.Clamp(node, 0, Axes[axis].Points - 1), Weight: Weight(place - node) / sum))
                .Where(term => term.Weight != 0),
        ];
    }

    private bool IsExtremum(long index) => !HasLarger(index, Math.Abs(this[index]), Axes.Length - 1);

    private double Interpolated((int Point, double Weight)[][] terms, int axis, long start)
    {
        var sum = 0.0;
        foreach (var (point, weight) in terms[axis])
        {
            var index = start + (point * strides[axis]);
            sum += weight * (axis == 0 ? this[index] : Interpolated(terms, axis - 1, index));
        }

        return sum;
    }

    /// <summary>Whether a neighbour is larger than a size. The nearest go first, as they mostly settle it.</summary>
    private bool HasLarger(long index, float size, int axis)
    {
        if (axis < 0)
        {
            return Math.Abs(this[index]) > size;
        }

        var along = Axes[axis];
        var reach = along.IsDirect ? 2 : 1;
        var place = Place(index, axis);
        for (var turn = 0; turn <= (along.Domain == AxisDomain.Time ? 0 : 2 * reach); turn++)
        {
            var step = turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2;
            if ((uint)(place + step) < along.Points && HasLarger(index + (step * strides[axis]), size, axis - 1))
            {
                return true;
            }
        }

        return false;
    }

    private float Paged(long index)
    {
        var (number, place) = Math.DivRem(index, PageValues);
        ref var page = ref pages[number % Pages];
        if (page.Values is null || page.Number != number)
        {
            page = (number, page.Values ?? new float[PageValues]);
            var first = index - place;
            spectrum.Store.Read(first, page.Values.AsSpan(0, (int)Math.Min(PageValues, count - first)));
        }

        return page.Values[place];
    }
}
