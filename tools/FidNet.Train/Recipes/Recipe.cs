using FidNet.Lab.Synthetic;
using FidNet.Models.Designs.Posterior;
using FidNet.Train.Backends;
using TorchSharp.Modules;

namespace FidNet.Train.Recipes;

/// <summary>A network with the signals and the loss that train it.</summary>
internal abstract class Recipe
{
    public const string Bundled = "trained by this project on synthetic signals; not the authors' weights";

    public abstract ModelInfo Info { get; }

    public abstract int Steps { get; }

    /// <summary>A gentler run that follows this one, with the same weights and optimiser.</summary>
    public virtual Recipe? Refinement => null;

    public int StepsWithRefinement => Steps + (Refinement?.Steps ?? 0);

    public virtual double LearningRate => 3e-3;

    public virtual double GradientLimit => 0.3;

    /// <summary>The recipe of a bundled model, or null if none has the name.</summary>
    public static Recipe? Named(string name) =>
        name switch
        {
            "nus" => new PlaneRecipe(is3D: false, PlanePart.Nus),
            "nus3d" => new PlaneRecipe(is3D: true, PlanePart.Nus3D),
            "nus-narrow" or "nus3d-narrow" => new PosteriorRecipe(planes: name == "nus3d-narrow"),
            "hnca" or "con" or "ctcp" or "ca" => new DecouplerRecipe(Enum.Parse<ModelTask>(name, ignoreCase: true)),
            "methyl13c" or "methyl1h" => new DecouplerRecipe(Enum.Parse<ModelTask>(name, ignoreCase: true)),
            "nus4d" => new LineRecipe(),
            "hnca2d" or "hnca3d" => new JointRecipe(is3D: name == "hnca3d"),
            "dlnmr" => new DlNmrRecipe(),
            "dlnmr3d" => new DlNmr3DRecipe(),
            "lstm" => new LstmRecipe(LstmRecipe.Shipped),
            _ => null,
        };

    /// <summary>The loss on a batch drawn from <paramref name="random"/>.</summary>
    public abstract Tensor Loss(TorchBackend net, Random random);

    public abstract void Export(Weights weights, Stream destination);

    /// <summary>The graph's inputs. A dimension is a number, or the name of one that varies.</summary>
    public abstract (string Name, object[] Shape)[] Inputs { get; }

    /// <summary>The graph's outputs for its inputs.</summary>
    public abstract Value[] Forward(Backend net, Value[] inputs);

    /// <summary>Whether each step goes through the <see cref="Orthogonaliser"/>, which wants more momentum.</summary>
    public virtual bool IsOrthogonalised => false;

    public virtual OptimizerHelper Optimiser(Weights weights) =>
        torch.optim.Adam(weights.Trained, LearningRate, beta1: IsOrthogonalised ? 0.95 : 0.9, beta2: 0.99);

    /// <summary>Whether batch normalisation still follows each batch, at some share of the training.</summary>
    public virtual bool UpdatesStatistics(double progress) => true;

    /// <summary>
    /// A short warm-up, then a straight line to zero. The validation losses so far are there for recipes that watch
    /// them.
    /// </summary>
    public virtual double Rate(int step, int steps, IReadOnlyList<double> validation) =>
        LearningRate * Math.Min((step + 1) / 100.0, 1 - (step / (double)steps));

    /// <summary>Stacks windows as [window, column, value].</summary>
    protected static (Tensor Input, Tensor Target, Tensor Noise) Stack(
        TorchBackend net,
        TrainingWindow[] windows,
        int width
    )
    {
        Tensor Join(Func<TrainingWindow, float[]> part)
        {
            var length = part(windows[0]).Length;
            var joined = new float[windows.Length * length];
            for (var i = 0; i < windows.Length; i++)
            {
                part(windows[i]).CopyTo(joined, i * length);
            }

            return net.Load(joined, windows.Length, width, -1);
        }

        return (
            Join(window => window.Input),
            Join(window => window.Target),
            net.Load([.. windows.Select(window => PosteriorContext.ClampNoise(window.Noise))], -1, 1, 1)
        );
    }
}
