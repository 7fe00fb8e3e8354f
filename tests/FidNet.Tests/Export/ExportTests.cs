using System.Runtime.InteropServices;
using FidNet.Export;
using FidNet.Export.Keras;
using FidNet.Lab.Synthetic;
using FidNet.Models.Devices;
using FidNet.Processing;
using Microsoft.ML.OnnxRuntime;

namespace FidNet.Tests;

[TestClass]
public sealed class ExportTests
{
    [TestMethod]
    [DataRow("nus", ModelTask.Nus, GraphKind.Literal)]
    [DataRow("nus", ModelTask.Nus, GraphKind.Spectral)]
    [DataRow("direct", ModelTask.Con, GraphKind.Literal)]
    [DataRow("direct", ModelTask.Ca, GraphKind.Spectral)]
    public void GraphReproducesTensorFlowsWindows(string name, ModelTask task, GraphKind graph)
    {
        using var folder = new Folder();
        float[] Floats(string side) =>
            MemoryMarshal
                .Cast<byte, float>(File.ReadAllBytes(Shared.Data($"keras/tiny-{name}.windows.{side}.f32")))
                .ToArray();
        KerasExporter.Export(Shared.Data($"keras/tiny-{name}.h5"), folder["model.onnx"], task, graph);
        Close(Floats("out"), Run(folder["model.onnx"], Floats("in"), batch: 2), 1e-4);
    }

    /// <summary>
    /// A FID's result depends on its three neighbours each side alone, so a strip stands for the whole plane.
    /// </summary>
    [TestMethod]
    [DataRow(GraphKind.Literal)]
    [DataRow(GraphKind.Spectral)]
    public void ReconstructionReproducesTheReferencePipeline(GraphKind graph)
    {
        using var folder = new Folder();
        static NmrData Strip(NmrData data, int first, int count) =>
            AxisMap.Cut(data, axis: 0, first, data.Axes[0].Extract(first, count));
        KerasExporter.Export(Shared.Data("keras/tiny-nus.h5"), folder["model.onnx"], ModelTask.Nus, graph);
        using var reconstructor = new NusReconstructor(new ModelOptions { Model = folder["model.onnx"] });
        var result = reconstructor.Reconstruct(
            Strip(NmrPipe.Read(Shared.Data("nus/hdac8.ft1")), 200, 10),
            SamplingSchedule.Read(Shared.Data("nus/hdac8.schedule"), gridSize: 192)
        );
        Close(Strip(NmrPipe.Read(Shared.Data("keras/tiny-nus.expected.ft1")), 203, 4), Strip(result.Data, 3, 4), 1e-4);
    }

    [TestMethod]
    public void DecouplingWithAKerasFileReproducesTheReferencePipeline()
    {
        using var folder = new Folder();
        folder.Run(
            "con_decouple --infile ~keras/tiny-direct.input.ft1 --model ~keras/tiny-direct.h5 "
                + "--outfile @out.ft1 --no-plot"
        );
        Close(NmrPipe.Read(Shared.Data("keras/tiny-direct.expected.ft1")), folder.Read("out.ft1"), 1e-4);
    }

    [TestMethod]
    public void SpectralGraphMatchesLiteralAndLongFidsAreCut()
    {
        using var folder = new Folder();
        KerasWriter.Write(folder["w.h5"], KerasWriter.Weights(ModelTask.Hnca));
        folder.Run("export --weights @w.h5 --task hnca --outfile @spectral.onnx");
        folder.Run("export --weights @w.h5 --task hnca --outfile @literal.onnx --graph literal");
        float[] windows = [.. Enumerable.Range(0, 3 * 512 * 4).Select(i => MathF.Sin(i * i))];
        Close(Run(folder["literal.onnx"], windows, batch: 3), Run(folder["spectral.onnx"], windows, batch: 3), 1e-4);

        NmrPipe.Write(
            folder["in.ft1"],
            new SpectrumSimulator(ModelTask.Hnca) { Points = [300], Lines = 1 }
                .Draw(1)
                .Measured
        );
        Assert.Contains(
            "cut from 300 to 256",
            folder.Run("hnca --infile @in.ft1 --model @w.h5 --outfile @out.ft1 --no-plot").Error
        );
        Assert.AreEqual(256, folder.Read("out.ft1").Axes[1].Points);
        Assert.Contains("not one of the authors' files", folder.Run("models --folder @.").Out);
    }

    [TestMethod]
    [DataRow(ModelTask.Nus, 30_424_897)]
    [DataRow(ModelTask.Hnca, 7_610_273)]
    [DataRow(ModelTask.CtCp, 39_865_153)]
    public void LayersAddUpToThePapersCounts(ModelTask task, int parameters)
    {
        var network = PublishedNetwork.For(task);
        Assert.AreEqual(
            parameters,
            network.Shapes(network.Filters).Sum(shape => ((32 * shape.Inputs) + 1) * shape.Outputs)
        );
    }

