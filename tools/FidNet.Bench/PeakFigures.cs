using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;
using MathNet.Numerics.Statistics;

namespace FidNet.Bench;

/// <summary>Peak lists of synthetic spectra, on seeds that nothing was tuned on.</summary>
internal static class PeakFigures
{
    private const int FirstSeed = 8001;

    public static void Print()
    {
        using var model = new NusReconstructor();
        var plane = new SpectrumSimulator(ModelTask.Nus) { SignalToNoise = 40 };
        var cube = new SpectrumSimulator(ModelTask.Nus3D) { SignalToNoise = 40 };
        var fourD = new SpectrumSimulator(ModelTask.Nus4D)
        {
            SignalToNoise = 80,
            Lines = 48,
            Peaks = 60,
        };
        (string, SpectrumSimulator, double[])[] cases =
        [
            ("2D", plane, [12.5, 25, 50, 100]),
            ("3D", cube, [5, 10, 25, 100]),
            ("4D", fourD, [2, 5]),
        ];
        foreach (var (name, simulator, densities) in cases)
        {
            foreach (var percent in densities)
            {
                var runs = Enumerable
                    .Range(FirstSeed, 10)
                    .Select(seed => PeakCheck.Of(model, simulator, percent, seed))
                    .ToArray();
                PeakCheck[] peaks = [.. runs.SelectMany(run => run.Listed)];
                var weakSlope = PeakCheck.Slope(peaks.Where(peak => peak.True < 32));
                var bound = peaks.Select(peak => peak.Bound).Median();
                var error = peaks.Select(peak => peak.Listed - peak.True).RootMeanSquare();
                Console.WriteLine(
                    $"{name} {percent}%: {peaks.Length} of {runs.Sum(run => run.All)} listed; "
                        + $"slope {PeakCheck.Slope(peaks):0.000}, and {weakSlope:0.000} at 16 to 32 times the noise; "
                        + $"{PeakCheck.Inside(peaks):P1} inside; median bound {bound:0.0}, RMS error {error:0.0}; "
                        + $"position {PeakCheck.MedianDisplacement(peaks):0.000} widths; "
                        + $"noise alone gives a sure peak in {FalseAlarms(model, simulator, percent)} of 20"
                );
            }
        }
    }

    private static int FalseAlarms(NusReconstructor model, SpectrumSimulator simulator, double percent) =>
        Enumerable
            .Range(FirstSeed, 20)
            .Count(seed =>
            {
                var noise = (simulator with { Peaks = 0 }).Draw(seed).Measured;
                var list =
                    percent < 100
                        ? PeakCheck.Thinned(model, noise, percent, seed)
                        : PeakList.Of(new Finisher().Finish(noise));
                return list.Peaks.Any(peak => peak.IsSure);
            });
}
