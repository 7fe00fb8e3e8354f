using FidNet.Lab.Synthetic;
using FidNet.Models.Designs.Posterior;
using FidNet.Numerics;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>
/// The NUS models that see four FIDs at a time. One small network, applied at every stage, reads the current spectrum
/// and proposes a Gaussian prior for it; the next spectrum is the posterior mean given the measured points.
/// </summary>
internal sealed class PosteriorRecipe(bool planes) : CompactRecipe
{
    private const int Width = 4;
    private readonly int channels = planes ? 16 : 48;
    private readonly (int, int) kernel = (planes ? 3 : 1, 3);

    public override ModelInfo Info =>
        new(planes ? "nus3d-narrow" : "nus-narrow", planes ? ModelTask.Nus3D : ModelTask.Nus, Bundled)
        {
            Design = Design,
            NeedsPhase = true,
            Batch = 2,

            Points = planes ? new ValueRange(10, 128) : new ValueRange(32, 1024),
            Sampling = planes ? new ValueRange(0.04, 0.4) : new ValueRange(0.08, 0.6),
        };

    private PosteriorDesign Design => new(Stages: planes ? 5 : 6, channels, Oversampling: 2.25, Margin: planes ? 3 : 8);

    public override int Steps => planes ? 5000 : 16_000;

    public override (string Name, object[] Shape)[] Inputs =>
        [
            ("spectrum", Image(Width)),
            ("correlation", Image(Width)),
            ("state", Image(channels)),
            ("context", ["batch", PosteriorContext.Length(Design.Stages), 1, 1]),
        ];

    protected override (string Name, object[] Shape)[] Outputs =>
        [
            ("variance", Image(Width)),
            ("mean", Image(Width)),
            ("next_state", Image(channels)),
            ("noise_gain", ["batch", Width, 1, 1]),
        ];

    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var spectrum = inputs[0];
        var correlation = inputs[1];
        var state = inputs[2];
        var context = inputs[3];
        var power = ((spectrum * spectrum) + 1e-7f).Log();
        var root = (power * 0.25f).Exp();
        var whitened = correlation / (((correlation * correlation).Pool() * 4f) + 1e-12f).Sqrt();
        var features = net.Concat(spectrum * 6f, spectrum / root * 4f, (power * 0.25f) + 2.5f, whitened, state);

        var overview = net.Conv(
            net.Concat(context, state.Pool()),
            "overview",
            PosteriorContext.Length(Design.Stages) + channels,
            channels,
            (1, 1),
            gain: 0.5
        );
        var hidden = (
            net.Conv(features, "read", (4 * Width) + channels, channels, kernel, bias: false) + overview
        ).Relu();
        var next = net.Conv(hidden, "update", channels, channels, kernel, dilation: planes ? 1 : 2, gain: 0.7).Relu();

        // Bounded, so that no input can overflow an exponential.
        var head = net.Conv(next, "head", channels, 4 * Width, kernel, gain: 0.01).Tanh();
        Value Part(int index) => net.Channels(head, index * Width, Width);
        var variance = ((power * 0.75f) + (Part(0) * 6f) + -2f).Exp() + ((Part(1) * 8f) + -13f).Exp();

