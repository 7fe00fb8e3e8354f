using FidNet.Lab.Synthetic;

namespace FidNet.Tests;

/// <summary>What a file says of its values and axes is obeyed, and printed.</summary>
[TestClass]
public sealed class StatementTests
{
    [TestMethod]
    public void FilterDelayInAPipeHeaderIsRemovedAndCleared()
    {
        const string Flags = "--solvent --region 6,10.5";
        var (ours, told) = Fault.Process($"pipe-digital-filter/in.fid {Flags}");
        Expect.AtLeast(0.999, Reading.Similarity(Fault.Process($"pipe-digital-filter/twin {Flags}").Spectrum, ours));
        Assert.Contains("delay of 67.98 points removed", told);
        CollectionAssert.AreEqual(new byte[8], Small.Bytes(ours)[(4 * 40)..(4 * 42)]);
    }

    [TestMethod]
    public void DirectDecouplersRemoveAPipeHeadersDelayToo()
    {
        using var folder = new Folder();
        new BrukerWriter
        {
            Couplings = (0, 55),
            Points = 256,
            Grid = 8,
            Upright = true,
        }.Write(folder["1"]);
        using (var experiment = Experiment.Open(folder["1"]))
        {
            NmrPipe.Write(folder["in.fid"], experiment.Read());
        }

        Assert.AreEqual(20.4f, BitConverter.ToSingle(File.ReadAllBytes(folder["in.fid"]), 4 * 40));
        const string Flags = "--no-plot --p0 -40 --p1 0 --stride 4";
        folder.Run($"con_decouple --infile @1 --outfile @twin.ft1 {Flags}");
        folder.Run($"con_decouple --infile @in.fid --outfile @out.ft1 {Flags}");
        Expect.Close(folder.Read("twin.ft1"), folder.Read("out.ft1"), Expect.Amplified);
    }

    [TestMethod]
    public void ReverseIsObeyedAndNegOverridesIt()
    {
        var twin = Fault.Process("reversed-axis/twin").Spectrum;
        var (ours, told) = Fault.Process("reversed-axis/in");
        Expect.AtLeast(0.999, Reading.Similarity(twin, ours));
        Assert.Contains("REVERSE", told);
        Expect.AtLeast(
            0.999,
            Reading.Similarity(
                Fault.Process("reversed-axis/twin --neg").Spectrum,
                Fault.Process("reversed-axis/in --no-neg").Spectrum
            )
        );
    }

    [TestMethod]
    public void AltAndNegPutTheMethionineInItsPlace()
    {
        var methionine = Array.Find(
            Reading.Peaks(Fault.Process("../raw/hdac8_methyl.fid --alt --neg").Spectrum, share: 0.2),
            peak => Math.Abs(peak.Ppm[0] - 2.07) < 0.02
        )!;
        Assert.AreEqual(16.9, methionine.Ppm[1], 0.1);
        Assert.IsPositive(methionine.Height);
    }

    [TestMethod]
    public void ShiftsAreReferencedAsInTopSpinOrByFlag()
    {
        var (ours, told) = Fault.Process("referencing-ignored/in");
        Assert.AreEqual(135, ours.Axes[1].Ppm(0), 0.005);
        Assert.Contains("referenced by SF", told);
        var set = Fault.Process("referencing-ignored/in --carrier 15N=120").Spectrum.Axes[1];
        Assert.AreEqual(120, set.Ppm(set.Points / 2), 1e-3);
    }

    [TestMethod]
    [DataRow("scale-exponent/in", "scale-exponent/twin")]
    [DataRow("zero-filled-fid/in.ft1 --zf 0 --p0 0 --p1 0", "zero-filled-fid/twin.ft1 --p0 0 --p1 0")]
    public void HeightsAreTheTwins(string input, string twin) =>
        Expect.Close(Fault.Process(twin).Spectrum, Fault.Process(input).Spectrum, Expect.Amplified);

    [TestMethod]
    public void MagnitudeIsTakenWhenTheFileOrAFlagAsks()
    {
        var (ours, told) = Fault.Process("hmbc-needs-magnitude/in");
        var parts = Enumerable
            .Range(0, 2)
            .Select(quarter =>
                Fault
                    .Process(
                        $"hmbc-needs-magnitude/in --no-magnitude --direct-p0 {90 * quarter} --direct-p1 0 --p0 0 --p1 0"
                    )
                    .Spectrum.Values.ToArray()
            )
            .ToArray();
        Expect.Close([.. parts[0].Zip(parts[1], float.Hypot)], ours.Values.Span, share: 0.02);
        Assert.Contains("PH_mod", told);
        Assert.IsGreaterThanOrEqualTo(
            0,
            Fault.Process("scale-exponent/in --magnitude").Spectrum.Values.ToArray().Min()
        );
    }

    [TestMethod]
    public void MagnitudeModePipeDataGiveOnePeak()
    {
        var spectrum = Fault.Process("magnitude-pipe-process/in.fid").Spectrum;
        Assert.IsNotNull(
            Reading.Near(
                [Assert.ContainsSingle(Reading.Peaks(spectrum, share: 0.35))],
                [3.533, 5.533],
                [.. spectrum.Axes.Select(Reading.Step)]
            )
        );
    }

    [TestMethod]
    public void StreamCountsAllItsVectors()
    {
        var cube = new SpectrumSimulator(ModelTask.Nus3D) { Points = [3, 2], Lines = 5 }
            .Draw(1)
            .Measured;
        // With a real X, NMRPipe's own files count a complex pair of rows once.
        Assert.AreEqual(3 * 4, BitConverter.ToSingle(Small.Bytes(cube), 4 * 443));
    }
}
