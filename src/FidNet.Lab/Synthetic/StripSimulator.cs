using System.Numerics;
using System.Numerics.Tensors;
using FidNet.Models;

namespace FidNet.Lab.Synthetic;

/// <summary>
/// Draws wide strips of neighbouring FIDs, as proteins and small molecules give them: crowded and empty stretches,
/// multiplets, antiphase lines, phase errors and t1 noise.
/// </summary>
internal sealed class StripSimulator(WindowTask task, int width)
{
    private const double SmallMoleculeShare = 0.28;
    private const double EmptyShare = 0.02;

    // A data set ends inside some windows, and zeros follow.
    private const double CutShare = 0.06;

    private readonly int[] positions = task.Schedule.Positions();

    /// <summary>The most peaks within about three line widths along the direct axis.</summary>
    public required int MostPeaks { get; init; }

    /// <summary>The share of small molecules' strips whose lines are antiphase, as a COSY's are.</summary>
    public double AntiphaseShare { get; init; } = 0.15;

    /// <summary>The share of a 3D's strips that are a NOESY's: diagonal peaks, each with weak cross peaks.</summary>
    public double NoesyShare { get; init; }

    /// <summary>Whether there is no t1 noise, so that peaks far weaker than their neighbours can be seen.</summary>
    public bool IsSteady { get; init; }

    /// <summary>Whether t1 noise includes the errors that all rows of an increment share.</summary>
    public bool HasSharedJitter { get; init; }

    /// <summary>If not null, the input's peaks are Cα doublets, but for this share. The target's are all singlets.</summary>
    public double? SingletShare { get; init; }

    /// <summary>The noise, relative to the strip's largest value.</summary>
    public ValueRange Noise { get; init; } = new(0.001, 0.25);

    public TrainingWindow Draw(Random random)
    {
        var isNoesy = NoesyShare > 0 && random.Chance(NoesyShare);
        var isSmallMolecule =
            task.HasNoPhase || (!isNoesy && SingletShare is null && random.Chance(SmallMoleculeShare));
        var direct = new DirectLines(random, width, isSmallMolecule, task.HasNoPhase);
        var target = new float[width * task.Length];
        var signal = SingletShare is null ? target : new float[target.Length];
        var lines =
            random.Chance(EmptyShare) ? []
            : isNoesy ? AddNoesyPeaks(random, direct, target)
            : AddPeaks(random, direct, isSmallMolecule, target, signal);
        var tallest = Math.Abs(TensorPrimitives.MaxMagnitude(target));
        var noise = tallest > 0 ? tallest * random.LogUniform(Noise.Min, Noise.Max) : 1;
        var t1Noise = new T1Noise(task, positions, width, IsSteady);
        var input = t1Noise.Measure(random, signal, lines, isSmallMolecule);
        if (HasSharedJitter)
        {
            t1Noise.AddSharedJitter(random, signal, isSmallMolecule, input);
        }

        AddThermalNoise(random, direct, input, (float)noise);
        if (random.Chance(CutShare))
        {
            var cut = random.Next(1, width / 2) * task.Length;
            var zeros = random.Chance(0.5) ? ..cut : ^cut..;
            input.AsSpan(zeros).Clear();
            target.AsSpan(zeros).Clear();
        }

        var scale = Math.Abs(TensorPrimitives.MaxMagnitude(input));
        TensorPrimitives.Divide(input, scale, input);
        TensorPrimitives.Divide(target, scale, target);

        // A plane with no empty column overstates its noise.
        var misjudged = random.Chance(0.08) ? random.LogUniform(0.4, 3) : random.Factor(0.08);
        return new TrainingWindow(input, target, (float)(noise * misjudged / scale));
    }

    private static float[] Interleave(IEnumerable<Complex> fid) =>
        [.. fid.SelectMany(value => new[] { (float)value.Real, (float)value.Imaginary })];

