using FidNet.Export;
using FidNet.Export.Keras;
using FidNet.Models;

namespace FidNet.Tests;

[TestClass]
public sealed class AromaticTests
{
    private const string Command = "aromatic --infile @in.ft1 --model @model.h5 --outfile @out.ft2 --no-plot";
    private const double ProtonPpm = 7.25;
    private const double CarbonPpm = 131.3;

    [TestMethod]
    public void OutputsEqualThoseOfTheAuthorsCode()
    {
        using var folder = new Folder();
        folder.Run("export --weights ~keras/aromatic/tiny.h5 --task aromatic --outfile @model.onnx");
        folder.Run("aromatic --infile ~keras/aromatic/in.ft1 --model @model.onnx --outfile @out --no-usegpu");
        foreach (var (theirs, ours) in new[] { ("", "out"), ("_esd", "esd_aromatic"), ("_inp", "inp_aromatic") })
        {
            var expected = NmrPipe.Read(Shared.Data($"keras/aromatic/expected{theirs}.ft2"));
            Close(expected.Values.Span, folder.Read($"{ours}.ft2").Values.Span, 1e-4);
        }
    }

    [TestMethod]
    public void PeakLiesAtItsShifts()
    {
        using var folder = Prepared(Planes());
        folder.Run($"{Command} --offset13c 0.5 --UseGPU --report @report.json");
        var before = folder.Read("inp_aromatic.ft2");
        var top = Reading.Tallest(before);
        Assert.AreEqual(ProtonPpm, top.Ppm[0], Reading.Step(before.Axes[0]) / 4);
        Assert.AreEqual(CarbonPpm, top.Ppm[1], Reading.Step(before.Axes[1]) / 4);
        Assert.AreEqual(before.Axes[1].Ppm(0), folder.Read("out.ft2").Axes[1].Ppm(0));
        Assert.Contains("13C: SP -off 0.5 -end 0.98 -pow 2, on 96 points", File.ReadAllText(folder["report.json"]));
    }

    [TestMethod]
    public void UntrainedNetworkHasThePublishedSize()
    {
        // The published network has about 32 million parameters.
        var model = KerasExporter.Untrained(ModelTask.Aromatic);
        Assert.AreEqual(32.4e6, model.Length / (double)sizeof(float), 0.5e6);

        using var decoupler = new AromaticDecoupler(new ModelOptions { Bytes = model, Device = Device.Cpu });
        Assert.AreEqual(ModelTask.Aromatic, decoupler.Model.Task);
    }

    [TestMethod]
    public void ShortFidsAreWarnedOf()
    {
        using var folder = Prepared(Planes(carbons: 64));
        Assert.Contains("trained for 96 to 200. [outside-training]", folder.Run(Command).Error);
    }

    [TestMethod]
    [DataRow(256, 100, 2, 200, "real 1H spectrum of 512 points")]
    [DataRow(512, 100, 3, 200, "by 2 planes")]
    [DataRow(512, 201, 2, 200, "takes 16 to 200")]
    [DataRow(512, 100, 2, 512, "takes 16 to 256")]
    public void OtherShapesAreRefused(int protons, int carbons, int planes, int measured, string words)
    {
        using var folder = Prepared(Planes(protons, carbons, planes, measured));
        folder.Refuses(Command, words);
    }

    [TestMethod]
    public void WrongCallsAreRefused()
    {
        using var folder = Prepared(Planes());
        KerasWriter.Write(folder["other.h5"], KerasWriter.Weights(ModelTask.Nus));
        KerasWriter.Write(folder["short.h5"], new AromaticWeights(KerasWriter.Aromatic(filters: 1).Layers[..^1]));
        var whole = File.ReadAllBytes(folder["model.h5"]);
        File.WriteAllBytes(folder["cut.h5"], whole[..(whole.Length / 2)]);
        NmrPipe.Write(folder["zeros.ft1"], new NmrData(Planes().Axes, new float[Planes().Values.Length]));

        folder.Refuses("aromatic --infile @in.ft1 --outfile @out.ft2", "No aromatic network is bundled");
        folder.Refuses(Command.Replace("@model.h5", "nus", StringComparison.Ordinal), "not aromatic");
        folder.Refuses(Command.Replace("model.h5", "other.h5", StringComparison.Ordinal), "7 × 10 convolution");
        folder.Refuses(
            Command.Replace("model.h5", "short.h5", StringComparison.Ordinal),
            "array 561 of layer 1 is missing"
        );
        folder.Refuses(Command.Replace("model.h5", "cut.h5", StringComparison.Ordinal), "Download it again");
        folder.Refuses(Command.Replace("in.ft1", "zeros.ft1", StringComparison.Ordinal), "all zeros");
        folder.Refuses($"{Command} --offset1h 40", "from 0 to 0.5");
        folder.Refuses($"{Command} --GPUIDX 1 --device cpu", "Give --device alone");
        folder.Refuses("export --weights @model.h5 --task hnca --outfile @model.onnx", "8 × 4 convolution");
    }

    /// <summary>A whole run takes a software adapter minutes.</summary>
    [TestMethod]
    [TestCategory("WebGpu")]
    [DoNotParallelize]
    public void GraphRunsOnWebGpu()
    {
        Shared.NeedAdapter();
        using var folder = new Folder();
        KerasExporter.Export(Shared.Data("keras/aromatic/tiny.h5"), folder["model.onnx"], ModelTask.Aromatic);
        float[] Run(DeviceKind kind)
        {
            var options = new ModelOptions
            {
                Model = folder["model.onnx"],
                Device = new Device(kind),
                ProvingDevice = true,
            };
            using var model = ModelLoader.Load(options, ModelTask.Aromatic);
            using var worker = model.CreateWorker(new(SamplingSchedule.Full([16]), [0], Seconds: 0.01), batch: 1);
            var random = new Random(1);
            Array.ConvertAll(worker.Windows, _ => random.NextSingle()).CopyTo(worker.Windows, 0);
            worker.Run();
            return worker.Windows;
        }

        Close(Run(DeviceKind.Cpu), Run(DeviceKind.WebGpu), 1e-4);
    }

    private static Folder Prepared(NmrData planes)
    {
        var folder = new Folder();
        NmrPipe.Write(folder["in.ft1"], planes);
        KerasWriter.Write(folder["model.h5"], KerasWriter.Aromatic(filters: 1));
        return folder;
    }

    /// <summary>One peak.</summary>
    private static NmrData Planes(int protons = 512, int carbons = 100, int planes = 2, int measured = 200)
    {
        var proton = new NmrAxis("1H", AxisDomain.Frequency, protons, 2800, 700, 7);
        var carbon = new NmrAxis("13C", AxisDomain.Time, carbons, 4400, 176, 125);
        float Value(int i)
        {
            var (row, point) = Math.DivRem(i % (2 * carbons * protons), protons);
            var halfTurns = 2 * (CarbonPpm - 125) * 176 * (row / 2) / 4400;
            var line = Math.Exp(-Math.Pow((proton.Ppm(point) - ProtonPpm) / 0.02, 2));
            return (float)(line * (row % 2 == 0 ? double.CosPi(halfTurns) : double.SinPi(halfTurns)));
        }

        return new NmrData(
            [
                proton with
                {
                    History = proton.History with { ValidPoints = measured },
                },
                carbon,
                NmrAxis.Series(planes, position: 2),
            ],
            [.. Enumerable.Range(0, planes * 2 * carbons * protons).Select(Value)]
        );
    }
}
