using Microsoft.ML.OnnxRuntime;

namespace FidNet.Tests.Support;

/// <summary>
/// The original tool's six methyl steps with --alt and --neg, by plain sums and with none of the product's processing.
/// </summary>
internal static class PlainMethyl
{
    public static float[] Run(NmrData raw, double lowest, double highest, string carbonModel, string protonModel)
    {
        var (proton, carbon) = (raw.Axes[0], raw.Axes[1]);
        var size = AutoSize(proton.Points);
        int Nearest(double ppm) =>
            (int)Math.Round((size / 2) - ((ppm - proton.Carrier) * proton.ObserveFrequency / proton.SweepWidth * size));
        var region = Nearest(highest)..(Nearest(lowest) + 1);
        double[] Protons(float[] row) =>
            Transform(
                [
                    .. row[..proton.Points]
                        .Select(
                            (real, n) => new Complex(real, row[proton.Points + n]) * Broadening(n, proton.SweepWidth)
                        ),
                ],
                size
            )[region];
        double[][] rows = [.. raw.Values.ToArray().Chunk(2 * proton.Points).Select(Protons)];
        var points = rows[0].Length;

        var carbonFids = Slide(
            carbonModel,
            length: 1024,
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(k => rows.Chunk(2).Select(pair => new Complex(pair[0][k], pair[1][k])).ToArray()),
            ]
        );
        var spectra = Array.ConvertAll(carbonFids, fid =>
            Transform(
                [.. Bell(fid).Select((value, n) => Complex.Conjugate(value) * (n % 2 == 0 ? 1 : -1))],
                AutoSize(carbon.Points)
            )
        );

        var sweepWidth = proton.SweepWidth * points / size;
        Complex[] ToTime(int column) =>
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(n =>
                        Analytic(n, points)
                        * Sum(k => spectra[k][column] * Wave(-n, k, points), points)
                        / points
                        / Broadening(n, sweepWidth)
                    ),
            ];
        var protonFids = Slide(protonModel, length: 512, [.. Enumerable.Range(0, spectra[0].Length).Select(ToTime)]);
        var finished = Array.ConvertAll(protonFids, fid => Transform(Bell(fid), fid.Length));
        return [.. Enumerable.Range(0, points).SelectMany(k => finished.Select(spectrum => (float)spectrum[k]))];
    }

    private static int AutoSize(int points) => (int)Math.Pow(2, Math.Ceiling(Math.Log2(2 * points)));

    private static double Broadening(int n, double sweepWidth) =>
        Math.Exp(-Math.PI * 0.5 * n / sweepWidth) * (n == 0 ? 0.5 : 1);

    private static double Analytic(int n, int points) => n == 0 ? 1 : 1 + Math.Sign(points - (2 * n));

    private static Complex[] Bell(Complex[] fid) =>
        [
            .. fid.Select(
                (value, n) =>
                    value * Math.Pow(double.SinPi(0.42 + (0.56 * n / (fid.Length - 1))), 2) * (n == 0 ? 0.5 : 1)
            ),
        ];

    private static Complex Wave(int n, int k, int size) =>
        Complex.FromPolarCoordinates(1, 2 * Math.PI * n * (k - (size / 2)) / size);

    private static Complex Sum(Func<int, Complex> term, int count) =>
        Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, i) => sum + term(i));

    private static double[] Transform(Complex[] fid, int size) =>
        [.. Enumerable.Range(0, size).Select(k => Sum(n => fid[n] * Wave(n, k, size), fid.Length).Real)];

    /// <summary>Each FID's mean over the four windows that hold it.</summary>
    private static Complex[][] Slide(string model, int length, Complex[][] fids)
    {
        using var session = new InferenceSession(model);
        using var options = new RunOptions();
        var sums = Array.ConvertAll(fids, fid => new Complex[fid.Length]);
        for (var first = -3; first < fids.Length; first++)
        {
            var places = (
                from column in Enumerable.Range(0, 4)
                where first + column >= 0 && first + column < fids.Length
                from n in Enumerable.Range(0, fids[0].Length)
                select (Fid: first + column, Point: n, At: (8 * n) + column)
            ).ToArray();
            var scale = places.Max(place =>
                Math.Max(Math.Abs(fids[place.Fid][place.Point].Real), Math.Abs(fids[place.Fid][place.Point].Imaginary))
            );
            var window = new float[4 * length];
            foreach (var (fid, point, at) in places)
            {
                window[at] = (float)(fids[fid][point].Real / scale);
                window[at + 4] = (float)(fids[fid][point].Imaginary / scale);
            }

            using var input = OrtValue.CreateTensorValueFromMemory(window, [1, length, 4]);
            using var outputs = session.Run(options, ["window"], [input], ["mended"]);
            var mended = outputs[0].GetTensorDataAsSpan<float>();
            foreach (var (fid, point, at) in places)
            {
                sums[fid][point] += new Complex(mended[at], mended[at + 4]) * scale / 4;
            }
        }

        return sums;
    }
}
