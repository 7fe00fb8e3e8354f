using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet;

/// <summary>
/// Phases the direct axis. At a peak's top, the square of the complex spectrum points along twice its phase, whatever
/// the peak's sign or the other axes' phases. This fits p0 and p1 to those directions.
/// </summary>
internal static class DirectPhase
{
    // Each point is compared with those this far to either side. That cancels neighbours' dispersive tails, which would tilt p1.
    private const double ContrastHertz = 45;

    /// <param name="spectrum">Data whose direct axis is transformed, complex and not yet phased.</param>
    /// <param name="trusted">Which of its points may be used.</param>
    /// <param name="p1">The first-order phase, if known.</param>
    public static Phase Find(NmrData spectrum, Func<int, bool> trusted, double? p1)
    {
        // Transforming the other axes separates peaks that overlap in this one. Rows in a schedule's order come to no harm.
        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(spectrum.Values.Span));
        var resolved = spectrum.IndirectFids.Aggregate(spectrum, (data, axis) =>
            AxisMap.Transform(data, axis, new(default, LaneFft.FastLength(data.Shape[axis].Points)) { KeepImaginary = true }));
        var axis = spectrum.Shape[spectrum.DirectAxis];
        var (points, step) = (axis.Points, (int)Math.Clamp(ContrastHertz * axis.Points / Math.Max(axis.SweepWidth, 1), 1, Math.Max(1, axis.Points / 8)));
        var (squares, signs) = (new Complex[points], new Complex[points]);
        AxisMap.Apply(resolved, spectrum.DirectAxis, axis with { Points = 1 }, (rows, _) =>
        {
            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                for (var k = 0; k < points; k++)
                {
                    var value = (At(rows, k, lane) - ((At(rows, (k + step) % points, lane) + At(rows, (k + points - step) % points, lane)) / 2)) / Math.Max(scale, 1e-30);
                    var power = trusted(k) ? (value.Real * value.Real) + (value.Imaginary * value.Imaginary) : 0;
                    (squares[k], signs[k]) = (squares[k] + (power * value * value), signs[k] + (power * value));
                }
            }

            rows.Clear();
        });

        // Without this, the few tallest peaks would decide alone.
        Complex[] votes = [.. squares.Select((square, k) => square / Math.Pow(squares[Math.Max(0, k - (2 * step))..Math.Min(points, k + (2 * step) + 1)].Max(Complex.Abs) + 1e-300, 0.6))];
        static Complex Sum(Complex[] values, double degrees) =>
            values.Select((value, k) => value * Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees) * k / values.Length)).Aggregate(Complex.Add);

        // Peaks in a narrow band hardly fix p1, so it is drawn gently towards zero.
        var slope = p1 ?? Enumerable.Range(-90, 181).Select(i => 2.0 * i).MaxBy(degrees => Sum(votes, 2 * degrees).Magnitude * (1 - (0.03 * Math.Pow(degrees / 90, 2))));
        var p0 = -Sum(votes, 2 * slope).Phase / 2;
        var upright = (Sum(signs, slope) * Complex.FromPolarCoordinates(1, p0)).Real >= 0;
        return new(Math.IEEERemainder(double.RadiansToDegrees(p0) + (upright ? 0 : 180), 360), slope);
    }

    private static Complex At(Span<Lanes> rows, int point, int lane) => new(rows[2 * point][lane], rows[(2 * point) + 1][lane]);
}
