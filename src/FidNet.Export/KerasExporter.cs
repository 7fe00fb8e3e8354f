using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using FidNet.Export.Graphs;
using FidNet.Export.Keras;
using FidNet.Files;
using FidNet.Messages;
using FidNet.Models.Designs.FixedWindow;
using FidNet.Spectra;

namespace FidNet.Export;

/// <summary>What an export wrote.</summary>
/// <param name="Model">What the ONNX file says about itself.</param>
/// <param name="Parameters">The number of weights and biases.</param>
/// <param name="IsPublished">Whether the input's checksum is that of one of the authors' files.</param>
public sealed record ExportSummary(ModelInfo Model, long Parameters, bool IsPublished);

/// <summary>Converts FID-Net's Keras 2 weight files to self-describing ONNX models.</summary>
public static class KerasExporter
{
    // Part of a cached file's name. Raise it when a graph changes.
    private const int GraphVersion = 1;

    // Time values in a batch of the spectral graph: enough to fill its matrix products.
    private const int SpectralBatchValues = 2048;

    /// <summary>
    /// Where <see cref="ExportCached"/> keeps its files: <c>FIDNET_CACHE</c>, or else in the user's local application
    /// data.
    /// </summary>
    public static string CacheFolder =>
        Environment.GetEnvironmentVariable("FIDNET_CACHE") is { Length: > 0 } folder
            ? folder
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                "fidnet",
                "models"
            );

    /// <summary>Whether a file starts as an HDF5 file does, and so may hold Keras weights.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static bool IsHdf5(string path)
    {
        using var file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[Hdf5Lengths.Signature.Length];
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && start.SequenceEqual(Hdf5Lengths.Signature);
    }

    /// <summary>Exports one of the published files, or other weights with the same layers at any width.</summary>
    /// <param name="weights">The <c>.h5</c> file.</param>
    /// <param name="destination">The <c>.onnx</c> file. An earlier one stays whole until the new one is.</param>
    /// <param name="task">
    /// What the weights do. It may be null for a published file, which its checksum identifies.
    /// </param>
    /// <param name="graph">Which graph to write. The aromatic network has only the literal one.</param>
    /// <exception cref="InputException">The file is not a Keras 2 FID-Net for the task.</exception>
    public static ExportSummary Export(
        string weights,
        string destination,
        ModelTask? task = null,
        GraphKind graph = GraphKind.Spectral
    )
    {
        new FileIdentity([weights]).RequireDistinct([destination]);
        return Export(weights, Checksum(weights), destination, task, graph);
    }

    /// <summary>Exports into <see cref="CacheFolder"/>, unless the same weights are there already.</summary>
    /// <returns>The ONNX file's path, for <see cref="ModelOptions.Model"/>.</returns>
    /// <exception cref="InputException">The file is not a Keras 2 FID-Net for the task.</exception>
    public static string ExportCached(string weights, ModelTask task, GraphKind graph = GraphKind.Spectral)
    {
        var checksum = Checksum(weights);

        // An earlier release may have cached a file that is now known to be for another job.
        Identify(weights, checksum, task);
        var path = Path.Combine(
            CacheFolder,
            Invariant($"{Words.Of(task)}-{checksum}-{Words.Of(graph)}-{GraphVersion}.onnx")
        );
        if (!File.Exists(path))
        {
            try
            {
                Directory.CreateDirectory(CacheFolder);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException(
                    $"Cannot make the model cache {CacheFolder}. Set FIDNET_CACHE to a folder that you can write to.",
                    error
                );
            }

            Export(weights, checksum, path, task, graph);
        }

        return path;
    }

    /// <summary>A published network at its full size with random weights, for <see cref="ModelOptions.Bytes"/>. It serves only to time a device.</summary>
    /// <exception cref="InputException">No network was published for the task.</exception>
    public static byte[] Untrained(ModelTask task, GraphKind graph = GraphKind.Spectral)
    {
        var network = PublishedNetwork.For(task);
        var random = new Random(1);
        float[] Kernel(int size, int fanIn) =>
            [.. Enumerable.Range(0, size).Select(_ => ((2 * random.NextSingle()) - 1) / MathF.Sqrt(fanIn))];
        Convolution Layer((int Inputs, int Outputs) shape)
        {
            var fanIn = Convolution.Taps * Convolution.Columns * shape.Inputs;
            return new Convolution(Kernel(fanIn * shape.Outputs, fanIn), new float[shape.Outputs]);
        }

        const string Origin = "random weights";
        using var model = new MemoryStream();
        _ =
            task == ModelTask.Aromatic
                ? AromaticGraph.Write(
                    AromaticWeights.Untrained(network.Filters, Kernel),
                    network.FileName,
                    Origin,
                    model
                )
                : Write(
                    new FidNetWeights(network, Array.ConvertAll(network.Shapes(network.Filters), Layer)),
                    network.FileName,
                    Origin,
                    graph,
                    model
                );
        return model.ToArray();
    }

    internal static ModelInfo Write(
        FidNetWeights weights,
        string name,
        string origin,
        GraphKind kind,
        Stream destination
    )
    {
        var graph = new OnnxGraph();
        var length = weights.Network.WindowLength;
        var window = graph.Input("window", "batch", length, Convolution.Columns);
        var mended =
            kind == GraphKind.Literal
                ? LiteralGraph.Build(graph, weights, window)
                : SpectralGraph.Build(graph, weights, window);
        graph.Output(mended, "mended", "batch", length, Convolution.Columns);
        var info = new ModelInfo($"{name} ({Words.Of(kind)})", weights.Network.Task, origin)
        {
            Design = new FixedWindowDesign(),
            WindowLength = length,
            Batch = kind == GraphKind.Literal ? 1 : SpectralBatchValues / length,
        };
        graph.Save(info, destination);
        return info;
    }

    /// <summary>The network that a checksum or a task names. They must agree.</summary>
    internal static (PublishedNetwork Network, bool IsPublished) Identify(
        string path,
        string checksum,
        ModelTask? task
    ) =>
        (PublishedNetwork.All.FirstOrDefault(network => network.Md5 == checksum), task) switch
        {
            ({ } known, { } asked) when known.Task != asked => throw new InputException(
                $"{path} is the published {known.FileName}, which is for {Words.Of(known.Task)}, "
                    + $"not {Words.Of(asked)}. Use the file for this task."
            ),
            ({ } known, _) => (known, true),
            (null, { } asked) => (PublishedNetwork.For(asked), false),
            _ => throw InputException.Of(
                $"{path} is not one of the published files, so its task is unknown. Give it with {Setting.Task}."
            ),
        };

    private static ExportSummary Export(
        string path,
        string checksum,
        string destination,
        ModelTask? task,
        GraphKind graph
    )
    {
        var (network, published) = Identify(path, checksum, task);
        using var file = new AtomicFile(destination);
        var origin = published
            ? $"the authors' {network.FileName}"
            : $"Keras weights with MD5 {checksum}; not one of the authors' files";
        var name = SafeText.Clean(Path.GetFileNameWithoutExtension(path));
        ExportSummary summary;
        if (network.Task == ModelTask.Aromatic)
        {
            var weights = KerasFile.ReadAromatic(path, network);
            summary = new(AromaticGraph.Write(weights, name, origin, file.Stream), weights.Parameters, published);
        }
        else
        {
            var weights = KerasFile.Read(path, network);
            summary = new(Write(weights, name, origin, graph, file.Stream), weights.Parameters, published);
        }

        file.Commit();
        return summary;
    }

    [SuppressMessage(
        "Security",
        "CA5351",
        Justification = "The authors publish MD5 sums. They identify files and guard nothing."
    )]
    private static string Checksum(string path)
    {
        using var file = new BufferedStream(InputFile.Open(path), 1 << 20);
        return file.CanSeek && file.Length <= Limits.ModelBytes
            ? Convert.ToHexStringLower(MD5.HashData(file))
            : throw new InputException(
                $"{path} is not a regular file of at most 2 GiB. Pass a Keras weights file (.h5)."
            );
    }
}
