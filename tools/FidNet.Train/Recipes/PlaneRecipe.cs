using FidNet.Lab.Synthetic;
using FidNet.Models;
using FidNet.Models.Designs.Plane;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>The default NUS models: the signals that they train on.</summary>
/// <param name="is3D">Whether it is for the planes of a 3D.</param>
/// <param name="part">The part of the training.</param>
internal sealed class PlaneRecipe(bool is3D, PlanePart part) : UnrolledRecipe(is3D)
{
    // A plane has so many points that a whole spectrum can be under the noise of any one, as an HNCACB's often is.
    private const double FaintShare = 0.25;
    private static readonly ValueRange FaintNoise = new(0.08, 0.5);

    private static readonly ValueRange SteadyNoise = new(0.00003, 0.001);
    private static readonly ValueRange UsualNoise = new(0.0004, 0.18);

    // Sharp lines and broad ones. In 3D a second kind would double the time of the solves.
    private readonly double[] decays = is3D ? [0.3] : [0, 5];

    public override ModelInfo Info =>
        new(Is3D ? "nus3d" : "nus", Is3D ? ModelTask.Nus3D : ModelTask.Nus, Bundled)
        {
            Design = Design,
            WindowWidth = Is3D ? 40 : 80,
            NeedsPhase = true,
            Batch = 1,
            Points = Is3D ? new ValueRange(10, 256) : new ValueRange(32, 1024),
            Sampling = Is3D ? new ValueRange(0.03, 0.5) : new ValueRange(0.08, 0.6),
        };

    public override PlaneDesign Design =>
        new(
            Stages: Is3D ? 5 : 7,
            PlaneNetwork.StateChannels(decays.Length),
            Oversampling: 2.25,
            Margin: Is3D ? 3 : 8,
            decays
        )
        {
            Overlap = Is3D ? 3 : 6,
            Hurries = Is3D,
        };

    public override int Steps => part.Steps;

    public override Recipe? Refinement => part.Next is { } next ? new PlaneRecipe(Is3D, next) : null;

    // The rate falls to zero, which steadies the weights as a mean of several runs would.
    public override double LearningRate => part.LearningRate;

    public override Tensor Loss(TorchBackend net, Random random)
    {
        var (task, width, count) = DrawTask(random);
        var isFaint = Is3D && random.Chance(FaintShare);
        var isSteady = !Is3D && random.Chance(part.SteadyShare);
        var isJitterFree = part.JitterFreeShare > 0 && random.Chance(part.JitterFreeShare);
        var simulator = new StripSimulator(task, width)
        {
            MostPeaks = Math.Clamp((int)(task.Schedule.Count * part.PeaksPerPoint), 6, part.MostPeaks),
            NoesyShare = Is3D && !isFaint ? 0.6 : 0,
            AntiphaseShare = Is3D ? 0.15 : 0.35,
            HasSharedJitter = true,
            IsSteady = isSteady || (isJitterFree && !isFaint),
            Noise =
                isFaint ? FaintNoise
                : isSteady ? SteadyNoise
                : UsualNoise,
        };
        return Loss(net, task, simulator, (width, count), random, weight: isSteady ? part.SteadyWeight : 1);
    }

    // Long schedules are costly and easy, so they are drawn seldom.
    private static (int[] Grid, int Count) DrawGrid(Random random)
    {
        var size = (int)(
            random.Chance(0.97) ? random.LogUniform(random.Chance(0.2) ? 32 : 64, 224) : random.LogUniform(224, 1025)
        );
        var density = random.Chance(0.85) ? random.LogUniform(0.08, 0.25) : random.Uniform(0.3, 0.6);
        return (
            [size],
            Math.Clamp(
                (int)Math.Round(size * density),
                7,
                random.Chance(0.1) ? Math.Max(128, size / 7) : Math.Max(64, size / 10)
            )
        );
    }

    private (int[] Grid, int Count) DrawPlane(Random random)
    {
        var isLarge = random.Chance(part.LargeShare);
        int[] grid = isLarge
            ? [random.Next(20, 41), random.Next(32, part.LongestSide + 1)]
            : [random.Next(10, 25), random.Next(10, 21)];
        var density = isLarge ? random.LogUniform(0.03, 0.12) : random.LogUniform(0.04, 0.5);
        return (
            random.Chance(0.5) ? grid : [grid[1], grid[0]],
            Math.Clamp((int)Math.Round(grid[0] * grid[1] * density), 8, isLarge ? part.MostMeasured : 64)
        );
    }

    /// <summary>The start of a longer grid, whole or thinned.</summary>
    private SamplingSchedule DrawExtension(Random random)
    {
        var isThinned = random.Chance(0.25);
        var (shortest, longest) = (Is3D, isThinned) switch
        {
            (true, true) => (10, 28),
            (true, false) => (5, 17),
            (false, true) => (40, 128),
            (false, false) => (16, random.Chance(0.1) ? 128 : 64),
        };
        int[] start = [.. Enumerable.Range(0, Is3D ? 2 : 1).Select(_ => (int)random.LogUniform(shortest, longest))];
        int Extended(int points) => (int)Math.Ceiling(points * random.LogUniform(1.4, isThinned ? 2.2 : 4));
        var grid = Array.ConvertAll(start, Extended);

        // In 3D, one axis is often left as it is.
        if (Is3D && random.Chance(0.2))
        {
            var kept = random.Next(2);
            grid[kept] = start[kept];
        }

        grid = Array.ConvertAll(grid, points => Math.Max(points, Is3D ? 10 : 32));
        var cells = start.Aggregate((a, b) => a * b);
        var count = Math.Clamp((int)(cells * random.LogUniform(0.12, 0.5)), 8, 128);
        return (isThinned ? Schedules.Any(start, count, random) : SamplingSchedule.Full(start)).OnGrid(grid);
    }

    private (WindowTask Task, int Width, int Strips) DrawTask(Random random)
    {
        const double NoPhaseShare = 0.08;
        const double NoFirstPointShare = 0.04;
        var (grid, count) = Is3D ? DrawPlane(random) : DrawGrid(random);
        var isExtension = random.Chance(Is3D ? 0.25 : 0.35);
        var schedule = isExtension ? DrawExtension(random) : Schedules.Any(grid, count, random);
        grid = schedule.Sizes;
        schedule =
            !isExtension && random.Chance(NoFirstPointShare)
                ? new SamplingSchedule(grid, schedule.Distinct[1..])
                : schedule;
        var hasNoPhase = !Is3D && random.Chance(NoPhaseShare);
        var task = new WindowTask(schedule, Array.ConvertAll(grid, _ => hasNoPhase ? 0 : DrawDelay(random)))
        {
            HasNoPhase = hasNoPhase,
        };
        var (width, strips) = Is3D ? (8, 1) : (grid[0] > 224 ? (16, 1) : (random.Chance(0.7) ? (16, 2) : (32, 1)));
        return (task, width, strips);
    }
}
