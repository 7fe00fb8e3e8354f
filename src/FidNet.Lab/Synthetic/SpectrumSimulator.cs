using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Messages;
using FidNet.Models;
using FidNet.Spectra;

namespace FidNet.Lab.Synthetic;

/// <summary>A simulated peak.</summary>
/// <param name="Amplitude">The height of its FID's first point at the top of its line.</param>
/// <param name="Ppm">Its shift along each axis, in the data's order.</param>
/// <param name="Decay">R2 along each axis, in 1/s.</param>
/// <param name="Couplings">Its antiphase and in-phase couplings in Hz; 0 for none.</param>
public sealed record SimulatedPeak(
    double Amplitude,
    double[] Ppm,
    double[] Decay,
    (double Antiphase, double InPhase) Couplings
)
{
    /// <summary>In a series, the rate that its height falls at, in 1/s.</summary>
    public double Rate { get; init; }
}

/// <summary>A simulated experiment, fully sampled.</summary>
/// <param name="Measured">With noise and splittings.</param>
/// <param name="Truth">Without either.</param>
/// <param name="Peaks">What is in it.</param>
public sealed record Simulation(NmrData Measured, NmrData Truth, SimulatedPeak[] Peaks);

/// <summary>
/// Whole protein-like data sets with known peaks, from the ranges in the 2021 papers. Its line shapes are not the
/// training windows'.
/// </summary>
public sealed record SpectrumSimulator(ModelTask Task)
{
    // A transformed axis has Lorentzians after a usual window, which shortens their tails.
    private const double GaussianShare = 0.7;

    /// <summary>Complex points of each time axis.</summary>
    public int[] Points { get; init; } =
        Task switch
        {
            ModelTask.Nus => [192],
            ModelTask.Nus3D => [40, 32],
            ModelTask.Nus4D => [24, 20, 16],
            ModelTask.Hnca => [256],
            _ => [512],
        };

    /// <summary>Points of the transformed axis that windows slide along.</summary>
    public int Lines { get; init; } = Task.TimeAxes() > 1 ? 96 : 256;

    /// <summary>
    /// For HNCA, the points of a transformed 15N axis; for NUS, the planes of a series. 1 gives a single plane.
    /// </summary>
    public int Planes { get; init; } = 1;

    /// <summary>A series' delays in seconds: even steps, over which the usual peak falls to a third.</summary>
    public double[] Delays =>
        IsSeries ? [.. Enumerable.Range(0, Planes).Select(plane => 0.1 * plane / (Planes - 1))] : [];

    /// <summary>The range of a series' rates, in 1/s.</summary>
    public ValueRange Rates { get; init; } = new(3, 20);

    public int Peaks { get; init; } = Task.IsReconstruction() || Task == ModelTask.Con ? 100 : 50;

    /// <summary>
    /// The height of a typical singlet over the noise, in the fully sampled spectrum. Infinity for no noise.
    /// </summary>
    public double SignalToNoise { get; init; } = 100;

    /// <summary>The first time axis's sweep width in Hz.</summary>
    public double SweepWidth { get; init; } =
        Task switch
        {
            _ when Task.IsReconstruction() => 2400,
            ModelTask.Hnca => 5000,
            ModelTask.Ca => 6000,
            _ => 4000,
        };

    /// <summary>The correction that the time axes need.</summary>
    public Phase Phase { get; init; }

    /// <summary>Amplitudes are normal about 1, as in the papers, and kept in this range.</summary>
    public ValueRange Amplitudes { get; init; } = new(0.2, 2);

    /// <summary>The share of peaks that are instead only 1 to 5% of the tallest.</summary>
    public double WeakShare { get; init; }

    private bool IsSeries => Task == ModelTask.Nus && Planes > 1;

