using System.Globalization;

namespace FidNet.Tests;

/// <summary>Each layout of a raw folder, written from formulas.</summary>
[TestClass]
public sealed class RawLayoutTests
{
    private const string Process = "process --infile @in --outfile @out.ft3";
    private const string Reconstruct = "reconstruct --infile @in --outfile @out.fid --spectrum @out.ft3 --no-plot";

    [TestMethod]
    [DataRow(4, 5, 0)]
    [DataRow(6, 5, 0)]
    [DataRow(5, 6, 1)]
    [DataRow(6, 6, 1)]
    public void Bruker3DInEitherOrderAndAnyModes(int secondMode, int thirdMode, int order)
    {
        using var folder = new Folder();
        new BrukerCubeWriter(secondMode, thirdMode, order).Write(folder["in"]);
        // Three broad peaks cannot rule out a first-order phase.
        Assert.DoesNotContain("warning", folder.Run(Process + " --direct-p1 0").Error);
        CubeSignal.AssertHeldBy(folder.Read("out.ft3"));
    }

    [TestMethod]
    [DataRow(6, 5, 0, false)]
    [DataRow(5, 6, 1, false)]
    [DataRow(6, 4, 0, true)]
    public void Bruker3DNus(int secondMode, int thirdMode, int order, bool isHmsIst)
    {
        using var folder = new Folder();
        new BrukerCubeWriter(secondMode, thirdMode, order) { IsNus = true, IsHmsIst = isHmsIst }.Write(folder["in"]);
        var told = folder.Run(Reconstruct + " --region 2,9" + (isHmsIst ? " --max-points 12,10" : "")).Error;
        Assert.AreEqual(order == 1, told.Contains("no real file has proved", StringComparison.Ordinal));
        CubeSignal.AssertHeldBy(folder.Read("out.ft3"));
    }

    [TestMethod]
    [DataRow(0, false)]
    [DataRow(1, false)]
    [DataRow(1, true)]
    public void BrukerSeriesSharesOnePhaseAndScale(int order, bool isNus)
    {
        using var folder = new Folder();
        new BrukerCubeWriter(SecondMode: 6, BrukerCubeWriter.Series, order) { IsNus = isNus }.Write(folder["in"]);
        folder.Run(isNus ? Reconstruct : Process);
        CubeSignal.AssertDecaysIn(folder.Read("out.ft3"), isNus ? 0.03 : 1e-3);
        AssertDelays(folder[isNus ? "out.fid.delays" : "out.ft3.delays"]);
    }

    [TestMethod]
    [DataRow(false, 24 * 15, "first 7 of 10")]
    [DataRow(true, (4 * 40) + 2, "Only 40 of the schedule's 45")]
    public void Stopped3DIsUsedWithAWarning(bool isNus, int rows, string words)
    {
        using var folder = new Folder();
        new BrukerCubeWriter(SecondMode: 6, ThirdMode: 5, Order: 0) { IsNus = isNus, Rows = rows }.Write(folder["in"]);
        Assert.Contains(words, folder.Run((isNus ? Reconstruct : Process) + " --region 2,9").Error);
        CubeSignal.AssertHeldBy(folder.Read("out.ft3"));
    }

    [TestMethod]
    [DataRow("phase", "", false)]
    [DataRow("phase", "old", true)]
    [DataRow("phase", "new", true)]
    [DataRow("phase2,phase", "", true)]
    [DataRow("phase,phase2", "", true)]
    [DataRow("phase2,phase", "old", true)]
    [DataRow("phase,phase2", "new", true)]
    public void Varian2DAnd3D(string array, string sampling, bool floats)
    {
        using var folder = new Folder();
        new VarianWriter(array, sampling) { Floats = floats }.Write(folder["in"]);
        folder.Run((sampling.Length > 0 ? Reconstruct : Process) + " --region 2,9");
        CubeSignal.AssertHeldBy(folder.Read("out.ft3"));
    }

    [TestMethod]
    [DataRow("relaxT,phase", "")]
    [DataRow("phase,relaxT", "")]
    [DataRow("phase,relaxT", "new")]
    public void VarianSeries(string array, string sampling)
    {
        using var folder = new Folder();
        var isNus = sampling.Length > 0;
        new VarianWriter(array, sampling).Write(folder["in"]);
        folder.Run(isNus ? Reconstruct : Process);
        CubeSignal.AssertDecaysIn(folder.Read("out.ft3"), isNus ? 0.03 : 1e-3);
        AssertDelays(folder[isNus ? "out.fid.delays" : "out.ft3.delays"]);
    }

    [TestMethod]
    public void HncaFolderGoesOnToDecoupling()
    {
        using var folder = new Folder();
        new BrukerCubeWriter(SecondMode: 6, ThirdMode: 5, Order: 0) { IsNus = true }.Write(folder["in"]);
        folder.Run(Reconstruct + " --region 8,8.8");
        folder.Run("hnca --infile @out.fid --outfile @singlets.ft2 --no-plot --stride 4");
        folder.Run("process --infile @singlets.ft2 --outfile @singlets.ft3");
        var peak = Reading.Tallest(folder.Read("singlets.ft3"));
        Assert.IsNotNull(Reading.Near([peak], CubeSignal.Peaks[0].Ppm, 0.04, 1, 0.4));
        Assert.IsPositive(peak.Height);
    }

    [TestMethod]
    public void FullySampledFoldersArePlottedDescribedAndEvaluated()
    {
        using var folder = new Folder();
        new VarianWriter("phase2,phase").Write(folder["in"]);
        folder.Run("plot --infile @in --outfile @out.svg");
        var drawing = File.ReadAllText(folder["out.svg"]);
        Assert.IsTrue(
            ((string[])["1H", "15N", "13C"]).All(label => drawing.Contains($"{label} (ppm)", StringComparison.Ordinal))
        );
        Assert.MatchesRegex(@"15N +indirectly +time +12 complex +1500 ", folder.Run("info --infile @in").Out);
        folder.Run(
            "evaluate --infile @in --outfile @scores.csv --region 8,8.8 --density 40 --schedules 1 --model "
                + "nus3d,zero --no-plot"
        );
        Assert.HasCount(3, File.ReadAllLines(folder["scores.csv"]));
    }

    [TestMethod]
    public void EmptyProcparIsNotCalledOneDimensional()
    {
        using var folder = new Folder();
        File.WriteAllText(Path.Combine(new VarianWriter("phase").Write(folder["in"]), "procpar"), "");
        folder.Refuses(Process, "has no sw");
    }

    [TestMethod]
    public void FiveDimensionsAndASeriesOf3DsAreRefusedByName()
    {
        using var folder = new Folder();
        new BrukerCubeWriter(SecondMode: 6, ThirdMode: 5, Order: 0).Write(folder["in"]);
        File.WriteAllText(
            folder["in/acqus"],
            File.ReadAllText(folder["in/acqus"]).Replace("PARMODE= 2", "PARMODE= 4", StringComparison.Ordinal)
        );
        folder.Refuses(Process, "5D and above are not supported");
        new VarianWriter("relaxT,phase2,phase").Write(folder["varian"]);
        folder.Refuses("process --infile @varian --outfile @out.ft3", "only a series of 1Ds or 2Ds");
    }

    private static void AssertDelays(string path) =>
        Expect.Close(
            [.. CubeSignal.Delays.Select(delay => (float)delay)],
            [.. File.ReadAllLines(path).Select(line => float.Parse(line, CultureInfo.InvariantCulture))],
            Expect.Rounding
        );
}
