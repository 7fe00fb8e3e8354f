using FidNet.Lab.Baselines;
using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;

namespace FidNet.Tests;

[TestClass]
public sealed class QuantitativeTests
{
    [TestMethod]
    public void WeakPeaksBesideAStrongOneKeepTheirHeight()
    {
        var truth = Fault.Process("weak-beside-strong/twin.ft1").Spectrum;
        var ours = Fault
            .Reconstruct(
                "weak-beside-strong/in.ft1 --sampling-schedule ~faults/weak-beside-strong/nuslist --max-points "
                    + "256 --quantitative"
            )
            .Spectrum;
        var peaks = Reading.Peaks(truth, share: 0.0007);
        foreach (var share in (double[])[0.003, 0.001])
        {
            var peak = peaks
                .Where(peak => Math.Abs(peak.Ppm[1] - peaks[0].Ppm[1]) > 3)
                .MinBy(peak => Math.Abs((peak.Height / peaks[0].Height) - (1.07 * share)))!;
            Expect.AtLeast(0.8, Reading.At(ours, peak.Ppm) / peak.Height);
        }
    }

    [TestMethod]
    public void SpectrumOfWeakPeaksBesideAStrongOneIsNoWorseThanTheReleases()
    {
        var full = NmrPipe.Read(Shared.Data("faults/weak-beside-strong/twin.ft1"));
        var thinning = new Thinning(full);
        var schedule = SamplingSchedule.Read(Shared.Data("faults/weak-beside-strong/nuslist"), gridSize: 256);
        double Rmsd(string model)
        {
            using var method = Baseline.Open(new ModelOptions { Model = model });
            return thinning.Run(method, Thinning.Thin(full, schedule), schedule).Score.Rmsd;
        }

        Expect.AtLeast(Rmsd("nus"), Rmsd(Repository.PathOf("tests/FidNet.Tests/Compatibility/55c4e71/nus.onnx")));
    }

    /// <summary>
    /// Noise alone makes the same error with and without the peaks, so their difference shows what is kept.
    /// </summary>
    [TestMethod]
    [DataRow(ModelTask.Nus, 25)]
    [DataRow(ModelTask.Nus3D, 20)]
    public void PeaksNearTheNoiseAreLinearWhereTheDefaultShrinksThem(ModelTask task, double percent)
    {
        var simulator = new SpectrumSimulator(task)
        {
            Points = task == ModelTask.Nus ? [128] : [20, 18],
            Lines = 40,
            Peaks = 20,
            SignalToNoise = 5,
        };
        var (measured, truth, _) = simulator.Draw(1);
        var noise = new NmrData(
            measured.Axes,
            [.. measured.Values.ToArray().Zip(truth.Values.ToArray(), (sum, signal) => sum - signal)]
        );
        var schedule = Schedules.Make(
            ScheduleKind.Poisson,
            simulator.Points,
            Schedules.Count(simulator.Points, percent),
            seed: 1
        );
        PhaseHint[] phases = [.. simulator.Points.Select(_ => new PhaseHint(0, 0, false))];
        var peaks = Reading.Peaks(new Finisher { Phases = phases }.Finish(truth), share: 0.3);
        double Kept(bool quantitative)
        {
            var options = new ProcessingOptions { Phases = phases, Quantitative = quantitative };
            double Height(NmrData data)
            {
                var spectrum = Small.Model.Reconstruct(Thinning.Thin(data, schedule), schedule, options).Finish();
                return peaks.Sum(peak => Reading.At(spectrum, peak.Ppm));
            }
            return (Height(measured) - Height(noise)) / peaks.Sum(peak => peak.Height);
        }

        var kept = Kept(quantitative: true);
        Expect.AtLeast(0.84, kept);
        Expect.AtLeast(kept, 1.1);
        Expect.AtLeast(Kept(quantitative: false), kept - 0.1);
    }

    [TestMethod]
    public void OtherModelsRefuseAndTheDefaultSaysWhatItDid()
    {
        using var folder = Folder.WithNus();
        folder.Refuses($"{Small.Reconstruct} --quantitative --model ist", "ist cannot give quantitative heights");
        Assert.Contains(
            "measured points are not kept",
            folder.Run($"{Small.Reconstruct} --quantitative --no-plot").Error
        );
    }
}
