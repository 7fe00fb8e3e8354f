using FidNet.Lab.Synthetic;
using FidNet.Models;
using FidNet.Models.Designs.FourierPlane;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>DL-NMR for the planes of a 3D: its five stages with 2D convolutions, on the real spectrum.</summary>
internal sealed class DlNmr3DRecipe : CompactRecipe
{
    // A step takes one large plane, or as many small ones as make up this many points.
    private const int PointsPerStep = 700;
    private const int MostPeaks = 30;
    private const double Oversampling = 2;

    public override ModelInfo Info =>
        new("dlnmr3d", ModelTask.Nus3D, Bundled)
        {
            Design = new FourierPlaneDesign(Oversampling),
            NeedsPhase = true,
            WindowWidth = 1,
            Batch = 1,
            Points = new ValueRange(10, 128),
            Sampling = new ValueRange(0.05, 0.4),
        };

    public override int Steps => 10_000;

    public override bool IsOrthogonalised => true;

    public override (string Name, object[] Shape)[] Inputs =>
        [
            ("fids", ["batch", 1, "slow", "values"]),
            ("mask", [1, 1, "slow", "values"]),
            ("weights", [1, 1, "slow", "values"]),
            ("fourier_fast", ["values", "bins"]),
            ("fourier_slow", ["slow", "fast"]),
        ];

    protected override (string Name, object[] Shape)[] Outputs => [("mended", ["batch", 1, "slow", "values"])];

    // One step's few planes say little of the rest, so the weights learn to work with fixed statistics.
    public override bool UpdatesStatistics(double progress) => progress < 0.3;

    public override Value[] Forward(Backend net, Value[] inputs) => [Unroll(net, inputs)[^1]];

    public override Tensor Loss(TorchBackend net, Random random)
    {
        int[] grid = [(int)random.LogUniform(12, 52), (int)random.LogUniform(12, 52)];
        var batch = Math.Max(1, PointsPerStep / (grid[0] * grid[1]));
        var count = (int)Math.Max(18, grid[0] * grid[1] * random.LogUniform(0.05, 0.35));
        var job = new WindowTask(
            Schedules.Any(grid, count, random),
            Array.ConvertAll(grid, _ => random.Chance(0.3) ? 0.5 : 0)
        );
        var simulator = new WindowSimulator(job.Schedule, job.Delays, width: 1)
        {
            MostPeaks = Math.Min(count / 4, MostPeaks),
            Noise = new ValueRange(0.002, 0.3),
        };
        var (input, target, noise) = Stack(
            net,
            [.. Enumerable.Range(0, batch).Select(_ => simulator.Draw(random))],
            width: 1
        );
        var tensors = new FourierPlanes(job, Oversampling).Inputs.Select(each => net.Load(each.Values, each.Shape));
        var fids = Unroll(net, [.. tensors.Prepend(input.reshape(batch, 1, 2 * grid[1], -1)).Select(net.Wrap)]);
        var weights = Apodisation(grid[1], net.Device).outer(Apodisation(grid[0], net.Device)).flatten();
        return fids.Select(
                (fid, stage) =>
                    RootLoss((fid.Tensor.flatten(2) - target) * weights, noise) * (stage + 1 == fids.Length ? 1 : 0.1)
            )
            .Aggregate((a, b) => a + b);
    }

    /// <summary>The FIDs after each stage.</summary>
    private static Value[] Unroll(Backend net, Value[] inputs)
    {
        var measured = inputs[0];
        var mask = inputs[1] * DenseNetwork.Trust;
        var weights = inputs[2];
        var fast = inputs[3];
        var slow = inputs[4];
        var density = (inputs[1] * inputs[1]).Pool();
        Value Transform(Value fid) => net.Transpose(slow).MatMul((fid * weights).MatMul(fast));

        var change = Transform(measured);
        var spectrum = change;
        var fids = new Value[DenseNetwork.Stages];
        for (var stage = 0; stage < fids.Length; stage++)
        {
            var image = net.Concat(spectrum, change / density) * 4f;
            spectrum += DenseNetwork.Run(net, image, stage, (Inputs: 2, Outputs: 1), (3, 3)) * 0.1f;
            var fid = slow.MatMul(spectrum.MatMul(net.Transpose(fast)));
            var correction = (measured - fid) * mask;
            fids[stage] = fid + correction;
            if (stage + 1 < fids.Length)
            {
                change = Transform(correction);
                spectrum += change;
            }
        }

        return fids;
    }
}
