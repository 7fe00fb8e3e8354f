using FidNet.Lab.Synthetic;
using FidNet.Models;
using FidNet.Models.Designs.Lines;

namespace FidNet.Tests;

[TestClass]
public sealed class PursuitTests
{
    private const int Width = 8;
    private const float Noise = 0.002f;

    [TestMethod]
    [DataRow(0, 0)]
    [DataRow(0.6, 0)]
    [DataRow(0, 0.5)]
    [DataRow(0.4, 0.35)]
    public void TallLineOfARealShapeIsOneLine(double gaussian, double turns)
    {
        int[] grid = [32, 24, 20];
        var random = new Random(1);
        var schedule = Schedules.PoissonGap(grid, count: 400, random);
        float[] Fid(int points, int axis)
        {
            float Value(int i)
            {
                var time = i / 2 / (double)points;
                var size = Math.Exp(-(0.7 + (gaussian * time)) * time) * double.CosPi(turns * time);
                return (float)(size * Math.Cos(((0.8 + axis) * (i / 2)) - (i % 2 * Math.PI / 2)));
            }

            return [.. Enumerable.Range(0, 2 * points).Select(Value)];
        }

        float[][] truth = [.. grid.Select(Fid)];
        var values = schedule.Outer(truth);
        var task = new WindowTask(schedule, [0, 0, 0]) { Width = Width, Form = new PackedForm(schedule) };
        var window = new LineWindow(task, Width, new LineDesign(Slack: 0, HasShapes: true));
        window.Fit([
            .. Enumerable
                .Range(0, Width)
                .SelectMany(_ => values.Select(value => value + (float)random.Gaussian(Noise))),
        ]);

        var line = Assert.ContainsSingle(window.Lines.Where(each => each.Heights.Max(Math.Abs) > Noise));
        foreach (var (axis, sinusoid) in line.Axes.Index())
        {
            Expect.Close(truth[axis], sinusoid.Fid(grid[axis], delay: 0), 0.003);
        }
    }
}
