using FidNet.Numerics;

namespace FidNet.Train.Recipes;

/// <summary>
/// The runtime's sampling operator and spectrum image as tensors of [window, column, value], so that gradients pass.
/// </summary>
internal sealed class TorchGrid
{
    private readonly double[] delays;
    private readonly int[] lengths;
    private readonly int margin;
    private readonly Tensor fast;
    private readonly Tensor slow;
    private readonly Tensor positions;

    public TorchGrid(SamplingSchedule schedule, double[] delays, double oversampling, int margin, torch.Device device)
    {
        this.delays = delays;
        this.margin = margin;
        lengths = SamplingOperator.LengthsFor(schedule.Sizes, oversampling);
        Solver = PriorSolver.For(new SamplingOperator(schedule, delays, lengths));
        fast = Synthesis(schedule.Sizes[0], lengths[0], delays[0], device);
        slow =
            lengths.Length > 1
                ? Synthesis(schedule.Sizes[1], lengths[1], delays[1], device)
                : torch.ones(1, 1, device: device);
        positions = torch.tensor(schedule.Positions(), torch.int64, device);

        var rowLength = fast.shape[0];
        var slowRows = slow.index_select(0, positions.div(rowLength, torch.RoundingMode.floor));
        var fastRows = fast.index_select(0, positions.remainder(rowLength));
        Sampling = (slowRows.unsqueeze(2) * fastRows.unsqueeze(1)).flatten(1);
    }

    /// <summary>The matrix A, from a spectrum to its measured values.</summary>
    public Tensor Sampling { get; }

    public PriorSolver Solver { get; }

    /// <summary>
    /// The [2N, L] matrix from a real spectrum to an interleaved FID: x(n) = Σ S(k) exp(−2πi (n + delay)(k − L/2) / L).
    /// </summary>
    public static Tensor Synthesis(int points, int length, double delay, torch.Device device)
    {
        var time = torch.arange(points, torch.float64) + delay;
        var angle = time.outer(torch.arange(length, torch.float64) - (length / 2)) * (-2 * Math.PI / length);
        return torch.stack([angle.cos(), angle.sin()], 1).reshape(2 * points, length).to(torch.float32, device);
    }

    /// <summary>The measured values of zero-filled FIDs, less those that no real spectrum reaches.</summary>
    public Tensor Measured(Tensor fids) => fids.index_select(2, positions) * (Sampling.abs().amax([1]) > 1e-6);

    /// <summary>Spectra as images, wrapped round by the margin.</summary>
    public Tensor Wrap(Tensor spectra)
    {
        var image = AsImage(spectra);
        for (var axis = 0; axis < lengths.Length; axis++)
        {
            var sign = double.CosPi(2 * delays[axis]);
            var before = image.narrow(3 - axis, lengths[axis] - margin, margin) * sign;
            var after = image.narrow(3 - axis, 0, margin) * sign;
            image = torch.cat([before, image, after], 3 - axis);
        }

        return image;
    }

    /// <summary>The inverse of <see cref="Wrap"/>.</summary>
    public Tensor Crop(Tensor image) =>
        Enumerable
            .Range(0, lengths.Length)
            .Aggregate(image, (x, axis) => x.narrow(3 - axis, margin, lengths[axis]))
            .flatten(2);

    /// <summary>The spectra's FIDs, on the whole grid.</summary>
    public Tensor Fids(Tensor spectra)
    {
        var rows = AsImage(spectra).matmul(fast.t());
        return (lengths.Length > 1 ? slow.matmul(rows) : rows).flatten(2);
    }

    private Tensor AsImage(Tensor spectra) => spectra.reshape(spectra.shape[0], spectra.shape[1], -1, lengths[0]);
}
