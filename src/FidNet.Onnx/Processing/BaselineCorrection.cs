using System.Numerics.Tensors;

namespace FidNet.Processing;

/// <summary>
/// Subtracts a smooth curve from each spectrum along the direct axis. The points that it is fitted to are chosen once,
/// where no row has a peak, so the correction is linear and treats every increment alike.
/// </summary>
internal static class BaselineCorrection
{
    // Rows beyond these hardly add a peak.
    private const int JudgedRows = 2048;

    // A point is compared with those this many Hz to each side: about a line's width.
    private const double Flank = 25;

    // This share of the points is taken to be empty, and a point this many deviations above them to hold a peak.
    private const double EmptyShare = 0.1;
    private const double PeakClearance = 10;
    private const double LeastClearance = 0.5;

    // What the solvent filter leaves is about this broad, in Hz, and within half of it no smooth curve follows it.
    private const double SolventWidth = 250;

    // A curve whose own noise is more than this share of a point's variance has too many terms for its points.
    private const double MostVariance = 0.5;

    /// <param name="data">Data with a transformed direct axis.</param>
    /// <param name="solvent">The shift of a filtered solvent, whose tails are then fitted too.</param>
    public static NmrData Apply(NmrData data, double? solvent)
    {
        var axis = data.Direct!;
        if (axis.IsComplex)
        {
            throw new InputException(
                $"{data.Name} is finished as a magnitude, which has no baseline to correct. Leave out --baseline."
            );
        }

        double[] offsets =
        [
            .. Enumerable
                .Range(0, axis.Points)
                .Select(k =>
                    solvent is { } ppm
                        ? (axis.Ppm(k) - ppm) * axis.ObserveFrequency / SolventWidth
                        : double.PositiveInfinity
                ),
        ];
        int[] judged = [.. Enumerable.Range(0, axis.Points).Where(k => Math.Abs(offsets[k]) > 0.5)];
        var empty = EmptyPoints(AxisMap.FirstRows(data, JudgedRows), judged);
        var terms = Terms(offsets, hasSolvent: solvent is not null);
        var curves = WhileSure(Orthonormal(terms, empty), judged);
        if (curves.Length == 0)
        {
            return data.WithWarnings(
                $"The {axis.Label} axis has too few points without a peak, so its baseline was left as it is. "
                    + $"Widen --region, or pass --no-baseline."
            );
        }

        var corrected = AxisMap.Apply(data, data.DirectAxis, axis, (spectrum, flat) =>
            Subtract(spectrum, curves, empty, flat)
        );
        return corrected.WithStep(
            Invariant($"{axis.Label}: baseline of {curves.Length} term(s) fitted to {empty.Length} empty points")
        );
    }

    /// <summary>
    /// The points whose curvature, and their neighbours', is no more than noise's in all rows together.
    /// </summary>
    private static int[] EmptyPoints(NmrData rows, int[] among)
    {
        var axis = rows.Shape[0];
        var flank = (int)Math.Clamp(Math.Round(Flank * axis.Points / Math.Max(axis.SweepWidth, 1)), 2, axis.Points);
        var curvature = new double[axis.Points];
        foreach (var row in rows.Buffer.Chunk(axis.Points))
        {
            for (var k = 0; k < row.Length; k++)
            {
                var bend =
                    row[k] - (((double)row[Math.Max(0, k - flank)] + row[Math.Min(row.Length - 1, k + flank)]) / 2);
                curvature[k] += bend * bend;
            }
        }

        var noise = among.Select(k => curvature[k]).Order().ElementAtOrDefault((int)(EmptyShare * among.Length));
        var highest = noise * (1 + Math.Max(LeastClearance, PeakClearance * Math.Sqrt(2.0 / rows.Shape[1].Extent)));
        return
        [
            .. among.Where(k =>
                TensorPrimitives.Max<double>(
                    curvature.AsSpan(Math.Max(0, k - flank)..Math.Min(axis.Points, k + flank + 1))
                ) <= highest
            ),
        ];
    }

    /// <summary>
    /// An offset, and then a broad line's tails at the solvent, or else a tilt and a bow. The most needed come first.
    /// </summary>
    private static double[][] Terms(double[] offsets, bool hasSolvent)
    {
        double[] Power(int order) => [.. offsets.Select((_, k) => Math.Pow((2.0 * k / offsets.Length) - 1, order))];
        double[] Tail(int odd, int order) =>
            Array.ConvertAll(offsets, x => Math.Pow(x, odd) / Math.Pow(1 + (x * x), order));
        return hasSolvent
            ? [Power(0), Tail(odd: 1, order: 1), Tail(odd: 0, order: 1), Tail(odd: 1, order: 2), Tail(odd: 0, order: 2)]
            : [Power(0), Power(1), Power(2)];
    }

    /// <summary>Gram and Schmidt's method, over the empty points.</summary>
    private static IEnumerable<double[]> Orthonormal(double[][] terms, int[] empty)
    {
        double Dot(double[] a, double[] b) => empty.Sum(k => a[k] * b[k]);
        foreach (var (index, term) in terms.Index())
        {
            foreach (var earlier in terms[..index])
            {
                TensorPrimitives.MultiplyAdd<double>(earlier, -Dot(term, earlier), term, term);
            }

            TensorPrimitives.Divide<double>(term, Math.Sqrt(Dot(term, term)), term);
            yield return term;
        }
    }

    /// <summary>The first curves, for as long as their fit adds little noise at any point.</summary>
    private static float[][] WhileSure(IEnumerable<double[]> curves, int[] points)
    {
        var sure = new List<double[]>();
        foreach (var curve in curves)
        {
            if (
                points.Length == 0
                || !points.All(k => sure.Append(curve).Sum(each => each[k] * each[k]) < MostVariance)
            )
            {
                break;
            }

            sure.Add(curve);
        }

        return [.. sure.Select(curve => Array.ConvertAll(curve, value => (float)value))];
    }

    private static void Subtract(ReadOnlySpan<Lanes> spectrum, float[][] curves, int[] empty, Span<Lanes> flat)
    {
        spectrum.CopyTo(flat);
        foreach (var curve in curves)
        {
            Lanes amount = default;
            foreach (var k in empty)
            {
                amount += spectrum[k] * curve[k];
            }

            for (var k = 0; k < flat.Length; k++)
            {
                flat[k] -= amount * curve[k];
            }
        }
    }
}
