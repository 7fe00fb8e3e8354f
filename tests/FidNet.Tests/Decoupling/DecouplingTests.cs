using System.Numerics.Tensors;
using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;
using FidNet.Processing;

namespace FidNet.Tests;

[TestClass]
public sealed class DecouplingTests
{
    public TestContext TestContext { get; set; } = null!;

    /// <summary>
    /// Every peak's signal-to-noise is about 10 or more: the typical one's is 50, and amplitudes go down to a fifth.
    /// </summary>
    [TestMethod]
    [DataRow(ModelTask.Hnca)]
    [DataRow(ModelTask.Con)]
    [DataRow(ModelTask.CtCp)]
    [DataRow(ModelTask.Ca)]
    public void KnownPeaksComeBackAsSinglets(ModelTask task)
    {
        using var decoupler = new Decoupler(task);
        var score = SpectrumScore.Average([
            .. Enumerable
                .Range(100, 3)
                .Select(seed => KnownPeaks.Score(decoupler, new SpectrumSimulator(task) { SignalToNoise = 50 }, seed)),
        ]);
        TestContext.WriteLine(score.ToString());

        Assert.IsGreaterThanOrEqualTo(0.98, score.HeightR2);
        Assert.IsLessThan(1, score.PositionError);
        Assert.IsGreaterThanOrEqualTo(0.98, score.Found);
        Assert.IsLessThan(0.02, score.False);
        Assert.AreEqual(1, score.Slope, 0.05);
    }

    [TestMethod]
    [DataRow(ModelTask.Hnca)]
    [DataRow(ModelTask.Con)]
    [DataRow(ModelTask.CtCp)]
    [DataRow(ModelTask.Ca)]
    public void NoiseDoesNotBecomePeaks(ModelTask task)
    {
        using var decoupler = new Decoupler(task);
        Assert.IsLessThan(
            1,
            Enumerable.Range(200, task == ModelTask.Ca ? 4 : 1).Max(seed => KnownPeaks.NoiseGain(decoupler, seed))
        );
    }

    [TestMethod]
    public void GlycinesComeThroughAndIndirectPhaseIsFound()
    {
        using var decoupler = new Decoupler(ModelTask.Hnca);
        var (coupled, singlets, _) = new SpectrumSimulator(ModelTask.Hnca)
        {
            Lines = 48,
            Peaks = 10,
            Phase = new Phase(-20, 180, true),
            SignalToNoise = 300,
        }.Draw(5);
        foreach (var input in new[] { coupled, singlets })
        {
            var result = decoupler.Decouple(input);
            Assert.AreEqual(-20, result.Phases[0].P0, 5);
            Assert.IsLessThan(
                0.15f,
                TensorPrimitives.Distance(result.Data.Values.Span, singlets.Values.Span)
                    / TensorPrimitives.Norm(singlets.Values.Span)
            );
        }
    }

    [TestMethod]
    public void AnyAxisOrderAndScaleGivesTheSameCube()
    {
        using var decoupler = new Decoupler(ModelTask.Hnca);
        var cube = new SpectrumSimulator(ModelTask.Hnca)
        {
            Points = [48],
            SweepWidth = 1000,
            Lines = 9,
            Planes = 3,
            Peaks = 4,
        }
            .Draw(1)
            .Measured;
        var expected = decoupler.Decouple(cube).Data;
        foreach (var order in new int[][] { [0, 2, 1], [2, 0, 1], [1, 2, 0] })
        {
            Close(
                Small.Permute(expected, order),
                decoupler.Decouple(Small.Parse(Small.Bytes(Small.Permute(cube, order)))).Data,
                0
            );
        }

        Close(
            Small.Map(expected, (value, _) => value * 1e12f),
            decoupler.Decouple(Small.Map(cube, (value, _) => value * 1e12f)).Data,
            Amplified
        );
    }

    [TestMethod]
    public void DirectAxisTakesTransposedDataSpansAndLongFids()
    {
        using var decoupler = new Decoupler(ModelTask.Con);
        var (plane, truth, _) = new SpectrumSimulator(ModelTask.Con)
        {
            Points = [2048],
            SweepWidth = 8000,
            Lines = 8,
            Peaks = 5,
        }.Draw(1);
        var result = decoupler.Decouple(plane);
        var singlets = new float[plane.Values.Length];
        decoupler.Decouple(Small.Interleaved(plane), points: 2048, sweepWidth: 8000, singlets);

        Assert.IsEmpty(result.Warnings);
        Assert.IsGreaterThan(0.98f, TensorPrimitives.CosineSimilarity(truth.Values.Span, result.Data.Values.Span));
        Close(Small.Interleaved(result.Data), singlets, 0);
        Close(Small.Permute(result.Data, 1, 0), decoupler.Decouple(Small.Permute(plane, 1, 0)).Data, 0);
    }

