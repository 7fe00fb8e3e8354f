using FidNet.Models;

namespace FidNet.Runs;

/// <summary>Lines as a block's values: each one's first FID, count of FIDs, sinusoids and heights.</summary>
internal static class LineRecords
{
    private const int PerAxis = 2 + Envelope.Terms;

    public static float[] Write(IEnumerable<SparseLine> lines) =>
        [
            .. lines.SelectMany(line =>
                (float[])[line.First, line.Heights.Length, .. line.Axes.SelectMany(Values), .. line.Heights]
            ),
        ];

    public static IEnumerable<SparseLine> Read(ArraySegment<float> values, int axes)
    {
        while (values.Count > 0)
        {
            var heights = 2 + (PerAxis * axes);
            var end = heights + (int)values[1];
            Sinusoid[] sinusoids = [.. values[2..heights].Chunk(PerAxis).Select(SinusoidOf)];
            yield return new SparseLine(sinusoids, (int)values[0], [.. values[heights..end]]);
            values = values[end..];
        }
    }

    private static float[] Values(Sinusoid axis) =>
        [
            (float)axis.Frequency,
            (float)axis.Angle,
            .. Enumerable.Range(0, Envelope.Terms).Select(term => (float)axis.Envelope[term]),
        ];

    private static Sinusoid SinusoidOf(float[] values) =>
        new(Frequency: values[0], Envelope.Of(term => values[2 + term]), Angle: values[1]);
}
