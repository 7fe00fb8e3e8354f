namespace FidNet.Numerics;

/// <summary>Neighbouring FIDs, or points, along the direct axis.</summary>
internal static class Neighbourhood
{
    private static readonly float[] Weights = [1 / 9f, 2 / 9f, 3 / 9f, 2 / 9f, 1 / 9f];

    /// <summary>The places within a reach of one, cut off at the ends.</summary>
    public static Range Around(int centre, int reach, int length) =>
        Math.Max(centre - reach, 0)..Math.Min(centre + reach + 1, length);

    /// <summary>Smooths over about a line's width. Past either end, the last value stands in.</summary>
    public static float Mean(ReadOnlySpan<float> values, int centre)
    {
        var sum = 0.0;
        for (var i = 0; i < Weights.Length; i++)
        {
            sum += Weights[i] * values[Math.Clamp(centre + i - (Weights.Length / 2), 0, values.Length - 1)];
        }

        return (float)sum;
    }
}