    public Simulation Draw(int seed)
    {
        if (Task == ModelTask.Aromatic)
        {
            throw new InputException("The aromatic experiment cannot be simulated. Choose another task.");
        }

        var sizesFit = Points.Length == Task.TimeAxes() && Lines is >= 1 and <= Limits.AxisValues;
        var planesFit =
            Planes == 1 || (Task is ModelTask.Hnca or ModelTask.Nus && Planes is > 1 and <= Limits.AxisValues);
        var signalFits = Peaks is >= 0 and <= 100_000 && SignalToNoise > 0 && SweepWidth is > 1 and < 1e7;
        if (!sizesFit || !planesFit || !signalFits)
        {
            throw new InputException(
                "These settings cannot be simulated. "
                    + "Give one size of --max-points (two for nus3d, three for nus4d), --planes for hnca and nus "
                    + "only, and positive sizes, "
                    + "sweep width and signal-to-noise."
            );
        }

        SamplingSchedule.CheckGrid(Points);
        var random = Draws.Stream(seed);
        var axes = Axes();
        NmrData Empty() => new(axes, Limits.Allocate(NmrData.CountOf(axes), "The simulation"));
        var measured = Empty();
        var truth = Empty();
        SimulatedPeak[] peaks =
        [
            .. Enumerable
                .Range(0, Peaks)
                .Select(_ =>
                    Peak(IsSeries ? axes[..2] : axes, random) with
                    {
                        Rate = IsSeries ? random.Uniform(Rates) : 0,
                    }
                ),
        ];
        foreach (var peak in peaks)
        {
            Add(measured, peak, peak.Couplings);
            Add(truth, peak, couplings: default);
        }

        var noise = axes.Where(axis => axis.IsFid)
            .Aggregate(1 / SignalToNoise, (level, axis) => level * Sensitivity(axis));
        var values = measured.Buffer;
        for (var i = 0; noise > 0 && i < values.Length; i++)
        {
            values[i] += (float)random.Gaussian(noise);
        }

        var origin = new Provenance
        {
            Steps =
            [
                Invariant($"Simulated: {Words.Of(Task)}, {Peaks} peaks, signal-to-noise {SignalToNoise}, seed {seed}"),
            ],
        };
        return new Simulation(measured.With(origin), truth.With(origin), peaks);
    }

    /// <summary>The sum over all points of a transformed axis's line, whose height is 1.</summary>
    internal static double LineArea(NmrAxis axis, double decay) =>
        HalfWidth(axis, decay)
        * axis.Points
        / axis.SweepWidth
        * double.Lerp(Math.PI, Math.Sqrt(Math.PI / Math.Log(2)), GaussianShare);

    /// <summary>In Hz. A window makes a line broader by about two points.</summary>
    private static double HalfWidth(NmrAxis axis, double decay) =>
        (decay / (2 * Math.PI)) + (1.2 * axis.SweepWidth / axis.Points);

    /// <summary>The signal-to-noise that a line of typical width gains from its transform.</summary>
    private static double Sensitivity(NmrAxis axis)
    {
        double[] window = [.. Enumerable.Range(0, axis.Points).Select(n => SineBell.Usual.At(n, axis.Points))];
        return window.Select((weight, n) => weight * Math.Exp(-30 * n / axis.SweepWidth)).Sum()
            / TensorPrimitives.Norm<double>(window);
    }

    private NmrAxis[] Axes()
    {
        NmrAxis Time(string label, double megahertz, double carrier) =>
            new(label, AxisDomain.Time, Points[0], SweepWidth, megahertz, carrier);
        var proton = new NmrAxis(
            "1H",
            AxisDomain.Frequency,
            Lines,
            sweepWidth: 2400,
            observeFrequency: 600,
            carrier: 8.2
        );
        return Task switch
        {
            ModelTask.Nus when IsSeries => [proton, Time("15N", 60.8, 118), NmrAxis.Series(Planes, position: 2)],
            _ when Task.IsReconstruction() =>
            [
                proton,
                Time("15N", 60.8, 118),
                .. Points
                    .Skip(1)
                    .Zip<int, (string Label, double Carrier), NmrAxis>([("13C", 176), ("13CA", 55)], (points, carbon) =>
                        new(
                            carbon.Label,
                            AxisDomain.Time,
                            points,
                            sweepWidth: 2000,
                            observeFrequency: 150.9,
                            carbon.Carrier
                        )
                    ),
            ],
            ModelTask.Hnca when Planes > 1 =>
            [
                proton,
                new("15N", AxisDomain.Frequency, Planes, sweepWidth: 1800, observeFrequency: 60.8, carrier: 118),
                Time("13C", 150.9, 55),
            ],
            ModelTask.Hnca => [proton, Time("13C", 150.9, 55)],
            ModelTask.Methyl13C => [proton, Time("13C", 150.9, 18)],
            ModelTask.Methyl1H =>
            [
                Time("1H", 600, 1),
                new("13C", AxisDomain.Frequency, Lines, sweepWidth: 2400, observeFrequency: 150.9, carrier: 18),
            ],
            ModelTask.Con =>
            [
                Time("13C", 150.9, 174),
                new("15N", AxisDomain.Frequency, Lines, sweepWidth: 2200, observeFrequency: 60.8, carrier: 122),
            ],
            _ =>
            [
                Time("13C", 150.9, Task == ModelTask.Ca ? 55 : 20),
                new(
                    "13Cy",
                    AxisDomain.Frequency,
                    Lines,
                    sweepWidth: 2400,
                    observeFrequency: 150.9,
                    Task == ModelTask.Ca ? 175 : 32
                ),
            ],
        };
    }

