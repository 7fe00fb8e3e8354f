using FidNet.Train.Backends;

namespace FidNet.Train;

/// <summary>
/// Takes an optimiser's step, and evens out the singular values of each kernel's change while keeping its size, as
/// Muon does (Jordan 2024). Directions that the gradient barely shows are then learnt as fast as the rest.
/// </summary>
internal static class Orthogonaliser
{
    // Newton and Schulz's iteration, with Muon's coefficients: five rounds take singular values to about 1.
    private const int Rounds = 5;
    private const double Linear = 3.4445;
    private const double Cubic = -4.775;
    private const double Quintic = 2.0315;

    private const double Tiny = 1e-20;

    public static void Step(TorchSharp.Modules.OptimizerHelper optimiser, Weights weights)
    {
        using var frozen = torch.no_grad();
        var kernels = weights
            .Trained.Where(tensor => tensor.dim() > 1)
            .Select(kernel => (Kernel: kernel, Before: kernel.clone()))
            .ToArray();
        optimiser.step();
        foreach (var (kernel, before) in kernels)
        {
            var change = (kernel - before).flatten(1);
            var even = Even(change / (change.norm() + Tiny));
            kernel.copy_(before + (even * (change.norm() / (even.norm() + Tiny))).reshape(before.shape));
        }
    }

    private static Tensor Even(Tensor matrix)
    {
        for (var round = 0; round < Rounds; round++)
        {
            var gram = matrix.matmul(matrix.t());
            matrix = (matrix * Linear) + ((gram * Cubic) + (gram.matmul(gram) * Quintic)).matmul(matrix);
        }

        return matrix;
    }
}
