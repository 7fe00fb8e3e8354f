using FidNet.Train.Backends;
using FidNet.Train.Recipes;

namespace FidNet.Train.Tests;

[TestClass]
public sealed class RefinementTests
{
    [TestMethod]
    [DataRow(3, "main 0/2, main 1/2, refinement 0/1")]
    [DataRow(6, "main 0/4, main 1/4, main 2/4, main 3/4, refinement 0/2, refinement 1/2")]
    public void RefinementTakesItsShareOfTheStepsWithARateOfItsOwn(int steps, string expected)
    {
        var taken = new List<string>();
        var recipe = new Logged("main", steps: 2, taken, new Logged("refinement", steps: 1, taken));
        var folder = Directory.CreateTempSubdirectory();
        var checkpoint = Path.Combine(folder.FullName, "checkpoint");

        new Trainer(recipe, seed: 1, steps, torch.CPU, TextWriter.Null).Run(checkpoint, until: 2);
        new Trainer(recipe, seed: 1, steps, torch.CPU, TextWriter.Null).Run(checkpoint);
        folder.Delete(recursive: true);

        Assert.AreEqual(expected, string.Join(", ", taken));
    }

    /// <summary>Notes each step for which it gave both the rate and the loss.</summary>
    private sealed class Logged(string name, int steps, List<string> taken, Recipe? refinement = null) : Recipe
    {
        private string? rated;

        public override ModelInfo Info => new(name, ModelTask.Nus, Bundled);

        public override int Steps => steps;

        public override Recipe? Refinement => refinement;

        public override (string Name, object[] Shape)[] Inputs => [];

        public override double Rate(int step, int steps, IReadOnlyList<double> validation)
        {
            rated = $"{name} {step}/{steps}";
            return LearningRate;
        }

        public override torch.Tensor Loss(TorchBackend net, Random random)
        {
            if (rated is not null)
            {
                taken.Add(rated);
                rated = null;
            }

            return net.Weight("weight", [1], (_, _) => 1).Tensor.square().sum();
        }

        public override void Export(Weights weights, Stream destination) => throw new NotSupportedException();

        public override Value[] Forward(Backend net, Value[] inputs) => throw new NotSupportedException();
    }
}