    [TestMethod]
    public void RunThatStoppedEarlyIsDecoupledAsFarAsItWent()
    {
        using var decoupler = new Decoupler(ModelTask.Hnca);
        var plane = new SpectrumSimulator(ModelTask.Hnca) { Lines = 8, Peaks = 4 }
            .Draw(1)
            .Measured;
        var result = decoupler.Decouple(Small.Map(plane, (value, i) => i / 16 < 200 ? value : 0));
        Close(decoupler.Decouple(AxisMap.Cut(plane, axis: 1, first: 0, plane.Axes[1].AsFid(200))).Data, result.Data, 0);
        Warned("first 200 of 256 points", result.Warnings);
    }

    [TestMethod]
    public void DoubtfulInputsAreWarnedOf()
    {
        using var decoupler = new Decoupler(ModelTask.Con);
        var usual = new SpectrumSimulator(ModelTask.Con) { Lines = 24, Peaks = 8 };
        Warned(
            "acquisition time of 0.512 s is outside",
            decoupler.Decouple((usual with { SweepWidth = 1000 }).Draw(1).Measured).Warnings
        );
        Warned(
            "does not look phased",
            decoupler.Decouple((usual with { Phase = new Phase(80, 0) }).Draw(1).Measured).Warnings
        );
        Warned(
            "digital filter",
            decoupler.Decouple(Small.Map(usual.Draw(1).Measured, (value, i) => i % 512 < 68 ? 0 : value)).Warnings
        );
        Warned(
            "taken to be transformed",
            decoupler.Decouple(Small.Parse(Small.Patched(usual.Draw(1).Measured, (222, 0)))).Warnings
        );
    }

    [TestMethod]
    public void WrongDomainNamesTheMissingStep()
    {
        using Decoupler hnca = new(ModelTask.Hnca);
        using Decoupler con = new(ModelTask.Con);
        static NmrData Draw(ModelTask task, int planes = 1) =>
            new SpectrumSimulator(task)
            {
                Points = task == ModelTask.Nus3D ? [4, 4] : [16],
                Lines = 4,
                Planes = planes,
            }
                .Draw(1)
                .Measured;
        var cube = Draw(ModelTask.Hnca, 2);
        Refused("Transform and phase it first", () => hnca.Decouple(Draw(ModelTask.Con)));
        Refused("Transform and phase the 15N axis first", () => hnca.Decouple(Draw(ModelTask.Nus3D)));
        Refused("Leave out the FT of the 13C axis", () => hnca.Decouple(new Finisher().Finish(cube)));
        Refused("Transform the 15N axis", () =>
            hnca.Decouple(
                new NmrData(
                    [cube.Axes[0], cube.Axes[1] with { Label = "CA" }, cube.Axes[2] with { Label = "N" }],
                    cube.Values.ToArray()
                )
            )
        );
        Refused("is not a complex FID", () => con.Decouple(Draw(ModelTask.Hnca)));
        Refused("indirect axis (15N) is still in the time domain", () =>
            con.Decouple(Small.Parse(Small.Patched(Draw(ModelTask.Con), (222, 0), (55, 0))))
        );
        Refused("sweep width of 0 Hz", () => con.Decouple(Small.Parse(Small.Patched(Draw(ModelTask.Con), (100, 0)))));
        Refused("is a model for con, not hnca", () =>
            new Decoupler(ModelTask.Hnca, new ModelOptions() { Model = "con" }).Dispose()
        );
    }

    [TestMethod]
    [DataRow(ModelTask.Con, "con", 0.985f)]
    [DataRow(ModelTask.Ca, "ca", 0.96f)]
    [DataRow(ModelTask.CtCp, "ctcp", 0.88f)]
    public void RealSpectraAgreeWithThePublishedNetworks(ModelTask task, string name, float cosine)
    {
        using var decoupler = new Decoupler(task);
        var result = decoupler.Decouple(NmrPipe.Read(Shared.Data($"decoupling/{name}.ft1")));
        var published = NmrPipe.Read(Shared.Data($"decoupling/{name}.published.ft1"));
        var finisher = new Finisher { DirectPhase = new PhaseHint(0, 0) };
        var ours = finisher.Finish(AxisMap.Cut(result.Data, axis: 0, first: 0, published.Axes[0]));
        Assert.IsGreaterThanOrEqualTo(
            cosine,
            TensorPrimitives.CosineSimilarity(ours.Values.Span, finisher.Finish(published).Values.Span)
        );
        Assert.IsEmpty(result.Warnings);
    }
}
