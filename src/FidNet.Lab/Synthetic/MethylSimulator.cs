using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet.Lab.Synthetic;

/// <summary>Whole raw methyl experiments, each with the same peaks as sharp singlets and no noise.</summary>
internal sealed record MethylSimulator
{
    public int Peaks { get; init; } = 60;

    /// <summary>The height of a typical peak's doublet over the noise, in the ordinary spectrum.</summary>
    public double SignalToNoise { get; init; } = 50;

    public ValueRange Amplitudes { get; init; } = new(0.3, 2);

    /// <summary>A power of two, so that the zero fill just doubles it.</summary>
    public int ProtonPoints { get; init; } = 256;

    public int CarbonPoints { get; init; } = 200;

    /// <summary>The truth's 1H FIDs are twice as long, since the sharpened ones run on through the zero fill.</summary>
    public (NmrData Raw, NmrData Truth) Draw(int seed)
    {
        var random = Draws.Stream(seed);
        var raw = Empty(ProtonPoints);
        var truth = Empty(2 * ProtonPoints);
        for (var peak = 0; peak < Peaks; peak++)
        {
            var amplitude = random.Uniform(Amplitudes);
            var coupling = random.Chance(MethylLines.SingletShare) ? 0 : random.Uniform(32, 38);
            double[] ppm = [random.Uniform(-0.5, 2.2), random.Uniform(9, 27)];
            double[] decays = [random.Uniform(30, 80), random.Uniform(15, 55)];
            Add(raw, amplitude, ppm, decays, coupling);
            Add(truth, amplitude, ppm, Array.ConvertAll(decays, MethylLines.Sharpened), coupling: 0);
        }

        var noise = Sensitivity(raw.Shape[0], decay: 55) * Sensitivity(raw.Shape[1], decay: 35) / 2 / SignalToNoise;
        foreach (ref var value in raw.Buffer.AsSpan())
        {
            value += (float)random.Gaussian(noise);
        }

        return (raw, truth);
    }

    private static double Sensitivity(NmrAxis axis, double decay)
    {
        double[] window = [.. Enumerable.Range(0, axis.Points).Select(n => SineBell.Usual.At(n, axis.Points))];
        return window.Select((weight, n) => weight * Math.Exp(-decay * n / axis.SweepWidth)).Sum()
            / TensorPrimitives.Norm<double>(window);
    }

    private static void Add(NmrData data, double amplitude, double[] ppm, double[] decays, double coupling)
    {
        Complex[] Along(int index)
        {
            var axis = data.Shape[index];
            var hertz = (ppm[index] - axis.Carrier) * axis.ObserveFrequency;
            var seconds = Enumerable.Range(0, axis.Points).Select(n => n / axis.SweepWidth);
            return
            [
                .. seconds.Select(time =>
                    MethylLines.Wave(hertz, decays[index], time) * double.CosPi(index * coupling * time)
                ),
            ];
        }

        var direct = Along(0);
        float[] row = [.. direct.Select(value => (float)value.Real), .. direct.Select(value => (float)value.Imaginary)];
        foreach (var (index, part) in Along(1).SelectMany(value => new[] { value.Real, value.Imaginary }).Index())
        {
            var sum = data.Buffer.AsSpan(index * row.Length, row.Length);
            TensorPrimitives.MultiplyAdd(row, (float)(amplitude * part), sum, sum);
        }
    }

    private NmrData Empty(int protonPoints) =>
        new(
            [
                new("1H", AxisDomain.Time, protonPoints, sweepWidth: 3500, observeFrequency: 700, carrier: 1),
                new("13C", AxisDomain.Time, CarbonPoints, sweepWidth: 4000, observeFrequency: 176, carrier: 18),
            ],
            new float[4 * protonPoints * CarbonPoints]
        );
}
