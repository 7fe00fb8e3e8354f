namespace FidNet.Train;

/// <summary>
/// The default NUS models. One small network, applied at every stage, reads the current spectrum and proposes a
/// Gaussian prior for it; the next spectrum is the posterior mean given the measured points.
/// </summary>
internal sealed class PosteriorRecipe(bool planes) : CompactRecipe
{
    private const int Width = 4;
    private readonly int channels = planes ? 16 : 48;
    private readonly (int, int) kernel = (planes ? 3 : 1, 3);

    public override ModelInfo Info => new(planes ? "nus3d" : "nus", planes ? ModelTask.Nus3D : ModelTask.Nus, Bundled)
    {
        Design = ModelDesign.Posterior,
        NeedsPhase = true,
        Batch = 2,
        Stages = planes ? 5 : 6,
        StateChannels = channels,
        Oversampling = 2.25,
        Margin = planes ? 3 : 8,
        Points = planes ? new(10, 128) : new(32, 1024),
        Sampling = planes ? new(0.04, 0.4) : new(0.08, 0.6),
    };

    public override int Steps => planes ? 5000 : 16_000;

    public override (string Name, object[] Shape)[] Inputs =>
        [("spectrum", Image(Width)), ("correlation", Image(Width)), ("state", Image(channels)), ("context", ["batch", PosteriorContext.Length(Info.Stages), 1, 1])];

    protected override (string Name, object[] Shape)[] Outputs =>
        [("variance", Image(Width)), ("mean", Image(Width)), ("next_state", Image(channels)), ("noise_gain", ["batch", Width, 1, 1])];

    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var (spectrum, correlation, state, context) = (inputs[0], inputs[1], inputs[2], inputs[3]);
        var power = ((spectrum * spectrum) + 1e-7f).Log();
        var root = (power * 0.25f).Exp();
        var whitened = correlation / (((correlation * correlation).Pool() * 4f) + 1e-12f).Sqrt();
        var features = net.Concat(spectrum * 6f, spectrum / root * 4f, (power * 0.25f) + 2.5f, whitened, state);

        var overview = net.Conv(net.Concat(context, state.Pool()), "overview", PosteriorContext.Length(Info.Stages) + channels, channels, (1, 1), gain: 0.5);
        var hidden = (net.Conv(features, "read", (4 * Width) + channels, channels, kernel, bias: false) + overview).Relu();
        var next = net.Conv(hidden, "update", channels, channels, kernel, dilation: planes ? 1 : 2, gain: 0.7).Relu();

        // Bounded, so that no input can overflow an exponential.
        var head = net.Conv(next, "head", channels, 4 * Width, kernel, gain: 0.01).Tanh();
        Value Part(int index) => net.Channels(head, index * Width, Width);
        var variance = ((power * 0.75f) + (Part(0) * 6f) + -2f).Exp() + ((Part(1) * 8f) + -13f).Exp();

