using System.Numerics.Tensors;
using FidNet.Lab.Synthetic;
using FidNet.Processing;

namespace FidNet.Tests;

/// <summary>A host's way from an input to a spectrum.</summary>
[TestClass]
public sealed class PipelineTests
{
    // A FID starts with a step, which a fractional shift rounds off. That moves the baseline by about 2% of a peak.
    private const double ShiftedStep = 0.025;

    [TestMethod]
    public void FolderToSpectrumEqualsTheTool()
    {
        using var folder = new Folder();
        new BrukerWriter { Schedule = [0, 7, 2, 13, 1, 22, 4, 31, 10, 17] }.Write(folder["1"]);
        folder.Run("reconstruct --infile @1 --outfile @out.ft1 --no-plot");

        using var experiment = Experiment.Open(folder["1"]);
        var spectrum = Small.Model.Reconstruct(experiment.Prepare(ModelTask.Nus), experiment.ReadSchedule()).Finish();
        Close(folder.Read("out.ft2"), spectrum, 0);
        Assert.StartsWith("13C: SP -off 0.42", spectrum.Steps[^1]);

        using var outputs = new OutputFiles(experiment.Files);
        Refused("never overwritten", () => outputs.Add(folder["1/ser"], spectrum));
    }

    [TestMethod]
    public void OnePlanRunsInMemoryOnDiskAndInShards()
    {
        using var folder = new Folder();
        using var decoupler = new Decoupler(ModelTask.Hnca);
        var plan = decoupler.Plan(
            new SpectrumSimulator(ModelTask.Hnca)
            {
                Points = [48],
                SweepWidth = 1000,
                Lines = 9,
                Planes = 3,
                Peaks = 4,
            }
                .Draw(1)
                .Measured
        );
        var expected = plan.Run().Data;
        using var scratch = new ScratchSpace(folder["."]);
        Close(expected, plan.Run(scratch).Data, 0);

        using var first = new Shard(plan, folder["parts"], index: 1, count: 2);
        using var second = new Shard(plan, folder["parts"], index: 2, count: 2);
        Assert.IsFalse(first.Run());
        Assert.Throws<InvalidOperationException>(() => first.Join());
        Assert.IsTrue(second.Run());
        Assert.IsFalse(first.Run());
        Close(expected, second.Join(scratch).Data, 0);
        second.Delete();
        Assert.DoesNotContain("parts", folder.Names);
    }

    [TestMethod]
    [DataRow("con_decouple", 0.0, 54.0, 40.0)]
    [DataRow("ctcp_decouple", 0.0, 35.0, -100.0)]
    [DataRow("ca_detect", 53.5, 35.0, 40.0)]
    [DataRow("ca_detect", 53.5, 35.0, 220.0)]
    public void DirectDecouplersTakeARawFolder(string command, double antiphase, double inPhase, double receiverPhase)
    {
        using var folder = new Folder();
        var singlets = new BrukerWriter
        {
            Upright = true,
            Points = 512,
            Decay = 0.004,
            ReceiverPhase = receiverPhase,
        };
        singlets.Write(folder["singlets"]);
        (singlets with { Couplings = (antiphase, inPhase) }).Write(folder["coupled"]);
        folder.Run($"{command} --infile @coupled --outfile @out.ft1 --no-plot");
        folder.Run("process --infile @out.ft1 --p0 0 --p1 0 --outfile @ours.ft2");
        folder.Run("process --infile @singlets --outfile @true.ft2");
        Assert.IsGreaterThan(
            0.95f,
            TensorPrimitives.CosineSimilarity(folder.Read("true.ft2").Values.Span, folder.Read("ours.ft2").Values.Span)
        );
    }

    [TestMethod]
    public void PhaseAppliedToFidsEqualsPhaseAppliedToTheirSpectrum()
    {
        var needed = new Phase(-40, -90);
        var fids = new SpectrumSimulator(ModelTask.Con) { Lines = 8, Peaks = 5 }
            .Draw(1)
            .Truth;
        var expected = new Finisher
        {
            DirectPhase = PhaseHint.Of(needed),
            Window = new SineBell(0.5, 1, 2),
            FirstPoint = 1,
        };
        var plain = expected with { DirectPhase = new PhaseHint(0, 0) };
        Close(expected.Finish(fids), plain.Finish(FidFilters.ApplyPhase(fids, needed)), ShiftedStep);
    }

    [TestMethod]
    public void RawDataNeedNoStepFirst()
    {
        using var folder = new Folder();
        new BrukerWriter().Write(folder["1"]);
        const string Evaluate =
            "evaluate --model zero --density 25 --schedules 1 --no-plot --outfile @out.csv --infile ";
        string Rmsd(string input) =>
            folder.Run(Evaluate + input).Out.Split('\n')[1].Split(' ', StringSplitOptions.RemoveEmptyEntries)[3];
        folder.Run("process --infile @1 --keep indirect --outfile @in.ft1");
        Assert.AreEqual(Rmsd("@in.ft1"), Rmsd("@1"));
    }
}
