using static FidNet.Messages.Sentence;

namespace FidNet.Tests;

/// <summary>Inputs that would give a wrong answer with no warning, if they were read in the obvious way.</summary>
[TestClass]
public sealed class SilentFaultTests
{
    [TestMethod]
    [DataRow("out.ft2")]
    [DataRow("out.ucsf")]
    [DataRow("in/pdata/700")]
    public void SavedReconstructionIsNotTakenForAMeasurement(string saved)
    {
        using var folder = new Folder();
        new BrukerWriter { Upright = true, Grid = 16 }.Write(folder["in"]);
        var file = saved.Contains('.', StringComparison.Ordinal) ? saved : "out.ft2";
        var list = $"process --infile @{saved} --outfile @again.ft2 --peaks @peaks.csv";
        folder.Run($"process --infile @in --outfile @{file} --procno 700");
        Assert.DoesNotContain("[peaks-unbounded]", folder.Run(list).Error);
        folder.Run($"reconstruct --infile @in --extend 2 --outfile @fids --spectrum @{file} --procno 700 --no-plot");
        Assert.Contains("[peaks-unbounded]", folder.Run(list).Error);
        Assert.Contains(
            " 0 sure",
            folder.Run("process --infile @again.ft2 --outfile @third.ft2 --peaks @peaks.csv").Error
        );
    }

    [TestMethod]
    public void PlanesThatEachSayTheyAreA2DAreASeries()
    {
        using var folder = new Folder();
        const string Flags = "--p0 0 --p1 0 --no-alt";
        folder.Run($"process --infile {Shared.Data("series/asyn_r2")}/plane%03d.ft1 --outfile @all {Flags}");
        folder.Run($"process --infile ~series/asyn_r2/plane011.ft1 --outfile @last {Flags}");
        var last = folder.Read("last").Values;
        Assert.AreEqual(11, folder.Read("all").Axes[2].Points);
        Close(last.Span, folder.Read("all").Values.Span[^last.Length..], Rounding);
    }

    [TestMethod]
    public void WatersRidgeDoesNotChooseTheStrongestPlane()
    {
        using var folder = new Folder();
        var told = folder.Run("process --infile ~bruker/fln5_series --outfile @out --peaks @peaks.csv").Error;
        Assert.Contains("in plane 1, the strongest", told);

        // The last plane, which the ridge would choose, has 38.
        Assert.IsInRange(125, 150, int.Parse(told.Split(" sure")[0].Split(' ')[^1], provider: null));
    }

    [TestMethod]
    public void ReferencingIsFoundWhereverTopSpinLeftIt()
    {
        Fault.AssertTwins("referencing-in-pdata2/in", "referencing-in-pdata2/twin");
        var (spectrum, told) = Fault.Process("referencing-in-pdata2/in");
        Fault.AssertHolds(spectrum, [7.526, 143.8]);
        Assert.Contains("referenced by pdata/2/procs SF", told);

        using var folder = new Folder();
        folder.Copy(Shared.Data("faults/referencing-in-pdata2/twin"), "in");
        Array.ForEach(Directory.GetFiles(folder["in/pdata/1"]), status => File.Move(status, status[..^1]));
        Assert.Contains("referenced by pdata/1/proc2 SF", folder.Run("process --infile @in --outfile @out").Error);
        Fault.AssertHolds(folder.Read("out"), [7.526, 143.8]);
    }

    [TestMethod]
    [DataRow("process")]
    [DataRow("con_decouple --no-plot")]
    public void ExpandedNusDoesNotPassForUniform(string command)
    {
        using var folder = new Folder();
        var refused = folder.Try($"{command} --infile ~faults/con-nus/in.fid --outfile @out --strict");
        Assert.AreEqual(2, refused.Code);
        Assert.Contains("This is NUS", refused.Error);
        Assert.DoesNotContain(
            "This is NUS",
            folder.Run($"{command} --infile ~faults/con-nus/twin.fid --outfile @out").Error
        );
    }

    [TestMethod]
    public void ColumnsNamesOutrankTheirOrder()
    {
        var peak = At("biphenyl_noesy", "noesy-f1-first.csv").Single(each => each.Name == "y");
        Assert.AreEqual(7.508, peak.Ppm[0], 0.001);
        Assert.AreEqual(7.431, peak.Ppm[1], 0.001);
        Assert.AreEqual(1.97e6, Math.Abs(peak.Heights[0]), 0.01e6);
    }

    [TestMethod]
    [DataRow("annotated.csv", "G10")]
    [DataRow("titled.list", "G10N-H")]
    [DataRow("with-hertz.list", "G10N-H")]
    public void ListGivesItsNamedPeaks(string list, string name)
    {
        var peaks = At("ubq_hsqc", list);
        Assert.HasCount(3, peaks);
        Assert.AreEqual((name, 7.8629, 115.0786), (peaks[0].Name, peaks[0].Ppm[0], peaks[0].Ppm[1]));
    }

    private static IReadOnlyList<ListedPeak> At(string source, string list)
    {
        using var experiment = Experiment.Open(Shared.Data($"bruker/{source}"));
        return PeakList.Of(new Finisher().Finish(experiment.Read()), Shared.Data($"faults/peak-lists/{list}")).Peaks;
    }

    [TestMethod]
    public void FaintPeaksOutvoteTallSharpOnes()
    {
        var ours = Fault.Process("faint-peaks-misphased/in").Spectrum;
        var twin = Fault.Process("faint-peaks-misphased/twin").Spectrum;
        var noise = 1.4826 * twin.Values.ToArray().Select(Math.Abs).Order().ElementAt(twin.Values.Length / 2);
        var peaks = Reading.Peaks(twin, share: 8 * noise / Reading.Tallest(twin).Height);
        var aromatic = Array.FindAll(peaks, peak => peak.Ppm[0] > 6.3);
        Assert.IsGreaterThanOrEqualTo(9, aromatic.Length);
        AtLeast(0.8, aromatic.Min(peak => Reading.At(ours, peak.Ppm) / peak.Height));
    }

