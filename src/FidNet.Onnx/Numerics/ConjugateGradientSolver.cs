using System.Numerics;
using System.Runtime.CompilerServices;

namespace FidNet.Numerics;

/// <summary>
/// The iterative solve, for long schedules. Each lane stops by itself, so no result depends on its batch.
/// </summary>
internal sealed class ConjugateGradientSolver(LineDictionaries sampling) : PriorSolver(sampling.Values)
{
    private const int MostIterations = 1000;

    // A misfit of 3% of the noise cannot be seen in a spectrum.
    private const float Tolerance = 1e-3f;

    // A misfit of a fifth of the noise does not change the next stage's prior.
    private const float RoughTolerance = 0.04f;

    private readonly Lanes[] spectrum = new Lanes[sampling.Bins];
    private readonly Lanes[] misfit = new Lanes[sampling.Values];
    private readonly Lanes[] direction = new Lanes[sampling.Values];
    private readonly Lanes[] image = new Lanes[sampling.Values];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve(
        ReadOnlySpan<Lanes> variance,
        ReadOnlySpan<Lanes> noise,
        ReadOnlySpan<Lanes> residual,
        Span<Lanes> solution
    )
    {
        // The guess is scaled to fit best, so that a poor one does no harm.
        Apply(variance, noise, solution);
        var curvature = Dot(image, solution);
        var scale = Vector.ConditionalSelect(
            Vector.GreaterThan(curvature, Lanes.Zero),
            Dot(residual, solution) / curvature,
            Lanes.Zero
        );
        for (var i = 0; i < misfit.Length; i++)
        {
            solution[i] *= scale;
            direction[i] = misfit[i] = residual[i] - (image[i] * scale);
        }

        var size = Dot(misfit, misfit);
        var typicalNoise = (noise[0] + noise[^1]) * 0.5f;
        var goal =
            Vector.Min(typicalNoise * misfit.Length, Dot(residual, residual)) * (IsRough ? RoughTolerance : Tolerance);
        var active = Vector.GreaterThan(size, goal);
        for (var iteration = 0; active != Vector<int>.Zero; iteration++)
        {
            if (iteration == MostIterations)
            {
                Stalled = true;
                return;
            }

            Apply(variance, noise, direction);
            var step = Vector.ConditionalSelect(active, size / Dot(direction, image), Lanes.Zero);
            for (var i = 0; i < misfit.Length; i++)
            {
                solution[i] += direction[i] * step;
                misfit[i] -= image[i] * step;
            }

            var next = Dot(misfit, misfit);
            var keep = Vector.ConditionalSelect(active, next / size, Lanes.Zero);
            for (var i = 0; i < misfit.Length; i++)
            {
                direction[i] = misfit[i] + (direction[i] * keep);
            }

            size = next;
            active = active & Vector.GreaterThan(next, goal);
        }
    }

    /// <summary>
    /// Hutchinson's estimate of the trace. With this many values, one fixed vector of signs is enough.
    /// </summary>
    public override Lanes Unfitted(ReadOnlySpan<Lanes> variance, ReadOnlySpan<Lanes> noise, ReadOnlySpan<float> weights)
    {
        var signs = new Random(1);
        var probe = new Lanes[weights.Length];
        var solution = new Lanes[weights.Length];
        for (var i = 0; i < probe.Length; i++)
        {
            probe[i] = Vector.SquareRoot(noise[i] * weights[i]) * ((2 * signs.Next(2)) - 1);
        }

        Solve(variance, noise, probe, solution);
        return Dot(probe, solution);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ReadOnlySpan<Lanes> variance, ReadOnlySpan<Lanes> noise, ReadOnlySpan<Lanes> values)
    {
        sampling.BackProject(values, spectrum);
        for (var k = 0; k < spectrum.Length; k++)
        {
            spectrum[k] *= variance[k];
        }

        sampling.Sample(spectrum, image);
        for (var i = 0; i < image.Length; i++)
        {
            image[i] += values[i] * noise[i];
        }
    }
}
