using System.Numerics.Tensors;
using FidNet.Peaks;

namespace FidNet.Tests;

internal sealed record Peak(double[] Ppm, double Height);

/// <summary>Reads finished spectra by their shifts, as a person would.</summary>
internal static class Reading
{
    public static double Point(NmrAxis axis, double ppm) => (axis.Ppm(0) - ppm) / Step(axis);

    /// <summary>The ppm from one point to the next.</summary>
    public static double Step(NmrAxis axis) => axis.Ppm(0) - axis.Ppm(1);

    public static double Similarity(NmrData one, NmrData other) =>
        TensorPrimitives.CosineSimilarity(one.Values.Span, other.Values.Span);

    public static Peak Tallest(NmrData spectrum) =>
        PeakAt(spectrum, TensorPrimitives.IndexOfMaxMagnitude(spectrum.Values.Span));

    /// <summary>The extrema above a share of the tallest, tallest first.</summary>
    public static Peak[] Peaks(NmrData spectrum, double share) =>
        [
            .. new PeakGrid(spectrum)
                .Extrema(share * Math.Abs(Tallest(spectrum).Height))
                .Select(index => PeakAt(spectrum, (int)index))
                .OrderByDescending(peak => Math.Abs(peak.Height)),
        ];

    /// <summary>The height at some shifts, between points by straight lines. It is NaN outside the spectrum.</summary>
    public static double At(NmrData spectrum, params double[] ppm)
    {
        double Along(int axis, int index)
        {
            if (axis < 0)
            {
                return spectrum.Values.Span[index];
            }

            var points = spectrum.Shape[axis].Points;
            var place = Point(spectrum.Shape[axis], ppm[axis]);
            var before = Math.Min((int)place, points - 2);
            return place < -1e-3 || place > points - 0.999
                ? double.NaN
                : double.Lerp(
                    Along(axis - 1, (index * points) + before),
                    Along(axis - 1, (index * points) + before + 1),
                    place - before
                );
        }

        return Along(ppm.Length - 1, 0);
    }

    /// <summary>The cosine between two spectra where they overlap, on the reference's grid.</summary>
    public static double Agreement(NmrData ours, NmrData reference, params double[] offsets)
    {
        var pairs = Enumerable
            .Range(0, reference.Values.Length)
            .Select(index => PeakAt(reference, index))
            .Select(point =>
                (
                    Ours: At(ours, [.. point.Ppm.Select((ppm, axis) => ppm + offsets.ElementAtOrDefault(axis))]),
                    Truth: point.Height
                )
            )
            .Where(pair => double.IsFinite(pair.Ours))
            .ToArray();
        return TensorPrimitives.CosineSimilarity<double>(
            Array.ConvertAll(pairs, pair => pair.Ours),
            Array.ConvertAll(pairs, pair => pair.Truth)
        );
    }

    /// <summary>Whether one of some peaks is within a distance of the shifts on every axis.</summary>
    public static Peak? Near(Peak[] peaks, double[] ppm, params double[] within) =>
        Array.Find(peaks, peak =>
            ppm.Index().All(axis => Math.Abs(peak.Ppm[axis.Index] - axis.Item) <= within[axis.Index])
        );

    /// <summary>A real spectrum turned along its first axis, by a Hilbert transform.</summary>
    public static NmrData Rephased(NmrData spectrum, double degrees)
    {
        var points = spectrum.Shape[0].Points;
        var (sin, cos) = double.SinCosPi(degrees / 180);
        float Weight(int lag) => (float)((lag == 0 ? cos : 0) - (lag % 2 == 0 ? 0 : sin * 2 / (Math.PI * lag)));
        float[] weights = [.. Enumerable.Range(0, 2 * points).Select(i => Weight(points - i))];
        var rows = spectrum.Values.ToArray().Chunk(points);
        return new(
            spectrum.Shape,
            [
                .. rows.SelectMany(row =>
                    row.Select((_, k) => TensorPrimitives.Dot(row, weights.AsSpan(points - k, points)))
                ),
            ]
        );
    }

    /// <summary>One plane of a series.</summary>
    public static NmrData Plane(NmrData series, int index)
    {
        var size = series.Values.Length / series.Shape[2].Points;
        return new(series.Shape[..2], series.Values.Slice(index * size, size).ToArray());
    }

    private static Peak PeakAt(NmrData spectrum, int index) =>
        new(
            [
                .. spectrum.Shape.Select(
                    (axis, i) => axis.Ppm(index / (int)NmrData.CountOf(spectrum.Shape[..i]) % axis.Points)
                ),
            ],
            spectrum.Values.Span[index]
        );
}
