using System.Runtime.InteropServices;
using FidNet.Lab.Synthetic;
using FidNet.Train.Recipes;
using TorchSharp.Modules;

namespace FidNet.Train.Backends;

/// <summary>A network's tensors by name, in the order of first use, initialised from a seed.</summary>
internal sealed class Weights(int seed, torch.Device device)
{
    /// <summary>Ends the name of a running statistic or a fixed tensor, which takes no gradient.</summary>
    public const string Statistic = ".running";

    private readonly OrderedDictionary<string, Parameter> tensors = [];

    public torch.Device Device => device;

    public IEnumerable<KeyValuePair<string, Parameter>> All => tensors;

    public Parameter[] Trained => [.. tensors.Values.Where(tensor => tensor.requires_grad)];

    public static float[] Values(Tensor tensor) => tensor.detach().cpu().contiguous().data<float>().ToArray();

    public Tensor Get(string name, long[] shape, Func<Random, int, double> initial)
    {
        if (!tensors.TryGetValue(name, out var tensor))
        {
            var random = Draws.Stream(seed, -1000 - tensors.Count);
            var values = Enumerable
                .Range(0, (int)shape.Aggregate(1L, (a, b) => a * b))
                .Select(i => (float)initial(random, i))
                .ToArray();
            tensors[name] = tensor = new Parameter(
                torch.tensor(values, device: device).reshape(shape),
                !name.EndsWith(Statistic, StringComparison.Ordinal)
            );
            tensor.DetachFromDisposeScope();
        }

        return tensor;
    }

    /// <summary>Takes the weights of a model that the recipe's network was exported to.</summary>
    public void Load(Recipe recipe, byte[] model)
    {
        recipe.Export(this, Stream.Null);
        var stored = Onnx.ModelProto.Parser.ParseFrom(model).Graph.Initializer.ToDictionary(tensor => tensor.Name);
        foreach (var (name, tensor) in tensors)
        {
            var values = MemoryMarshal
                .Cast<byte, float>(stored.TryGetValue(name, out var found) ? found.RawData.Span : [])
                .ToArray();
            Set(
                name,
                values.Length == tensor.numel()
                    ? values
                    : throw new InputException(
                        $"The model has no {name} of this network's size. Pass one that {recipe.Info.Name} made."
                    )
            );
        }
    }

    public void Set(string name, float[] values)
    {
        using var scope = torch.NewDisposeScope();
        using var frozen = torch.no_grad();
        tensors[name].copy_(torch.tensor(values).reshape(tensors[name].shape));
    }
}
