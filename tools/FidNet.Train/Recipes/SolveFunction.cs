using FidNet.Numerics;
using FidNet.Train.Backends;
using Lanes = System.Numerics.Vector<float>;

namespace FidNet.Train.Recipes;

/// <summary>
/// The runtime's own solver as an autograd step: libtorch's batched Cholesky is 20 times slower at these sizes.
/// With z₀ solved and held constant, z = z₀ + G⁻¹(r − G z₀) has the exact derivative. Its last term is zero going
/// forward, and G is symmetric, so going backward is one more solve.
/// </summary>
internal sealed class SolveFunction : torch.autograd.SingleTensorFunction<SolveFunction>
{
    public override string Name => nameof(SolveFunction);

    /// <summary>Solves (A diag(variance) Aᵀ + lambda) z = residual for tensors of [window, column, value].</summary>
    public static Tensor Solve(PriorSolver solver, Tensor sampling, Tensor variance, Tensor lambda, Tensor residual)
    {
        var system = new LinearSystem(
            solver,
            Weights.Values(variance),
            Weights.Values(lambda.expand_as(residual)),
            (int)residual.shape[^1]
        );
        var first = system.Solve(residual);
        return variance.requires_grad
            ? first
                + apply(residual - (variance * first.matmul(sampling)).matmul(sampling.t()) - (lambda * first), system)
            : first;
    }

    public override Tensor forward(torch.autograd.AutogradContext ctx, params object[] vars)
    {
        ctx.save_data("system", vars[1]);
        return torch.zeros_like((Tensor)vars[0]);
    }

    public override List<Tensor> backward(torch.autograd.AutogradContext ctx, Tensor grad_output) =>
        [((LinearSystem)ctx.get_data("system")).Solve(grad_output), null!];

    private sealed record LinearSystem(PriorSolver Solver, float[] Variance, float[] Noise, int Size)
    {
        public Tensor Solve(Tensor rightSide)
        {
            var values = Weights.Values(rightSide);
            var rows = values.Length / Size;
            var bins = Variance.Length / rows;
            var variance = new Lanes[bins];
            var noise = new Lanes[Size];
            var residual = new Lanes[Size];
            var solution = new Lanes[Size];
            for (var row = 0; row < rows; row += Lanes.Count)
            {
                LaneCopy.Load(Variance.AsSpan(row * bins), bins, variance);
                LaneCopy.Load(Noise.AsSpan(row * Size), Size, noise);
                LaneCopy.Load(values.AsSpan(row * Size), Size, residual);
                Array.Clear(solution);
                Solver.Solve(variance, noise, residual, solution);
                LaneCopy.Store(solution, Size, values.AsSpan(row * Size));
            }

            return torch.tensor(values, device: rightSide.device).reshape(rightSide.shape);
        }
    }
}