        // A peak spans neighbouring columns, so their average is a second guess at each.
        var pooled = net.Conv(spectrum, "pool", Width, Width, (1, 1), bias: false, gain: 0.3);
        var mean = ((spectrum * Part(2)) + (pooled * Part(3))) * 2f;
        var noise = (net.Conv(net.Concat(context, next.Pool()), "noise", PosteriorContext.Length(Info.Stages) + channels, Width, (1, 1), gain: 0.01).Tanh() * 4f).Exp();
        return [variance, mean, next, noise];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        var (schedule, count) = planes ? DrawPlane(random) : DrawGrid(random);
        var delays = schedule.Sizes.Select(_ => random.Chance(0.4) ? 0.5 : 0).ToArray();
        var simulator = new WindowSimulator(schedule, delays, Width) { MostPeaks = Math.Clamp((int)(schedule.Count * (planes ? 0.5 : 0.8)), 6, 50) };
        var (input, target, noise) = Stack(net, [.. Enumerable.Range(0, count).Select(_ => simulator.Draw(random))], Width);
        var weights = Apodisation(schedule.Sizes[0], net.Device);
        weights = planes ? Apodisation(schedule.Sizes[1], net.Device).outer(weights).flatten() : weights;
        var (early, final) = Unroll(net, schedule, delays, input, noise);
        return RootLoss((final - target) * weights, noise) + (0.2 * RootLoss((early - target) * weights, noise));
    }

    /// <summary>The FIDs two stages from the end and at the end, for zero-filled windows [window, column, value].</summary>
    public (Tensor Early, Tensor Final) Unroll(TorchBackend net, SamplingSchedule schedule, double[] delays, Tensor input, Tensor noise)
    {
        var info = Info;
        var lengths = SamplingOperator.LengthsFor(schedule.Sizes, info.Oversampling);
        var solver = PriorSolver.For(new(schedule, delays, lengths));
        var fast = Synthesis(schedule.Sizes[0], lengths[0], delays[0], net.Device);
        var slow = planes ? Synthesis(schedule.Sizes[1], lengths[1], delays[1], net.Device) : torch.ones(1, 1, device: net.Device);
        var positions = schedule.Positions();
        Tensor Rows(Tensor matrix, Func<int, int> row) => matrix.index_select(0, torch.tensor(positions.Select(row).ToArray(), torch.int64, net.Device));
        var sampling = (Rows(slow, p => p / (2 * schedule.Sizes[0])).unsqueeze(2) * Rows(fast, p => p % (2 * schedule.Sizes[0])).unsqueeze(1)).flatten(1);
        var measured = input.index_select(2, torch.tensor(positions, torch.int64, net.Device)) * (sampling.abs().amax([1]) > 1e-6);

        long[] image = [input.shape[0], Width, slow.shape[1], lengths[0]];
        Value Wrap(Tensor flat) => net.Wrap(Enumerable.Range(0, lengths.Length).Aggregate(flat.reshape(image), (x, axis) =>
        {
            var sign = double.CosPi(2 * delays[axis]);
            return torch.cat([x.narrow(3 - axis, lengths[axis] - info.Margin, info.Margin) * sign, x, x.narrow(3 - axis, 0, info.Margin) * sign], 3 - axis);
        }));
        Tensor Crop(Value wide) => Enumerable.Range(0, lengths.Length).Aggregate(wide.Tensor, (x, axis) => x.narrow(3 - axis, info.Margin, lengths[axis])).flatten(2);

        var spectrum = measured.matmul(sampling) / (2 * schedule.Distinct.Length);
        var (correlation, levels, fids) = (spectrum, Weights.Values(noise), new List<Tensor>());
        Value? state = null;
        for (var stage = 0; stage < info.Stages; stage++)
        {
            var size = PosteriorContext.Length(info.Stages);
            var context = new float[levels.Length * size];
            for (var i = 0; i < levels.Length; i++)
            {
                PosteriorContext.Write(stage, schedule, levels[i], context.AsSpan(i * size, size));
            }

            var wide = Wrap(spectrum);
            state ??= net.Wrap(torch.zeros([image[0], channels, .. wide.Tensor.shape[2..]], device: net.Device));
            var prior = Forward(net, [wide, Wrap(correlation), state.Value, net.Wrap(net.Load(context, -1, size, 1, 1))]);
            var (variance, mean) = (Crop(prior[0]), Crop(prior[1]));
            var lambda = (noise.square() * prior[3].Tensor.flatten(2)) + (variance.sum(2, keepdim: true) * PosteriorContext.NoiseFloor);
            correlation = SolveFunction.Solve(solver, sampling, variance, lambda, measured - mean.matmul(sampling.t())).matmul(sampling);
            (spectrum, state) = (mean + (variance * correlation), prior[2]);
            if (stage == info.Stages - 3 || stage == info.Stages - 1)
            {
                var partial = spectrum.reshape(image).matmul(fast.t());
                fids.Add((planes ? slow.matmul(partial) : partial).flatten(2));
            }
        }

        return (fids[0], fids[1]);
    }

    private static object[] Image(int channels) => ["batch", channels, "slow", "fast"];

    // Long schedules are costly and easy, so they are drawn seldom. Batch sizes follow the spectrum's length, as libtorch compiles each shape.
    private static (SamplingSchedule Schedule, int Windows) DrawGrid(Random random)
    {
        var size = (int)(random.Chance(0.95) ? random.LogUniform(random.Chance(0.2) ? 32 : 64, 224) : random.LogUniform(224, 1025));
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
