using System.Numerics.Tensors;
using FidNet.Lab.Synthetic;
using FidNet.Models.Designs.Lines;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>The 4D model. It learns from the lines that the runtime's own pursuit finds, false ones included.</summary>
internal sealed class LineRecipe : CompactRecipe
{
    private const int Width = 40;
    private const int Features = 32;

    // A pursuit costs as much as thirty steps, so windows are drawn from a pool. Validation has its own.
    private const int Pool = 900;
    private const int ValidationPool = 24;
    private const int WindowsInBatch = 3;
    private const int LinesFromWindow = 64;

    // Errors of more deviations than this count by their size, and not its square.
    private const double Outlier = 4;

    private static readonly LineDesign Design = new(Slack: 0.7, HasShapes: true) { Overlap = 6 };
    private static readonly int[] Dilations = [1, 2, 4, 1];

    private readonly Dictionary<int, Example[]> windows = [];

    public override ModelInfo Info =>
        new("nus4d", ModelTask.Nus4D, Bundled)
        {
            Design = Design,
            WindowWidth = Width,
            NeedsPhase = true,
            Batch = 1,
        };

    public override int Steps => 8000;

    public override (string Name, object[] Shape)[] Inputs =>
        [("profiles", ["batch", Profiles.Channels, "fids", "fast"])];

    protected override (string Name, object[] Shape)[] Outputs => [("noise", ["batch", 1, "fids", "fast"])];

    /// <summary>A gate chooses between calling a whole height noise, and a correction of a few deviations.</summary>
    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var x = net.Conv(inputs[0], "first", Profiles.Channels, Features, (1, 5)).Relu();
        foreach (var (layer, dilation) in Dilations.Index())
        {
            x += net.Conv(x, $"layer{layer}", Features, Features, (1, 5), dilation, gain: 0.5).Relu();
        }

        var head = net.Conv(x, "head", Features, 2, (1, 1), gain: 0.1);
        var correction = net.Channels(head, 1, 1);
        var whole = net.Channels(inputs[0], 0, 1) * Profiles.Unit;
        return [correction + (net.Channels(head, 0, 1).Sigmoid() * (whole - correction))];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        Example[] Draw()
        {
            var number = net.Training ? random.Next(Pool) : Pool + random.Next(ValidationPool);
            var lines = windows.TryGetValue(number, out var known) ? known : windows[number] = Examples(number);
            return [.. lines.OrderBy(_ => random.Next()).Take(LinesFromWindow)];
        }

        Example[] batch = [.. Enumerable.Range(0, WindowsInBatch).SelectMany(_ => Draw())];
        var profiles = net.Load(
                [.. batch.SelectMany(example => example.Profiles)],
                1,
                batch.Length,
                Profiles.Channels,
                Width
            )
            .transpose(1, 2);
        var noise = net.Load([.. batch.SelectMany(example => example.Noise)], 1, 1, batch.Length, Width);
        var isMeasured = profiles.narrow(1, Profiles.Channels - 1, 1);
        var error = (Forward(net, [net.Wrap(profiles.contiguous())])[0].Tensor - noise) * isMeasured;
        return ((error / Outlier).square() + 1).sqrt().mean() - 1;
    }

    /// <summary>
    /// A line's true heights are those that fit the finished spectrum best, beside the other lines found.
    /// </summary>
    private static Example[] Examples(int number)
    {
        var (task, fids, peaks) = CubeWindowSimulator.Draw(Draws.Stream(number, use: 4), Width);
        var window = new LineWindow(task, Width, Design);
        window.Fit(fids);
        var pursuit = window.Pursuit;
        var sizes = task.Schedule.Sizes;
        float[][] bells =
        [
            .. sizes.Select(points =>
                Enumerable
                    .Range(0, 2 * points)
                    .Select(i => (float)Math.Pow(SineBell.Usual.At(i / 2, points), 2) * (i < 2 ? 0.5f : 1))
                    .ToArray()
            ),
        ];
        CubePeak[] found =
        [
            .. pursuit.Lines.Select(line => new CubePeak(
                [.. line.Axes.Select((axis, i) => axis.Fid(sizes[i], task.Delays[i]))],
                line.Heights
            )),
        ];
        Example Of(FittedLine line, CubePeak own)
        {
            float[][] weighted = [.. own.Fids.Zip(bells, (fid, bell) => fid.Zip(bell, (a, b) => a * b).ToArray())];
            float Overlap(CubePeak other) =>
                weighted.Zip(other.Fids, (a, b) => TensorPrimitives.Dot<float>(a, b)).Aggregate((a, b) => a * b);
            float[] truth = [.. own.Heights];
            foreach (var (peak, sign) in peaks.Select(peak => (peak, 1)).Concat(found.Select(peak => (peak, -1))))
            {
                TensorPrimitives.MultiplyAdd(peak.Heights, sign * Overlap(peak) / Overlap(own), truth, truth);
            }

            return new Example(
                [.. Profiles.Of(pursuit, line).SelectMany(channel => channel)],
                [.. Profiles.Units(pursuit, line).Select((unit, i) => (line.Fitted[i] - truth[i]) / unit)]
            );
        }

        return
        [
            .. pursuit
                .Lines.Zip(found, Of)
                .DefaultIfEmpty(new Example(new float[Profiles.Channels * Width], new float[Width])),
        ];
    }

    private sealed record Example(float[] Profiles, float[] Noise);
}