    [TestMethod]
    [DataRow(false, false)]
    [DataRow(true, true)]
    public void LayersMatchByPosition(bool wholeModel, bool splitList)
    {
        using var folder = new Folder();
        var weights = KerasWriter.Weights(ModelTask.Nus);
        KerasWriter.Write(folder["w.h5"], weights, wholeModel, splitList);
        static float[] All(FidNetWeights each) => [.. each.Layers.SelectMany(layer => layer.Kernel.Concat(layer.Bias))];
        Close(All(weights), All(KerasFile.Read(folder["w.h5"], weights.Network)), 0);
    }

    [TestMethod]
    public void CacheIsUsedAgainAndFollowsTheContent()
    {
        using var folder = new Folder();
        var weights = KerasWriter.Weights(ModelTask.Nus);
        KerasWriter.Write(folder["w.h5"], weights);
        var first = KerasExporter.ExportCached(folder["w.h5"], ModelTask.Nus, GraphKind.Literal);
        File.SetLastWriteTimeUtc(first, DateTime.UnixEpoch);
        Assert.AreEqual(
            DateTime.UnixEpoch,
            File.GetLastWriteTimeUtc(KerasExporter.ExportCached(folder["w.h5"], ModelTask.Nus, GraphKind.Literal))
        );

        weights.Layers[0].Bias[0]++;
        KerasWriter.Write(folder["w.h5"], weights);
        Assert.AreNotEqual(first, KerasExporter.ExportCached(folder["w.h5"], ModelTask.Nus, GraphKind.Literal));
    }

    [TestMethod]
    public void PublishedFilesAreKnownByChecksum()
    {
        Assert.AreEqual(
            (PublishedNetwork.For(ModelTask.CtCp), true),
            KerasExporter.Identify("x", "7f181904769939dc1f05e5ef58a3f1d6", task: null)
        );
        Refused("is for ctcp, not con", () =>
            KerasExporter.Identify("x", "7f181904769939dc1f05e5ef58a3f1d6", ModelTask.Con)
        );
        Refused("Give it with a ModelTask", () => KerasExporter.Identify("x", "0", task: null));
        Refused("fidnet_1h_methyl.h5", () =>
            KerasExporter.Identify("x", "a95b14795bbd9ef05604d6677f99362e", ModelTask.Nus)
        );
        Refused("fidnet_13c_methyl.h5", () =>
            KerasExporter.Identify("x", "8dd99bed02a90561878c147d4819b3b5", ModelTask.Con)
        );
    }

    [TestMethod]
    public void WrongWeightsAreRefusedByName()
    {
        using var folder = new Folder();
        const string Export = "export --weights @w.h5 --outfile @m.onnx --task ";
        var weights = KerasWriter.Weights(ModelTask.Nus);
        KerasWriter.Write(folder["w.h5"], weights);
        folder.Refuses(Export + "con", "has 119 layers with weights, and the con network has 155");
        folder.Refuses("export --weights @w.h5 --outfile @w.h5 --task nus", "never overwritten");
        File.WriteAllBytes(folder["w.h5"], File.ReadAllBytes(folder["w.h5"])[..^5000]);
        folder.Refuses(Export + "nus", "truncated");
        File.WriteAllText(folder["w.h5"], "<html>Not found</html>");
        folder.Refuses(Export + "nus", "not an HDF5 file");
        KerasWriter.Write(folder["w.h5"], weights, keras3: true);
        folder.Refuses(Export + "nus", "Keras 3");
        weights.Layers[7].Kernel[3] = float.NaN;
        KerasWriter.Write(folder["w.h5"], weights);
        folder.Refuses(Export + "nus", "NaN");
    }

    [TestMethod]
    [DataRow("HEAP", 11)]
    [DataRow("GCOL", 11)]
    [DataRow("GCOL", 27)]
    public void HeapThatClaimsGigabytesIsRefusedWithoutAllocating(string signature, int offset)
    {
        using var folder = new Folder();
        var bytes = File.ReadAllBytes(Shared.Data("keras/tiny-nus.h5"));
        bytes[bytes.AsSpan().IndexOf(System.Text.Encoding.ASCII.GetBytes(signature)) + offset] = 0x7F;
        File.WriteAllBytes(folder["w.h5"], bytes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refused("a header describes", () => KerasExporter.Export(folder["w.h5"], folder["m.onnx"], ModelTask.Nus));
        Assert.IsLessThan(8 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void AnotherKerasNetworkParsesAndIsRefused()
    {
        using var folder = new Folder();
        folder.Refuses(
            "export --weights ~keras/not-fidnet.hdf5 --task nus --outfile @m.onnx",
            "is not a FID-Net for nus: its first layer is 3 × 3"
        );
    }

    private static float[] Run(string model, float[] windows, int batch)
    {
        _ = NativeRuntime.Environment;
        using var session = new InferenceSession(model);
        using var input = OrtValue.CreateTensorValueFromMemory(windows, [batch, windows.Length / batch / 4, 4]);
        using var options = new RunOptions();
        using var output = session.Run(options, ["window"], [input], ["mended"]);
        return output[0].GetTensorDataAsSpan<float>().ToArray();
    }
}
