using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Lab.Synthetic;

namespace FidNet.Lab.Evaluation;

/// <summary>Synthetic tests of a series that is reconstructed together.</summary>
internal static class SeriesCheck
{
    private const int Grid = 128;
    private const int Planes = 10;

    /// <summary>The slope, through the origin, of fitted rates against the true ones.</summary>
    public static double RateSlope(
        NusReconstructor reconstructor,
        double percent,
        int seed,
        ProcessingOptions? options = null
    )
    {
        var simulator = new SpectrumSimulator(ModelTask.Nus)
        {
            Points = [Grid],
            Lines = 128,
            Peaks = 50,
            Planes = Planes,
        };
        var (measured, truth, _) = simulator.Draw(seed);
        var schedule = Schedules.Make(ScheduleKind.Poisson, [Grid], Schedules.Count([Grid], percent), seed);
        var thinning = new Thinning(measured, truth)
        {
            Delays = simulator.Delays,
            Heights = options ?? new ProcessingOptions(),
        };
        var rates = thinning.Run(reconstructor, Thinning.Thin(measured, schedule), schedule).Rates!.Rates;
        return rates.Sum(rate => rate.Found * rate.True) / rates.Sum(rate => rate.True * rate.True);
    }

    /// <inheritdoc cref="BoundCheck.Ratios"/>
    public static double[] BoundRatios(NusReconstructor reconstructor, double percent, int seed)
    {
        var (measured, truth, _) = new SpectrumSimulator(ModelTask.Nus)
        {
            Points = [Grid],
            Lines = 128,
            Peaks = 50,
            Planes = Planes,
        }.Draw(seed);
        var schedule = Schedules.Make(ScheduleKind.Poisson, [Grid], Schedules.Count([Grid], percent), seed);
        return BoundCheck.Ratios(reconstructor.Reconstruct(Thinning.Thin(measured, schedule), schedule), truth);
    }

    /// <summary>
    /// The share of its height that one peak keeps in each plane, among others that decay. It either grows from nothing
    /// to 100 times the noise, or moves by three line widths at that height. Planes where it is under 10 times the
    /// noise are NaN.
    /// </summary>
    public static double[] KeptHeights(NusReconstructor reconstructor, double percent, int seed, bool moves)
    {
        const int Lines = 64;
        const int Column = 30;
        const double Decay = 2.0 / Grid;
        const double FullHeight = 100;

        // In cycles for each point: the line's own width, and the usual window's.
        const double LineWidth = (Decay / Math.PI) + (0.9 / Grid);

        var simulator = new SpectrumSimulator(ModelTask.Nus)
        {
            Points = [Grid],
            Lines = Lines,
            Peaks = 15,
            Planes = Planes,
        };
        var finisher = new Finisher { Phases = [new(0, 0, false)] };
        var (others, _, _) = simulator.Draw(seed);
        var noise = SpectrumScore.Noise(finisher.Finish((simulator with { Peaks = 0 }).Draw(seed).Measured).Buffer);
        var start = Draws.Stream(seed, use: 3).Uniform(-0.4, 0.4);
        var added = others.Derive(others.Shape);
        for (var i = 0; i < added.Buffer.Length; i++)
        {
            var (plane, value) = Math.DivRem(i / Lines, 2 * Grid);
            var progress = plane / (Planes - 1.0);
            var wave = Complex.Exp(
                new Complex(-Decay, 2 * Math.PI * (start + (moves ? 3 * LineWidth * progress : 0))) * (value / 2)
            );
            added.Buffer[i] = (float)(
                (moves ? 1 : progress)
                * (value % 2 == 0 ? wave.Real : wave.Imaginary)
                * Math.Pow(0.5, Math.Pow(((i % Lines) - Column) / 2.0, 2))
            );
        }

        var alone = finisher.Finish(added).Buffer;
        var scale = (float)(FullHeight * noise / alone.Max());
        var both = others.Derive(others.Shape);
        TensorPrimitives.MultiplyAdd(added.Buffer, scale, others.Buffer, both.Buffer);

        // Both runs have the same noise, so their difference is what came back of the peak.
        var schedule = Schedules.Make(ScheduleKind.Poisson, [Grid], Schedules.Count([Grid], percent), seed);
        float[] Spectra(NmrData data) =>
            reconstructor
                .Reconstruct(
                    Thinning.Thin(data, schedule),
                    schedule,
                    new ProcessingOptions { Phases = finisher.Phases }
                )
                .Finish()
                .Buffer;
        var with = Spectra(both);
        var without = Spectra(others);
        var size = alone.Length / Planes;
        double Kept(int plane)
        {
            var top = (plane * size) + TensorPrimitives.IndexOfMax(alone.AsSpan(plane * size, size));
            return scale * alone[top] < 10 * noise ? double.NaN : (with[top] - without[top]) / (scale * alone[top]);
        }

        return [.. Enumerable.Range(0, Planes).Select(Kept)];
    }
}
