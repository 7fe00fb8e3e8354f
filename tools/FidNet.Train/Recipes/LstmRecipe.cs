using FidNet.Lab.Synthetic;
using FidNet.Models.Designs.FixedWindow;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>
/// The modified LSTM of Hansen 2019, for one schedule. Its model card lists what the paper's text leaves open.
/// The state starts out as the zero-filled spectrum, and each linear layer of the cell is tied along its diagonals,
/// because a shift in frequency changes nothing. That makes hours of training into minutes.
/// </summary>
internal sealed class LstmRecipe(SamplingSchedule schedule) : CompactRecipe
{
    private const int Cells = 12;
    private readonly int size = 2 * schedule.Sizes[0];
    private readonly int[] positions = schedule.Positions();

    public static SamplingSchedule Shipped => Schedules.PoissonGap([256], count: 32, Draws.Stream(1));

    public override ModelInfo Info =>
        new("lstm", ModelTask.Nus, Bundled)
        {
            Design = new FixedWindowDesign(),
            NeedsPhase = true,
            WindowWidth = 1,
            WindowLength = size,
            Batch = 32,
            Schedule = schedule.Distinct,
        };

    public override int Steps => 1200;

    public override (string Name, object[] Shape)[] Inputs => [("window", ["batch", size, 1])];

    protected override (string Name, object[] Shape)[] Outputs => [("mended", ["batch", size, 1])];

    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var count = schedule.Distinct.Length;
        var points = schedule.Distinct;
        double Basis(int position, int bin) =>
            position % 2 == 0
                ? double.CosPi(2.0 * (position / 2) * bin / size)
                : -double.SinPi(2.0 * (position / 2) * bin / size);
        Value Bias(string name, double value) => net.Weight(name + ".bias", [1], (_, _) => value);
        Value Tied(string name, Func<int, double> initial) =>
            net.Reshape(
                net.Gather(net.Weight(name, [size], (_, lag) => initial(lag) * 8), "diagonals", () =>
                    [.. Enumerable.Range(0, size * size).Select(i => ((i % size) - (i / size) + size) % size)]
                ),
                size,
                size
            ) * 0.125f;
        static Func<int, double> Diagonal(double value) => lag => lag == 0 ? value : 0;

        // The outer layers are trained only gently, so that they keep their start as a Fourier pair.
        var read =
            net.Weight("read", [positions.Length, size], (_, i) =>
                4 * Basis(positions[i / size], i % size) * (i < size ? 0.5 : 1)
            ) * (0.125f / count);
        var write = net.Weight("write", [size, size], (_, i) => 16 * Basis(i % size, i / size)) * (1 / 16f);
        var sparse = net.Gather(net.Reshape(inputs[0], 0, -1), "measured", () => positions);
        var hidden = sparse.MatMul(read).Tanh();
        var cell = (net.Weight("schedule", [1, size], (_, _) => 0) * 0.01f).Tanh();

        var admit = Tied("admit", Diagonal(20));
        var remember = Tied("remember", Diagonal(20));
        var forget = Tied("forget", Diagonal(0));
        var propose = Tied("propose", Diagonal(0.25));
        var explain = Tied("explain", lag => -points.Sum(n => Basis(2 * n, lag) * (n == 0 ? 0.5 : 1)) / (2 * count));
        for (var step = 0; step < Cells; step++)
        {
            var gate = (
                (hidden.MatMul(admit) + cell.MatMul(remember) + Bias($"admit{step}", -3))
                * (Bias($"sharpen{step}", 0) * 3f).Exp()
            ).Sigmoid();
            var kept = cell * (cell.MatMul(forget) + hidden.MatMul(admit) + Bias($"forget{step}", 4)).Sigmoid();
            var next = kept + (gate * hidden.MatMul(propose).Tanh());
            hidden = hidden + (next - cell).MatMul(explain);
            cell = next;
        }

        return [net.Reshape((cell + (hidden * Bias("rest", 0) * 0.1f)).MatMul(write), 0, -1, 1)];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        var (input, target, _) = Stack(
            net,
            [.. Enumerable.Range(0, 24).Select(_ => PaperSignals.Lstm(schedule, random))],
            width: 1
        );
        var mended = Forward(net, [net.Wrap(input.transpose(1, 2))])[0].Tensor;
        return (mended.transpose(1, 2) - target).square().mean().sqrt();
    }
}
