using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;
using FidNet.Peaks;

namespace FidNet.Tests;

[TestClass]
public sealed class BoundScaleTests
{
    [TestMethod]
    public void SharpLineIsReadTrulyBetweenPoints()
    {
        const int Points = 64;
        const double Top = 60.5;
        double Line(double point) =>
            Enumerable
                .Range(0, Points)
                .Sum(n => SineBell.Usual.At(n, Points) * (n == 0 ? 0.5 : 1) * double.CosPi(n * (point - Top) / Points));
        var axis = new NmrAxis("1H", AxisDomain.Frequency, 2 * Points, 1000, 600, 5);
        var spectrum = new NmrData([axis], [.. Enumerable.Range(0, axis.Points).Select(point => (float)Line(point))]);
        Assert.AreEqual(1, new PeakGrid(spectrum).At([Top]) / Line(Top), 0.003);
    }

    [TestMethod]
    public void BoundsNarrowOnlyWhereSamplingIsDense()
    {
        var full = new SpectrumSimulator(ModelTask.Nus) { Lines = 128, Peaks = 40 }
            .Draw(1)
            .Measured;
        Assert.IsLessThan(0.9f, Scale(full, percent: 30));
        Assert.AreEqual(1, Scale(full, percent: 12.5));
    }

    [TestMethod]
    public void BoundsWidenWhereHeldOutPointsAreMissed()
    {
        var full = NmrPipe.Read(Shared.Data("small-molecules/azithromycin_tocsy.ft1"));
        Assert.IsGreaterThan(1.3f, Scale(full, percent: 12.5));
    }

    private static float Scale(NmrData full, double percent)
    {
        int[] grid = [full.Axes.Single(axis => axis.IsFid).Points];
        var schedule = Schedules.Make(ScheduleKind.Poisson, grid, Schedules.Count(grid, percent), seed: 1);
        using var reconstructor = new NusReconstructor();
        return reconstructor.Reconstruct(Thinning.Thin(full, schedule), schedule).BoundScale!.Value;
    }
}