        // A peak spans neighbouring columns, so their average is a second guess at each.
        var pooled = net.Conv(spectrum, "pool", Width, Width, (1, 1), bias: false, gain: 0.3);
        var mean = ((spectrum * Part(2)) + (pooled * Part(3))) * 2f;
        var noise = (
            net.Conv(
                    net.Concat(context, next.Pool()),
                    "noise",
                    PosteriorContext.Length(Design.Stages) + channels,
                    Width,
                    (1, 1),
                    gain: 0.01
                )
                .Tanh() * 4f
        ).Exp();
        return [variance, mean, next, noise];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        var (schedule, count) = planes ? DrawPlane(random) : DrawGrid(random);
        var delays = schedule.Sizes.Select(_ => random.Chance(0.4) ? 0.5 : 0).ToArray();
        var simulator = new WindowSimulator(schedule, delays, Width)
        {
            MostPeaks = Math.Clamp((int)(schedule.Count * (planes ? 0.5 : 0.8)), 6, 50),
        };
        var (input, target, noise) = Stack(
            net,
            [.. Enumerable.Range(0, count).Select(_ => simulator.Draw(random))],
            Width
        );
        var weights = Apodisation(schedule.Sizes[0], net.Device);
        weights = planes ? Apodisation(schedule.Sizes[1], net.Device).outer(weights).flatten() : weights;
        var (early, final) = Unroll(net, schedule, delays, input, noise);
        return RootLoss((final - target) * weights, noise) + (0.2 * RootLoss((early - target) * weights, noise));
    }

    /// <summary>
    /// The FIDs two stages from the end and at the end, for zero-filled windows [window, column, value].
    /// </summary>
    public (Tensor Early, Tensor Final) Unroll(
        TorchBackend net,
        SamplingSchedule schedule,
        double[] delays,
        Tensor input,
        Tensor noise
    )
    {
        var design = Design;
        var grid = new TorchGrid(schedule, delays, design.Oversampling, design.Margin, net.Device);
        var measured = grid.Measured(input);
        var spectrum = measured.matmul(grid.Sampling) / (2 * schedule.Distinct.Length);
        var correlation = spectrum;
        var spectra = new List<Tensor>();
        Tensor? state = null;
        for (var stage = 0; stage < design.Stages; stage++)
        {
            var image = grid.Wrap(spectrum);
            state ??= torch.zeros([image.shape[0], channels, .. image.shape[2..]], device: net.Device);
            Tensor[] inputs = [image, grid.Wrap(correlation), state, Context(net, stage, schedule, noise)];
            var prior = Array.ConvertAll(Forward(net, Array.ConvertAll(inputs, net.Wrap)), value => value.Tensor);
            var variance = grid.Crop(prior[0]);
            var mean = grid.Crop(prior[1]);
            var lambda =
                (noise.square() * prior[3].flatten(2)) + (variance.sum(2, keepdim: true) * PosteriorContext.NoiseFloor);
            var residual = measured - mean.matmul(grid.Sampling.t());
            correlation = SolveFunction
                .Solve(grid.Solver, grid.Sampling, variance, lambda, residual)
                .matmul(grid.Sampling);
            spectrum = mean + (variance * correlation);
            state = prior[2];
            spectra.Add(spectrum);
        }

        return (grid.Fids(spectra[^3]), grid.Fids(spectra[^1]));
    }

    private Tensor Context(TorchBackend net, int stage, SamplingSchedule schedule, Tensor noise)
    {
        var levels = Weights.Values(noise);
        var size = PosteriorContext.Length(Design.Stages);
        var context = new float[levels.Length * size];
        for (var i = 0; i < levels.Length; i++)
        {
            PosteriorContext.Write(stage, schedule, levels[i], context.AsSpan(i * size, size));
        }

        return net.Load(context, -1, size, 1, 1);
    }

    private static object[] Image(int channels) => ["batch", channels, "slow", "fast"];

    // Long schedules are costly and easy, so they are drawn seldom. Batch sizes follow the spectrum's length, as
    // libtorch compiles each shape.
    private static (SamplingSchedule Schedule, int Windows) DrawGrid(Random random)
    {
        var size = (int)(
            random.Chance(0.95) ? random.LogUniform(random.Chance(0.2) ? 32 : 64, 224) : random.LogUniform(224, 1025)
        );
        var density = random.Chance(0.8) ? random.LogUniform(0.08, 0.3) : random.Uniform(0.3, 0.6);
        var count = Math.Clamp((int)Math.Round(size * density), 6, random.Chance(0.2) ? size : Math.Max(64, size / 10));
        return (Schedules.Any([size], count, random), Math.Clamp(2 * (1300 / LaneFft.FastLength(2.25 * size)), 2, 16));
    }

    private static (SamplingSchedule Schedule, int Windows) DrawPlane(Random random)
    {
        int[] grid = [random.Next(10, 25), random.Next(10, 21)];
        var count = Math.Clamp((int)Math.Round(grid[0] * grid[1] * random.LogUniform(0.04, 0.4)), 8, 64);
        return (Schedules.Any(grid, count, random), 2);
    }
}
