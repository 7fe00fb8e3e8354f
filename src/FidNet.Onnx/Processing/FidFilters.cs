namespace FidNet;

/// <summary>Corrections to directly detected FIDs.</summary>
internal static class FidFilters
{
    /// <summary>
    /// Moves time zero to the first point, by a fractional shift. The filter spreads the FID's first step to both sides
    /// of time zero, so what comes before it is folded back: that leaves a flat baseline.
    /// </summary>
    public static NmrData RemoveGroupDelay(NmrData data, double delay)
    {
        var (axis, whole) = (data.Shape[data.DirectAxis], (int)delay);
        var (fft, points) = (new LaneFft(LaneFft.FastLength(2 * axis.Points)), axis.Points - whole - 2);
        var turns = Enumerable.Range(0, fft.Length).Select(k => double.SinCosPi(2 * delay * (k < fft.Length / 2 ? k : k - fft.Length) / fft.Length)).ToArray();
        return AxisMap.Apply(data, data.DirectAxis, axis.AsFid(points), (fid, shifted) =>
        {
            fft.Clear();
            for (var n = 0; n < axis.Points; n++)
            {
                (fft.Real[n], fft.Imaginary[n]) = (fid[2 * n], fid[(2 * n) + 1]);
            }

            fft.Forward();
            var (re, im) = (fft.Real, fft.Imaginary);
            for (var k = 0; k < re.Length; k++)
            {
                var (s, c) = ((float)(turns[k].SinPi / re.Length), (float)(turns[k].CosPi / re.Length));
                (re[k], im[k]) = ((re[k] * c) - (im[k] * s), (re[k] * s) + (im[k] * c));
            }

            fft.Backward();
            for (var n = 0; n < points; n++)
            {
                var (before, fold) = ((fft.Length - n) % fft.Length, n < whole ? 1f : 0f);
                (shifted[2 * n], shifted[(2 * n) + 1]) = (fft.Real[n] + (fft.Real[before] * fold), fft.Imaginary[n] + (fft.Imaginary[before] * fold));
            }
        });
    }

    /// <summary>Subtracts a running Gaussian mean, extended straight at both ends (Marion, Ikura and Bax 1989). It removes about 100 Hz each side of the carrier.</summary>
    public static NmrData RemoveSolvent(NmrData data)
    {
        var axis = data.Shape[data.DirectAxis];
        var reach = (int)Math.Min(Math.Max(axis.SweepWidth / 400, 2), (axis.Points - 1) / 3);
        if (reach < 2)
        {
            throw new InputException($"{data.Name} has FIDs too short for a solvent filter. Pass --no-solvent.");
        }

        float[] kernel = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(k => MathF.Exp(-4f * k * k / (reach * reach)))];
        var (total, last, mean) = (kernel.Sum(), axis.Points - 1 - reach, new Lanes[axis.Points]);
        return AxisMap.Apply(data, data.DirectAxis, axis, (fid, filtered) =>
        {
            for (var part = 0; part < 2; part++)
            {
                for (var n = reach; n <= last; n++)
                {
                    mean[n] = default;
                    for (var k = 0; k < kernel.Length; k++)
                    {
                        mean[n] += fid[(2 * (n + k - reach)) + part] * (kernel[k] / total);
                    }
                }

                for (var n = 0; n < axis.Points; n++)
                {
                    var (near, inward) = n < reach ? (reach, reach) : n > last ? (last, -reach) : (n, 0);
                    filtered[(2 * n) + part] = fid[(2 * n) + part] - mean[near] - ((mean[near] - mean[near + inward]) * (Math.Abs(n - near) / (float)reach));
                }
            }
        });
    }
}
