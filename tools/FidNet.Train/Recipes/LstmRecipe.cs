using FidNet.Lab.Synthetic;
using FidNet.Models.Designs.FixedWindow;
using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>
/// The modified LSTM of Hansen 2019, for one schedule. Its model card lists what the paper's text leaves open. The
/// states are spectra, and the cell's matrices are banded and tied along their diagonals, because a shift in frequency
/// changes nothing. That makes hours of training into minutes.
/// </summary>
internal sealed class LstmRecipe(SamplingSchedule schedule) : CompactRecipe
{
    private const int Cells = 20;
    private const int Channels = 16;

    // Points wrapped round each end of a spectrum, which are read but not written.
    private const int Margin = 8;

    // Of a batch: the paper's signals, the same with noise and either sign, and ones with a real spectrum's faults.
    private const int Clean = 9;
    private const int Noisy = 3;
    private const int Realistic = 4;

    // The cell state's first channels are spectra of lines that fall to exp(−this) over the FID.
    private static readonly double[] Decays = [0.3, 1.5, 3, 5.5];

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
            Batch = 8,
            Schedule = schedule.Distinct,
        };

    public override int Steps => 10_000;

    public override bool IsOrthogonalised => true;

    public override (string Name, object[] Shape)[] Inputs => [("window", ["batch", size, 1])];

    protected override (string Name, object[] Shape)[] Outputs => [("mended", ["batch", size, 1])];

    private int Bins => size + (2 * Margin);

    public override Value[] Forward(Backend net, Value[] inputs)
    {
        var kinds = Decays.Length;

        var read = net.Fixed("read", [positions.Length, Bins], i => Basis(positions[i / Bins], i % Bins));
        var predict = net.Fixed("predict", [Bins, positions.Length], i =>
            Written(positions[i % positions.Length], i / positions.Length)
        );
        var write = net.Fixed("write", [Bins, size], i => Written(i % size, i / size));
        var envelopes = net.Fixed("envelopes", [1, kinds, 1, positions.Length], i =>
            Envelope(i / positions.Length, positions[i % positions.Length])
        );
        var gains = net.Fixed("gains", [1, kinds, 1, positions.Length], i =>
            Gain(i / positions.Length, positions[i % positions.Length])
        );
        var wholeEnvelopes = net.Fixed("whole_envelopes", [1, kinds, 1, size], i => Envelope(i / size, i % size));
        var adder = net.Fixed("adder", [1, kinds], _ => 1);
        Value Fid(Value spectra, Value basis, Value decays) =>
            net.Reshape(adder.MatMul(net.Reshape(spectra.MatMul(basis) * decays, 0, kinds, -1)), 0, 1, 1, -1);

        var measured = net.Reshape(net.Gather(net.Reshape(inputs[0], 0, -1), "measured", () => positions), 0, 1, 1, -1);
        var unexplained = (measured * gains).MatMul(read);
        var lines = unexplained * 0.01f;
        var hidden = net.Conv(unexplained, "start", kinds, Channels - (2 * kinds), (1, 3)).Tanh();
        var residual = measured - Fid(lines, predict, envelopes);
        for (var step = 0; step < Cells; step++)
        {
            // The residual is shown at a steady size, however far it has fallen.
            var misfit = ((residual * residual).Pool() + 1e-7f).Sqrt();
            unexplained = (residual * gains).MatMul(read);
            var shown = net.Concat(
                unexplained * 8f / misfit,
                lines / ((lines * lines) + (misfit * misfit * 0.05f) + 1e-5f).Sqrt(),
                hidden
            );
            Value PerChannel(string name) => net.Reshape(net.Weight(name, [Channels], (_, _) => 0), 1, Channels, 1, 1);
            var shift = PerChannel($"cell{step}.bias") + ((misfit.Log() + 3f) * PerChannel("level"));
            var mixed = (net.Conv(shown, "mix", Channels, Channels, (1, 5)) + shift).Relu();
            var gates = net.Conv(mixed, "gates", Channels, Channels, (1, 3), gain: 0.3);
            var forget = (net.Channels(gates, 0, kinds) + 2.5f).Sigmoid() * 1.08f;
            var admitted = unexplained * ((net.Channels(gates, kinds, kinds) * 3f) + -2f).Sigmoid();
            lines *= forget;

            // What is admitted gets the size that fits best, so that no gate can make the state grow without end.
            residual = measured - Fid(lines, predict, envelopes);
            var explained = Fid(admitted, predict, envelopes);
            var amount = (residual * explained).Pool() / ((explained * explained).Pool() + (misfit * misfit * 1e-4f));
            lines += admitted * amount;
            residual -= explained * amount;
            hidden = ((hidden * 0.7f) + net.Channels(gates, 2 * kinds, Channels - (2 * kinds))).Tanh();
        }

        return [net.Reshape(Fid(lines, write, wholeEnvelopes), 0, -1, 1)];
    }

    public override Tensor Loss(TorchBackend net, Random random)
    {
        var simulator = new WindowSimulator(schedule, [0], width: 1)
        {
            MostPeaks = 14,
            Noise = new ValueRange(0.003, 0.6),
            EmptyShare = 0.1,
        };
        TrainingWindow[] windows =
        [
            .. Enumerable.Range(0, Clean).Select(_ => PaperSignals.Lstm(schedule, random)),
            .. Enumerable
                .Range(0, Noisy)
                .Select(_ => PaperSignals.WithNoise(PaperSignals.Lstm(schedule, random), positions, random)),
            .. Enumerable.Range(0, Realistic).Select(_ => simulator.Draw(random)),
        ];
        var (input, target, _) = Stack(net, windows, width: 1);
        var mended = Forward(net, [net.Wrap(input.transpose(1, 2))])[0].Tensor;
        return ((mended.transpose(1, 2) - target).square().mean([2]) + 1e-4).sqrt().mean();
    }

    private static double Part(double turns, int position) =>
        position % 2 == 0 ? double.CosPi(2 * turns) : -double.SinPi(2 * turns);

    private double Basis(int position, int bin) => Part((double)(position / 2) * (bin - Margin) / size, position);

    private double Written(int position, int bin) => bin >= Margin && bin < Margin + size ? Basis(position, bin) : 0;

    private double Envelope(int kind, int position) => Math.Exp(-Decays[kind] * (position / 2) / (size / 2));

    /// <summary>
    /// A point's weight in a back-projection that gives a lone line of its kind about a fifth of its height.
    /// </summary>
    private double Gain(int kind, int position) =>
        0.2
        * Envelope(kind, position)
        * (position < 2 ? 0.5 : 1)
        / schedule.Distinct.Sum(point => Math.Pow(Envelope(kind, 2 * point), 2));
}
