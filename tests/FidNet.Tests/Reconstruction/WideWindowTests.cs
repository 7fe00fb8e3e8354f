using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;
using FidNet.Models;

namespace FidNet.Tests;

[TestClass]
public sealed class WideWindowTests
{
    [TestMethod]
    [DataRow(ModelTask.Nus, 30)]
    [DataRow(ModelTask.Nus3D, 6)]
    public void StripsWithAnyNoiseGiveBoundedOutput(ModelTask task, int schedules)
    {
        using var model = ModelLoader.Load(new ModelOptions(), task);
        Expect.AtLeast(
            Enumerable
                .Range(0, schedules)
                .Select(seed => StripCheck.LargestOutput(model, seed, strips: 5))
                .Aggregate(Math.Max),
            10
        );
    }

    [TestMethod]
    public void ThreadsAndShardsChangeNothing()
    {
        var schedule = Schedules.Make(ScheduleKind.Poisson, [32], count: 12, seed: 1);
        var data = Thinning.Thin(
            new SpectrumSimulator(ModelTask.Nus) { Points = [32], Lines = 1200 }
                .Draw(1)
                .Measured,
            schedule
        );
        using var one = new NusReconstructor(new ModelOptions { Threads = 1 });
        using var three = new NusReconstructor(new ModelOptions { Threads = 3 });
        using var folder = new Folder();
        var plan = three.Plan(data, schedule);
        using var first = new Shard(plan, folder["parts"], index: 1, count: 2);
        using var second = new Shard(plan, folder["parts"], index: 2, count: 2);

        Assert.IsFalse(first.Run());
        Assert.IsTrue(second.Run());
        var whole = one.Reconstruct(data, schedule);
        var joined = second.Join();
        Expect.Close(whole.Data, joined.Data, share: 0);
        Expect.Close(whole.Spread!, joined.Spread!, share: 0);
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(4)]
    public void StrideStaysValidAndCostsLittle(int stride)
    {
        var simulation = new SpectrumSimulator(ModelTask.Nus)
        {
            Points = [64],
            Lines = 180,
            Peaks = 40,
        }.Draw(2);
        var thinning = new Thinning(simulation.Measured, simulation.Truth);
        double Error(int step) =>
            thinning
                .Run(Small.Model, Thinning.Thin(simulation.Measured, Small.Schedule), Small.Schedule, step)
                .Score.Rmsd;
        Assert.IsInRange(0.95, 1.1, Error(stride) / Error(1));
    }
}
