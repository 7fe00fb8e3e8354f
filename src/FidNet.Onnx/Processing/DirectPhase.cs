using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Numerics;

namespace FidNet.Processing;

/// <summary>
/// Phases the direct axis. At a peak's top, the square of the complex spectrum points along twice its phase, whatever
/// the peak's sign or the other axes' phases. This fits p0 and p1 to those directions, then trims p0 by the tails.
/// </summary>
internal static class DirectPhase
{
    // Each point is compared with those this far to either side. That cancels neighbours' dispersive tails, which would
    // tilt p1.
    private const double ContrastHertz = 45;

    /// <param name="spectrum">Data whose direct axis is transformed, complex and not yet phased.</param>
    /// <param name="trusted">Which of its points may be used.</param>
    /// <param name="p1">The first-order phase, if known.</param>
    public static Phase Find(NmrData spectrum, Func<int, bool> trusted, double? p1)
    {
        // Transforming the other axes separates peaks that overlap in this one. Rows in a schedule's order come to no
        // harm.
        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(spectrum.Values.Span));
        var resolved = spectrum.IndirectFids.Aggregate(spectrum, (data, axis) =>
            AxisMap.Transform(
                data,
                axis,
                new AxisProcessing(Phase: default, LaneFft.FastLength(data.Shape[axis].Points)) { KeepImaginary = true }
            )
        );
        var axis = spectrum.Shape[spectrum.DirectAxis];
        var points = axis.Points;
        var step = (int)
            Math.Clamp(ContrastHertz * axis.Points / Math.Max(axis.SweepWidth, 1), 1, Math.Max(1, axis.Points / 8));
        var squares = new Complex[points];
        var signs = new Complex[points];
        AxisMap.Apply(resolved, spectrum.DirectAxis, axis with { Points = 1 }, (rows, _) =>
        {
            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                for (var k = 0; k < points; k++)
                {
                    var value =
                        (
                            At(rows, k, lane)
                            - ((At(rows, (k + step) % points, lane) + At(rows, (k + points - step) % points, lane)) / 2)
                        ) / Math.Max(scale, 1e-30);
                    var power = trusted(k) ? (value.Real * value.Real) + (value.Imaginary * value.Imaginary) : 0;
                    squares[k] = squares[k] + (power * value * value);
                    signs[k] = signs[k] + (power * value);
                }
            }

            rows.Clear();
        });

        // Without this, the few tallest peaks would decide alone.
        Complex[] votes =
        [
            .. squares.Select(
                (square, k) =>
                    square
                    / Math.Pow(
                        squares[Math.Max(0, k - (2 * step))..Math.Min(points, k + (2 * step) + 1)].Max(Complex.Abs)
                            + 1e-300,
                        0.6
                    )
            ),
        ];
        static Complex Sum(Complex[] values, double degrees) =>
            values
                .Select(
                    (value, k) =>
                        value * Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees) * k / values.Length)
                )
                .Aggregate(Complex.Add);

        // Peaks in a narrow band hardly fix p1, so it is drawn gently towards zero.
        var slope = p1
            ?? Enumerable
                .Range(-90, 181)
                .Select(i => 2.0 * i)
                .MaxBy(degrees => Sum(votes, 2 * degrees).Magnitude * (1 - (0.03 * Math.Pow(degrees / 90, 2))));
        var p0 = -Sum(votes, 2 * slope).Phase / 2;
        var upright = (Sum(signs, slope) * Complex.FromPolarCoordinates(1, p0)).Real >= 0;
        var rough = new Phase(double.RadiansToDegrees(p0) + (upright ? 0 : 180), slope);
        return rough with { P0 = Math.IEEERemainder(rough.P0 + FlattenTails(resolved, trusted, rough), 360) };
    }

    /// <summary>
    /// Uneven line shapes and couplings skew a peak's top. This is the turn, within 30°, that leaves the least Σ√|real
    /// part|, and so the lowest tails.
    /// </summary>
    private static double FlattenTails(NmrData spectrum, Func<int, bool> trusted, Phase rough)
    {
        const int Step = 5;
        const int Reach = 6;
        var axis = spectrum.Shape[spectrum.DirectAxis];
        var sizes = spectrum
            .Values.ToArray()
            .Where((value, i) => i % 7 == 0 && value != 0)
            .Select(Math.Abs)
            .Order()
            .ToArray();
        var noise = sizes.Length > 0 ? Math.Max(2 * sizes[sizes.Length / 2], 1e-5f * sizes[^1]) : 1;
        var costs = new double[(2 * Reach) + 1];
        int[] points = [.. Enumerable.Range(0, axis.Points).Where(trusted)];
        var turns = costs
            .Select(
                (_, i) =>
                    Array.ConvertAll(points, k =>
                        float.SinCosPi((float)(rough.P0 + ((i - Reach) * Step) + (rough.P1 * k / axis.Points)) / 180)
                    )
            )
            .ToArray();
        AxisMap.Apply(spectrum, spectrum.DirectAxis, axis with { Points = 1 }, (rows, _) =>
        {
            for (var i = 0; i < costs.Length; i++)
            {
                for (var j = 0; j < points.Length; j++)
                {
                    var real =
                        ((rows[2 * points[j]] * turns[i][j].CosPi) - (rows[(2 * points[j]) + 1] * turns[i][j].SinPi))
                        / noise;
                    costs[i] += Vector.Sum(Vector.SquareRoot(Vector.SquareRoot((real * real) + Lanes.One)));
                }
            }

            rows.Clear();
        });
        var best = Math.Clamp(TensorPrimitives.IndexOfMin<double>(costs), 1, costs.Length - 2);
        var curvature = costs[best - 1] + costs[best + 1] - (2 * costs[best]);
        return curvature > 0
            ? Step * (best - Reach + Math.Clamp((costs[best - 1] - costs[best + 1]) / (2 * curvature), -1, 1))
            : 0;
    }

    private static Complex At(Span<Lanes> rows, int point, int lane) =>
        new(rows[2 * point][lane], rows[(2 * point) + 1][lane]);
}
