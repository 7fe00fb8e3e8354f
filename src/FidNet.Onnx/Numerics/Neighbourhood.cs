namespace FidNet.Numerics;

/// <summary>Smoothing across neighbouring FIDs, over about a line's width.</summary>
internal static class Neighbourhood
{
    private static readonly float[] Weights = [1 / 9f, 2 / 9f, 3 / 9f, 2 / 9f, 1 / 9f];

    /// <summary>Past either end, the last value stands in.</summary>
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
