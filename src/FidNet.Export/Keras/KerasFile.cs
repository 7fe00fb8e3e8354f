using System.Numerics.Tensors;
using FidNet.Messages;
using PureHDF;

namespace FidNet.Export.Keras;

/// <summary>Reads FID-Net's weights from a Keras 2 file. Layers match by position: their names mean nothing.</summary>
internal static class KerasFile
{
    private const int MostNames = 10_000;
    private const int LongestName = 1024;
    private const int MostFilters = 1024;

    public static FidNetWeights Read(string path, PublishedNetwork network)
    {
        int[][][] Shapes(ulong[] first) =>
            first is [Convolution.Taps, Convolution.Columns, 1, > 0 and <= MostFilters and var filters]
                ?
                [
                    .. network
                        .Shapes((int)filters)
                        .Select(shape =>
                            (int[][])
                                [
                                    [Convolution.Taps, Convolution.Columns, shape.Inputs, shape.Outputs],
                                    [shape.Outputs],
                                ]
                        ),
                ]
                : [];
        var layers = Read(path, network, "an 8 × 4 convolution of one channel", Shapes);
        return new FidNetWeights(network, [.. layers.Select(layer => new Convolution(layer[0], layer[1]))]);
    }

    /// <summary>One Keras layer holds all of this network's arrays.</summary>
    public static AromaticWeights ReadAromatic(string path, PublishedNetwork network)
    {
        int[][][] Shapes(ulong[] first) =>
            first is [AromaticTower.Rows, AromaticTower.Columns, _, > 0 and <= MostFilters and var filters]
                ?
                [
                    [
                        .. AromaticWeights
                            .Shapes((int)filters)
                            .SelectMany(shape => (int[][])[shape.Kernel, [shape.Outputs]]),
                    ],
                ]
                : [];
        var arrays = Read(path, network, "a 7 × 10 convolution", Shapes)[0];
        var shapes = AromaticWeights.Shapes(filters: arrays[1].Length);
        return new AromaticWeights([
            .. shapes.Zip(arrays.Chunk(2), (shape, pair) => new AromaticLayer(shape, pair[0], pair[1])),
        ]);
    }

    /// <summary>The arrays of each layer that has any.</summary>
    /// <param name="path">The file.</param>
    /// <param name="network">What it should hold.</param>
    /// <param name="firstLayer">That network's first layer, in words.</param>
    /// <param name="shapes">From the first array's shape, those of each layer's arrays; none if it is another network's.</param>
    private static float[][][] Read(
        string path,
        PublishedNetwork network,
        string firstLayer,
        Func<ulong[], int[][][]> shapes
    )
    {
        var bytes = File.ReadAllBytes(path);
        Hdf5Lengths.Check(bytes, path);
        using var stream = new MemoryStream(bytes, writable: false);
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            var root = file.LinkExists("model_weights") ? file.Group("model_weights") : file;
            var layers = Names(root, "layer_names", path)
                ?? throw new InputException(
                    $"{path} has no layer_names, so it is not a Keras 2 file. "
                        + $"Keras 3's .weights.h5 is not supported: save the weights with Keras 2 (tf_keras)."
                );
            var datasets = layers
                .Select(layer => root.Group(layer))
                .Select(group =>
                    (Names(group, "weight_names", path) ?? []).Select(name => group.Dataset(name)).ToArray()
                )
                .Where(weights => weights.Length > 0)
                .ToArray();
            var first = datasets is [[var kernel, ..], ..] ? kernel.Space.Dimensions : [];
            if (shapes(first) is not [_, ..] expected)
            {
                throw new InputException(
                    $"{path} is not a FID-Net for {Words.Of(network.Task)}: its first layer is {(first is [] ? "missing" : Shape(first))}, "
                        + $"and should be {firstLayer}. Pass a file such as {network.FileName}."
                );
            }

            CheckShapes(datasets, expected, network, path);
            CheckSize(expected, path, stream.Length);
            return [.. datasets.Select(layer => Array.ConvertAll(layer, dataset => Values(dataset, path)))];
        }
        catch (Exception error) when (error is not InputException)
        {
            // The HDF5 library reports damage with plain exceptions of many kinds.
            throw new InputException(
                $"{path} is a damaged HDF5 file: {SafeText.Clean(error.Message).TrimEnd('.')}. Download it again.",
                error
            );
        }
    }

    /// <summary>A list of names, which Keras splits into NAME0, NAME1 and so on when it is long.</summary>
    private static string[]? Names(IH5Group group, string attribute, string path)
    {
        string[] Part(string name)
        {
            var part = group.Attribute(name);
            var count = part.Space.Dimensions.Aggregate(1.0, (a, b) => a * b);
            if (count > MostNames || (uint)part.Type.Size > LongestName)
            {
                throw InputException.Of(
                    $"{path} claims {count} names of {part.Type.Size} bytes in {name}, "
                        + $"and the limit is {MostNames} of {LongestName}. Download it again."
                );
            }

            // NumPy stores an empty list as floats.
            var isEmpty = count == 0 || part.Type.Class == H5DataTypeClass.FloatingPoint;
            return isEmpty ? [] : [.. part.Read<string[]>().Select(text => text.TrimEnd('\0'))];
        }

        if (group.AttributeExists(attribute))
        {
            return Part(attribute);
        }

        var parts = Enumerable
            .Range(0, MostNames)
            .Select(i => Invariant($"{attribute}{i}"))
            .TakeWhile(group.AttributeExists);
        return parts.Any() ? [.. parts.SelectMany(Part)] : null;
    }

    private static string Shape<T>(T[] sizes) => string.Join(" × ", sizes);

    private static void CheckShapes(IH5Dataset[][] layers, int[][][] expected, PublishedNetwork network, string path)
    {
        if (layers.Length != expected.Length)
        {
            throw InputException.Of(
                $"{path} has {layers.Length} layers with weights, and the {Words.Of(network.Task)} network has "
                    + $"{expected.Length}. Check the task, or pass a file such as {network.FileName}."
            );
        }

        foreach (var (index, (arrays, shapes)) in layers.Zip(expected).Index())
        {
            for (var array = 0; array < Math.Max(arrays.Length, shapes.Length); array++)
            {
                var found = array < arrays.Length ? Shape(arrays[array].Space.Dimensions) : "missing";
                var wanted = array < shapes.Length ? Shape(shapes[array]) : "absent";
                if (found != wanted || arrays[array].Type is not { Class: H5DataTypeClass.FloatingPoint, Size: 4 })
                {
                    throw InputException.Of(
                        $"{path} is not a FID-Net: array {array + 1} of layer {index + 1} is {found}, "
                            + $"and should be {wanted}, in float32. Pass a file such as {network.FileName}."
                    );
                }
            }
        }
    }

    private static void CheckSize(int[][][] expected, string path, long fileBytes)
    {
        // Trained weights hardly compress.
        var bytes = expected
            .SelectMany(layer => layer)
            .Sum(shape => shape.Aggregate((long)sizeof(float), (a, b) => a * b));
        if (bytes > 2 * fileBytes)
        {
            throw InputException.Of(
                $"{path} claims {bytes} bytes of weights, and holds {fileBytes}. Download it again."
            );
        }
    }

    private static float[] Values(IH5Dataset dataset, string path) =>
        dataset.Read<float[]>() is var values && TensorPrimitives.IsFiniteAll<float>(values)
            ? values
            : throw new InputException($"{path} has NaN or infinity among its weights. Download it again.");
}