    /// <summary>Returns the peaks' lines along the direct axis.</summary>
    private List<float[]> AddPeaks(
        Random random,
        DirectLines direct,
        bool isSmallMolecule,
        float[] target,
        float[] signal
    )
    {
        var sizes = task.Schedule.Sizes;
        var isAntiphase = isSmallMolecule && random.Chance(task.HasNoPhase ? 0.6 : AntiphaseShare);
        var growth = isAntiphase && sizes.Length == 1 && random.Chance(0.7) ? random.LogUniform(0.1, 1.5) : 0;
        var axes = Styles(random);
        var heights = random.Uniform(0.2, isSmallMolecule ? 1.8 : 1.2);
        var negative = random.NextDouble() switch
        {
            < 0.65 => 0,
            < 0.85 => 0.1,
            < 0.97 => 0.5,
            _ => 1,
        };

        // In a NOESY or TOCSY, one proton's line has many peaks along the other axes.
        var sharing = random.Chance(isSmallMolecule || IsSteady ? 0.5 : 0.15) ? random.Uniform(0.3, 0.9) : 0;
        var (weakShare, weakest) = IsSteady ? (0.7, 0.0003) : (0.15, 0.01);
        var reach = 1.5 * direct.Width;
        var (from, to) = (-reach, width + reach);
        var span = random.Chance(0.5) ? to - from : random.Uniform(0.1, 1) * (to - from);
        var start = random.Uniform(from, to - span);
        var crowding = MostPeaks * Math.Pow(random.NextDouble(), isSmallMolecule || IsSteady ? 3 : 1.4);
        var lines = new List<float[]>();
        (float[] Real, float[] Imaginary) line = ([], []);
        for (var peak = (int)(crowding * span / (2 * reach)); peak >= 0; peak--)
        {
            line =
                lines.Count > 0 && random.Chance(sharing)
                    ? line
                    : direct.Line(random, start + random.Uniform(0, span), isAntiphase);
            var height = (float)(
                random.Factor(heights)
                * (random.Chance(negative) ? -1 : 1)
                * (random.Chance(weakShare) ? random.LogUniform(weakest, 0.3) : 1)
            );
            var splitting = growth * random.Factor(0.3);
            Complex[] fast =
            [
                .. axes[0]
                    .Fid(random)
                    .Select(
                        (value, n) =>
                            growth > 0
                                ? value * new Complex(0, double.SinPi(splitting * (n + task.Delays[0]) / sizes[0]))
                                : value
                    ),
            ];
            Complex[][] fids = axes.Length > 1 ? [fast, axes[1].Fid(random)] : [fast];
            float[] Slow() => axes.Length > 1 ? Interleave(fids[1]) : [1f];
            var slow = Slow();
            Add(target, Interleave(fast), slow, line.Real, height);
            if (SingletShare is { } singlets)
            {
                fids[task.SplitAxis] = Split(
                    fids[task.SplitAxis],
                    Multiplet.Draw(ModelTask.Hnca, singlets, random).InPhase
                );
                Add(signal, Interleave(fids[0]), Slow(), line.Real, height);
            }

            if (task.HasNoPhase)
            {
                // In magnitude mode, the direct axis's imaginary part is the FID's.
                Add(
                    target,
                    Interleave(fast.Select(value => value * Complex.ImaginaryOne)),
                    slow,
                    line.Imaginary,
                    height
                );
            }

            lines.Add(Array.ConvertAll(random.Chance(0.5) ? line.Real : line.Imaginary, value => value * height));
        }

        return lines;
    }

    /// <summary>The peaks of one amide share its direct line and its FID along one of the two axes.</summary>
    private List<float[]> AddNoesyPeaks(Random random, DirectLines direct, float[] target)
    {
        const int MostCrossPeaks = 24;
        var axes = Styles(random);

        // The protons' axis is usually the longer.
        var isFastLonger = task.Schedule.Sizes[0] >= task.Schedule.Sizes[1];
        var protons = isFastLonger == random.Chance(0.85) ? 0 : 1;
        var heights = random.Uniform(0.2, 0.9);
        var reach = 1.5 * direct.Width;
        var peaks = MostPeaks * Math.Pow(random.NextDouble(), 0.8) * (width + (2 * reach)) / (2 * reach);
        var lines = new List<float[]>();
        while (peaks > 0)
        {
            var line = direct.Line(random, random.Uniform(-reach, width + reach), isAntiphase: false).Real;
            var diagonal = (float)random.Factor(heights);
            var fids = Array.ConvertAll(axes, axis => Interleave(axis.Fid(random)));
            var crossPeaks = random.Next(2, Math.Clamp(MostPeaks / 2, 4, MostCrossPeaks));
            for (var peak = 0; peak < crossPeaks; peak++)
            {
                var share = (float)random.LogUniform(0.003, 0.3);
                TensorPrimitives.MultiplyAdd(
                    Interleave(axes[protons].Fid(random)),
                    share,
                    fids[protons],
                    fids[protons]
                );
            }

            Add(target, fids[0], fids[1], line, diagonal);
            lines.Add(Array.ConvertAll(line, value => value * diagonal));
            peaks -= 1 + crossPeaks;
        }

        return lines;
    }

    private Complex[] Split(Complex[] fid, double hertz) =>
        [
            .. fid.Select(
                (value, n) =>
                    value * double.CosPi(hertz * task.Seconds * (n + task.Delays[task.SplitAxis]) / fid.Length)
            ),
        ];

    private AxisStyle[] Styles(Random random) =>
        [
            .. task.Schedule.Sizes.Select(
                (size, axis) =>
                    new AxisStyle(
                        random,
                        size,
                        task.Delays[axis],
                        phaseError: 3,
                        splitSeconds: SingletShare is not null && axis == task.SplitAxis ? task.Seconds : null
                    )
                    {
                        HasNoPhase = task.HasNoPhase,
                    }
            ),
        ];

    private void Add(float[] strip, float[] fast, float[] slow, float[] line, float height)
    {
        var fid = new float[task.Length];
        for (var z = 0; z < slow.Length; z++)
        {
            TensorPrimitives.Multiply(fast, slow[z] * height, fid.AsSpan(z * fast.Length));
        }

        for (var column = 0; column < width; column++)
        {
            var sum = strip.AsSpan(column * fid.Length, fid.Length);
            TensorPrimitives.MultiplyAdd(fid, line[column], sum, sum);
        }
    }

    private void AddThermalNoise(Random random, DirectLines direct, float[] input, float noise)
    {
        var real = new float[width];
        var imaginary = new float[task.HasNoPhase ? width : 0];
        for (var i = 0; i < positions.Length; i++)
        {
            var isImaginary = task.HasNoPhase && i % 2 == 1;
            if (!isImaginary)
            {
                direct.Noise(random, real, imaginary);
            }

            for (var column = 0; column < width; column++)
            {
                input[(column * task.Length) + positions[i]] += noise * (isImaginary ? imaginary : real)[column];
            }
        }
    }
}
