using System.Diagnostics;
using FidNet.Lab.Synthetic;
using FidNet.Train.Backends;
using FidNet.Train.Recipes;

namespace FidNet.Train;

/// <summary>
/// Trains a recipe. A step's batch depends on the seed and the step alone, so a resumed run equals an unbroken one.
/// </summary>
internal sealed class Trainer(Recipe recipe, int seed, int steps, torch.Device device, TextWriter log)
{
    private const int Reports = 20;
    private const int ValidationBatches = 16;

    public Weights Weights { get; } = new(seed, device);

    /// <summary>
    /// Goes on from the checkpoint, if there is one, to the last step or to <paramref name="until"/>.
    /// </summary>
    public Checkpoint Run(string checkpointPath, int until = int.MaxValue)
    {
        var net = new TorchBackend(Weights);
        var untrained = Validate(net);
        using var optimiser = recipe.Optimiser(Weights);
        var run =
            $"{recipe.Info.Name}, {Weights.Trained.Sum(tensor => tensor.numel())} parameters, seed {seed}, "
            + $"{steps} "
            + $"steps{(recipe.Info.Schedule.Count > 0 ? $", schedule {string.Join(' ', recipe.Info.Schedule)}" : "")}";
        var state = File.Exists(checkpointPath)
            ? Checkpoint.Load(checkpointPath, run, Weights, optimiser)
            : new Checkpoint(run, Step: 0, Seconds: 0, [untrained]);
        log.WriteLine($"{run}: at step {state.Step}, {state.Seconds:0} s, validation {state.Validation[^1]:0.00000}");

        var trained = Weights.Trained;
        var stop = Math.Min(steps, until);
        var interval = Math.Max(Math.Min(steps, 100), steps / Reports);
        using var process = Process.GetCurrentProcess();
        var origin = process.TotalProcessorTime.TotalSeconds - state.Seconds;
        for (var step = state.Step; step < stop; step++)
        {
            using var scope = torch.NewDisposeScope();
            net.Training = recipe.UpdatesStatistics(step / (double)steps);
            var (current, first, count) = PartAt(step);
            optimiser.ParamGroups.Single().LearningRate = current.Rate(step - first, count, state.Validation);
            optimiser.zero_grad();
            current.Loss(net, Draws.Stream(seed, step)).backward();
            if (!double.IsFinite(torch.nn.utils.clip_grad_norm_(trained, recipe.GradientLimit)))
            {
                throw new InvalidOperationException(
                    $"The gradient is not finite at step {step}. The checkpoint holds the last good weights."
                );
            }

            if (recipe.IsOrthogonalised)
            {
                Orthogonaliser.Step(optimiser, Weights);
            }
            else
            {
                optimiser.step();
            }
            var report = (step + 1) % interval == 0;
            if (report || step + 1 == stop)
            {
                state.Validation.AddRange(report ? [Validate(net)] : []);
                process.Refresh();
                state = state with { Step = step + 1, Seconds = process.TotalProcessorTime.TotalSeconds - origin };
                state.Save(checkpointPath, Weights, optimiser);
                log.WriteLine($"step {state.Step}, {state.Seconds:0} s, validation {state.Validation[^1]:0.00000}");
            }
        }

        return state;
    }

    /// <summary>The recipe or its refinement. They share any number of steps as they share their own.</summary>
    private (Recipe Recipe, int FirstStep, int Steps) PartAt(int step)
    {
        var main = (int)((long)steps * recipe.Steps / recipe.StepsWithRefinement);
        return step >= main && recipe.Refinement is { } refinement
            ? (refinement, main, steps - main)
            : (recipe, 0, main);
    }

    private double Validate(TorchBackend net)
    {
        net.Training = false;
        using var frozen = torch.no_grad();
        return Enumerable
            .Range(1, ValidationBatches)
            .Average(batch =>
            {
                using var scope = torch.NewDisposeScope();
                return recipe.Loss(net, Draws.Stream(0, -batch)).item<float>();
            });
    }
}
