using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;
using MathNet.Numerics.Statistics;

namespace FidNet.Bench;

/// <summary>
/// A series reconstructed together: its accuracy on fresh seeds, and its time beside that of its planes alone.
/// </summary>
internal static class SeriesFigures
{
    public static void PrintAccuracy()
    {
        using var reconstructor = new NusReconstructor();
        int[] seeds = [.. Enumerable.Range(5000, 6)];
        foreach (var percent in (double[])[12.5, 25])
        {
            var slopes = Array.ConvertAll(seeds, seed => SeriesCheck.RateSlope(reconstructor, percent, seed));
            Console.WriteLine(
                $"{percent}%: slope of rates {slopes.Mean():0.000} ({slopes.Min():0.000} to {slopes.Max():0.000})"
            );
            var ratios = seeds
                .Take(2)
                .SelectMany(seed => SeriesCheck.BoundRatios(reconstructor, percent, seed))
                .ToArray();
            Console.WriteLine(
                $"{ratios.Average(ratio => ratio < 1 ? 100 : 0):0.0}% of heights are inside their bound; error "
                    + $"/ bound {ratios.Median():0.00}"
            );
            foreach (var moves in (bool[])[false, true])
            {
                var kept = Array.ConvertAll(seeds, seed =>
                    SeriesCheck.KeptHeights(reconstructor, percent, seed, moves)
                );
                var means = kept[0].Select((_, plane) => kept.Average(run => run[plane])).Where(double.IsFinite);
                var shares = string.Join(' ', means.Select(mean => $"{mean:0.00}"));
                var least = kept.SelectMany(run => run).Where(double.IsFinite).Min();
                Console.WriteLine(
                    $"  a peak that {(moves ? "moves" : "grows")} keeps {shares}; at least {least:0.00} in any run"
                );
            }
        }
    }

    public static void PrintTime()
    {
        using var reconstructor = new NusReconstructor();
        var schedule = Schedules.Make(kind: default, [128], count: 32, seed: 1);
        var data = Thinning.Thin(
            new SpectrumSimulator(ModelTask.Nus)
            {
                Points = [128],
                Lines = 408,
                Planes = 16,
            }
                .Draw(1)
                .Measured,
            schedule
        );
        double Seconds(bool separately) =>
            LibraryRatios.Seconds(() =>
                reconstructor.Reconstruct(data, schedule, new ProcessingOptions { Separately = separately })
            );
        var shares = Enumerable.Range(0, 6).Select(_ => Seconds(separately: false) / Seconds(separately: true)).Skip(1);
        Console.WriteLine(
            $"16 planes of 408 FIDs, 32 of 128 points: together takes {shares.Median():0.00} of the time"
        );
    }
}
