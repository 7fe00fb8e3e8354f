using System.Numerics;

namespace FidNet.Models;

/// <summary>A decaying sinusoid: its envelope times exp(i · Frequency · t + i · Angle), with t in dwells.</summary>
internal readonly record struct Sinusoid(double Frequency, Envelope Envelope, double Angle)
{
    /// <summary>Its first points as an interleaved FID.</summary>
    public float[] Fid(int points, double delay) => Fid(points, delay, carrier: 0, alternates: false);

    /// <summary>The same, among FIDs that are yet to have a phase correction.</summary>
    public float[] Fid(int points, Phase correction) =>
        Fid(points, correction.Delay, correction.Carrier, correction.Alternate);

    private float[] Fid(int points, double delay, double carrier, bool alternates)
    {
        var fid = new float[2 * points];
        var step = Complex.FromPolarCoordinates(alternates ? -1 : 1, Frequency);
        var wave = Complex.FromPolarCoordinates(1, (Frequency * delay) + Angle - carrier);
        for (var n = 0; n < points; n++, wave *= step)
        {
            var size = Envelope.At(n + delay);
            fid[2 * n] = (float)(size * wave.Real);
            fid[(2 * n) + 1] = (float)(size * wave.Imaginary);
        }

        return fid;
    }
}

/// <summary>A line that neighbouring FIDs share: a sinusoid along each axis, and a height in each FID.</summary>
/// <param name="Axes">The sinusoids.</param>
/// <param name="First">The first FID that has it.</param>
/// <param name="Heights">Its height in that one and the next.</param>
internal sealed record SparseLine(Sinusoid[] Axes, int First, float[] Heights)
{
    /// <summary>Its part in a run of FIDs, moved and scaled. Null if it has none.</summary>
    public SparseLine? Within(int first, int end, int shift, float scale)
    {
        int[] held =
        [
            .. Enumerable
                .Range(First, Heights.Length)
                .Where(fid => fid >= first && fid < end && Heights[fid - First] != 0),
        ];
        return held is []
            ? null
            : new(
                Axes,
                held[0] + shift,
                Array.ConvertAll(Heights[(held[0] - First)..(held[^1] - First + 1)], height => height * scale)
            );
    }
}
