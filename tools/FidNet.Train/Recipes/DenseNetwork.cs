using FidNet.Train.Backends;

namespace FidNet.Train.Recipes;

/// <summary>
/// One stage's CNN in DL-NMR (Qu et al. 2020, supplement S1): eight layers, each reading all before it.
/// </summary>
internal static class DenseNetwork
{
    public const int Stages = 5;

    /// <summary>λ / (1 + λ) in the data consistency step, for the paper's λ of a million.</summary>
    public const float Trust = 1e6f / (1 + 1e6f);

    private const int Layers = 8;
    private const int First = 16;
    private const int Growth = 12;

    public static Value Run(
        Backend net,
        Value image,
        int stage,
        (int Inputs, int Outputs) channels,
        (int Slow, int Fast) kernel
    )
    {
        var features = net.Conv(image, $"stage{stage}.layer0", channels.Inputs, First, kernel);
        for (var layer = 1; layer < Layers; layer++)
        {
            var name = $"stage{stage}.layer{layer}";
            var width = First + (Growth * (layer - 1));
            var last = layer == Layers - 1;
            var output = net.Conv(
                net.BatchNorm(features, name, width).Relu(),
                name,
                width,
                last ? channels.Outputs : Growth,
                kernel,
                bias: last,
                gain: last ? 0.02 : 1
            );
            features = last ? output : net.Concat(features, output);
        }

        return features;
    }
}
