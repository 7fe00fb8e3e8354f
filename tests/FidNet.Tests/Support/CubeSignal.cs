namespace FidNet.Tests;

/// <summary>
/// Three peaks on a proton axis and two indirect ones, as formulas that the raw folder writers share.
/// </summary>
internal static class CubeSignal
{
    public const int Points = 128;

    public static (double[] Ppm, double Height)[] Peaks { get; } =
    [([8.4, 124, 176.5], 1), ([7.1, 112, 172.5], 0.7), ([2.6, 117, 174.2], 0.5)];

    public static (string Element, int Mass, double Megahertz, double Carrier, double Width)[] Axes { get; } =
    [("H", 1, 500, 5, 10), ("N", 15, 50, 118, 30), ("C", 13, 125, 174, 12)];

    public static int[] Grid { get; } = [12, 10];

    /// <summary>Unsorted, and not the same with its columns swapped.</summary>
    public static (int Y, int Z)[] Schedule { get; } =
    [(0, 0), .. Enumerable.Range(1, 44).Select(i => i * 53 % 120).Select(cell => (cell % 12, cell / 12))];

    public static double[] Delays { get; } = [0.0011, 0.05, 0.2];

    /// <summary>A series's peaks decay at this rate, in 1/s.</summary>
    public static double Rate(int peak) => 3 + (2 * peak);

    /// <summary>A FID, given each peak's factor from the other axes.</summary>
    public static Complex[] Fid(Func<int, Complex> factor) =>
        [
            .. Enumerable
                .Range(0, Points)
                .Select(n =>
                    Peaks
                        .Index()
                        .Aggregate(Complex.Zero, (sum, peak) =>
                            sum
                            + (
                                1e6
                                * peak.Item.Height
                                * factor(peak.Index)
                                * Wave(peak.Index, axis: 0, n)
                                * Complex.FromPolarCoordinates(1, 0.7)
                            )
                        )
                ),
        ];

    /// <summary>
    /// One of an increment's two FIDs, in Bruker's FnMODE 4 (States), 5 (States-TPPI) or 6 (echo-antiecho).
    /// </summary>
    public static Complex Part(int mode, int peak, int axis, int increment, int part)
    {
        var wave = Wave(peak, axis, increment);
        var sign = mode == 5 && increment % 2 == 1 ? -1 : 1;
        return mode == 6
            ? (part == 0 ? Complex.Conjugate(wave) : wave) / 2
            : sign * (part == 0 ? wave.Real : wave.Imaginary);
    }

    /// <summary>The spectrum's tallest peaks are these, upright, each within a point of its shifts.</summary>
    public static void AssertHeldBy(NmrData spectrum)
    {
        var found = Reading.Peaks(spectrum, share: 0.25);
        Assert.HasCount(Peaks.Length, found);
        foreach (var (ppm, height) in Peaks)
        {
            var peak = Reading.Near(found, ppm[..spectrum.Axes.Count], [.. spectrum.Axes.Select(Reading.Step)]);
            Assert.IsNotNull(peak, $"No peak at {string.Join(' ', ppm)}");
            Assert.AreEqual(height, peak.Height / Math.Abs(found[0].Height), 0.1);
        }
    }

    /// <summary>Each plane holds the peaks, and they decay at their rates.</summary>
    public static void AssertDecaysIn(NmrData series, double tolerance)
    {
        AssertHeldBy(Reading.Plane(series, 0));
        foreach (var (peak, (ppm, _)) in Peaks.Index())
        {
            var heights = Delays.Select((_, plane) => Reading.At(Reading.Plane(series, plane), ppm[..2])).ToArray();
            Assert.AreEqual(Math.Exp(-Rate(peak) * (Delays[2] - Delays[0])), heights[2] / heights[0], tolerance);
        }
    }

    private static Complex Wave(int peak, int axis, int n) =>
        Complex.Exp(
            new Complex(-0.04, 2 * Math.PI * (Peaks[peak].Ppm[axis] - Axes[axis].Carrier) / Axes[axis].Width) * n
        );
}