    [TestMethod]
    public void ListBesideThePeaksIsWarnedOfWithTheShiftThatFitsIt()
    {
        using var folder = new Folder();
        folder.Run("process --infile ~bruker/ubq_hsqc --outfile @spectrum --peaks @own.csv");
        var spectrum = folder.Read("spectrum");
        ListedPeak[] own = [.. PeakList.Of(spectrum).Peaks.Take(70)];
        var rows = own.Select(peak => Invariant($"{peak.Ppm[0] + 0.08},{peak.Ppm[1] - 0.4}"));
        File.WriteAllLines(folder["off.csv"], ["1H,15N", .. rows]);
        var remedy = PeakList.Of(spectrum, folder["off.csv"]).Notices.Single().Remedy;
        double[] shift = [.. remedy.Value!.Split(',').Select(word => double.Parse(word, provider: null))];
        Assert.AreEqual(-0.08, shift[0], 0.002);
        Assert.AreEqual(0.4, shift[1], 0.01);

        var moved = PeakList.With(new() { AtShift = shift }, spectrum, at: folder["off.csv"]);
        Assert.IsEmpty(moved.Notices);
        AtLeast(0.98, moved.Peaks.Zip(own, (ours, right) => ours.Heights[0] / right.Heights[0]).Order().ElementAt(7));
    }

    [TestMethod]
    public void OwnTableOfATransposedNoesyKeepsItsAxes()
    {
        using var folder = new Folder();
        const string Noesy = "process --infile ~bruker/biphenyl_noesy --region 7,8 --outfile @out";
        File.WriteAllText(folder["y.csv"], "name,F2 (ppm),F1 (ppm)\ny,7.50841,7.43108\n");
        foreach (
            var (written, read) in new[]
            {
                (" --transpose", " --transpose"),
                (" --transpose", ""),
                ("", " --transpose"),
            }
        )
        {
            folder.Run($"{Noesy}{written} --at @y.csv --peaks @own.tab");
            folder.Run($"{Noesy}{read} --at @own.tab --peaks @again.csv");
            Assert.StartsWith("y,7.5084,7.4311,", File.ReadAllLines(folder["again.csv"])[1]);
        }
    }

    [TestMethod]
    public void MirroredHsqcIsWarnedOf()
    {
        Assert.Contains("reverse it with --neg", Fault.Process("mirrored-hsqc/in").Told);
        Assert.DoesNotContain("warning", Fault.Process("mirrored-hsqc/in --neg").Told);
        AtLeast(
            0.99,
            Reading.Similarity(
                Fault.Process("mirrored-hsqc/in --neg").Spectrum,
                Fault.Process("mirrored-hsqc/twin").Spectrum
            )
        );
    }

    [TestMethod]
    public void SignalIsNotCountedAsNoiseInACrowdedSpectrum()
    {
        var schedule = SamplingSchedule.Read(Shared.Data("faults/too-crowded/nuslist"), gridSize: 128);
        var result = Small.Model.Reconstruct(NmrPipe.Read(Shared.Data("faults/too-crowded/in.ft1")), schedule);
        Assert.Contains("too-sparse", result.Data.Notices.Select(notice => notice.Code));

        // The true error is about a fifth of all points, measured ones included.
        AtLeast(0.2, result.Quality!.ErrorToSignal);
    }

    [TestMethod]
    public void PureShiftInterferogramIsSkipped()
    {
        using var folder = new Folder();
        var copy = new RawCopy(Shared.Data("bruker/cosy_60"), folder["in"]);
        copy.Set("acqus", "PULPROG", "<UoM_1d_if_tsepsyche_ts4x>");
        Assert.Contains("chunks of one 1D", folder.Try("process --infile @in --outfile @out").Error);
        var outcome = folder.Try("run @in --outdir @results");
        Assert.Contains("chunks of a pure shift 1D", outcome.Out + outcome.Error);
        folder.Run("process --infile @in --outfile @out --mode F1=series");
    }

    [TestMethod]
    public void ProcessedParametersDescribeOurProcessing()
    {
        using var folder = new Folder();
        folder.Copy(Shared.Data("bruker/trosy_15n"), "in");
        new RawCopy(folder["in/pdata/1"], folder["in/pdata/1"]).Set("proc2s", "ME_mod", 2);
        folder.Run("process --infile @in --outfile @out --procno 700 --off 0.25");
        var topSpins = new RawCopy(folder["in/pdata/1"], folder["theirs"]);
        var ours = new RawCopy(folder["in/pdata/700"], folder["ours"]);
        Assert.AreEqual((0, 4), (ours.Number("proc2s", "ME_mod"), ours.Number("proc2s", "SSB")));

        // The direct phase is TopSpin's stored one, and the indirect one is not.
        Assert.AreEqual(
            0,
            Math.IEEERemainder(ours.Number("procs", "PHC0") - topSpins.Number("procs", "PHC0"), 180),
            1e-3
        );
        Assert.AreEqual(-folder.Read("out").Shape[1].History.P0, ours.Number("proc2s", "PHC0"), 1e-3);
        var empty = folder.Read("out").Values.Span[..200].ToArray();
        var noise = Math.Sqrt(empty.Average(value => (double)value * value));
        Assert.AreEqual(
            1,
            Math.ScaleB(ours.Number("procs", "S_DEV"), (int)ours.Number("procs", "NC_proc")) / noise,
            0.3
        );
    }
}