    private SimulatedPeak Peak(NmrAxis[] axes, Random random)
    {
        var amplitude = random.Chance(WeakShare)
            ? Amplitudes.Max * random.Uniform(0.01, 0.05)
            : Enumerable.Range(0, int.MaxValue).Select(_ => 1 + random.Gaussian(0.5)).First(Amplitudes.Contains);
        var aliphatic = random.Chance(Multiplet.GlycineShare(Task)) ? 0 : random.Uniform(28, 40);
        var carbonyl = random.Uniform(50, 58);
        return new SimulatedPeak(
            amplitude,
            [
                .. axes.Select(axis =>
                    axis.Carrier + (random.Uniform(-0.45, 0.45) * axis.SweepWidth / axis.ObserveFrequency)
                ),
            ],
            [.. axes.Select(_ => random.Uniform(5, 60))],
            Splitting.Of(Task, carbonyl, aliphatic)
        );
    }

    private void Add(NmrData data, SimulatedPeak peak, (double Antiphase, double InPhase) couplings)
    {
        float[][] shapes =
        [
            .. peak.Ppm.Select((ppm, i) => Shape(data.Shape[i], ppm, peak.Decay[i], couplings, split: i == 0)),
            IsSeries ? Array.ConvertAll(Delays, delay => (float)Math.Exp(-peak.Rate * delay)) : [1f],
        ];
        var values = data.Buffer;
        var factors = shapes[1..]
            .Aggregate((float[])[(float)peak.Amplitude], (faster, shape) =>
                [.. shape.SelectMany(value => faster.Select(factor => factor * value))]
            );
        for (var row = 0; row < factors.Length; row++)
        {
            var target = values.AsSpan(row * shapes[0].Length, shapes[0].Length);
            TensorPrimitives.MultiplyAdd(shapes[0], factors[row], target, target);
        }
    }

    private float[] Shape(
        NmrAxis axis,
        double ppm,
        double decay,
        (double Antiphase, double InPhase) couplings,
        bool split
    )
    {
        var shape = new float[axis.Extent];
        for (var n = 0; n < axis.Points; n++)
        {
            if (axis.IsFid)
            {
                var seconds = (n + Phase.Delay) / axis.SweepWidth;
                var value =
                    Complex.Exp(
                        (new Complex(-decay, 2 * Math.PI * (ppm - axis.Carrier) * axis.ObserveFrequency) * seconds)
                            - new Complex(0, Phase.Carrier)
                    )
                    * Splitting.Modulation(couplings.Antiphase, couplings.InPhase, seconds)
                    * (Phase.Alternate && n % 2 == 1 ? -1 : 1);
                shape[split ? n : 2 * n] = (float)value.Real;
                shape[split ? axis.Points + n : (2 * n) + 1] = (float)value.Imaginary;
                continue;
            }

            var offset = Math.Pow((axis.Ppm(n) - ppm) * axis.ObserveFrequency / HalfWidth(axis, decay), 2);
            shape[n] = (float)((GaussianShare * Math.Pow(0.5, offset)) + ((1 - GaussianShare) / (1 + offset)));
        }

        return shape;
    }
}
