using FidNet.Lab.Synthetic;
using FidNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FidNet.Tests;

[TestClass]
public sealed class PreconditionerTests
{
    [TestMethod]
    [DataRow(new[] { 24, 20 }, 0.0, false)]
    [DataRow(new[] { 24, 20 }, 0.5, false)]
    [DataRow(new[] { 24, 20 }, 0.3, false)]
    [DataRow(new[] { 320 }, 0.5, false)]
    [DataRow(new[] { 320 }, 0.3, true)]
    public void TallPeaksTakeFewIterationsAndMatchDenseAlgebra(int[] grid, double delay, bool isDispersive)
    {
        const double Noise = 1e-4;
        var random = new Random(1);
        var schedule = Schedules.Random(grid, count: 150, random);
        var lengths = SamplingOperator.LengthsFor(grid, oversampling: 2.25);
        LineKind[] kinds = grid.Length > 1 ? [new(Decay: 0.3, false)] : [default, new(Decay: 5, isDispersive)];
        var sampling = new LineDictionaries(
            new SamplingOperator(schedule, [.. grid.Select(_ => delay)], lengths),
            kinds
        );
        var dense = Matrix<double>.Build.Dense(sampling.Values, sampling.Bins, (row, column) =>
        {
            var (kind, bin) = Math.DivRem(column, sampling.Sampling.Bins);
            var (point, component) = Math.DivRem(row, schedule.Components);
            var value = 1.0;
            for (var axis = 0; axis < grid.Length; axis++)
            {
                (bin, var place) = Math.DivRem(bin, lengths[axis]);
                var time = schedule.IncrementOf(schedule.Distinct[point], axis) + delay;
                var rate = new Complex(
                    -kinds[kind].Decay / grid[axis],
                    -2 * Math.PI * ((place / (double)lengths[axis]) - 0.5)
                );
                var wave = Complex.Exp(rate * time) * (kinds[kind].IsDispersive ? Complex.ImaginaryOne : 1);
                value *= ((component >> axis) & 1) == 0 ? wave.Real : wave.Imaginary;
            }

            return value;
        });
        double[] variance =
        [
            .. Enumerable.Range(0, sampling.Bins).Select(_ => random.Chance(0.07) ? random.LogUniform(1e-5, 1) : 1e-8),
        ];
        var values = dense * CreateVector.Dense(Array.ConvertAll(variance, each => random.Gaussian(Math.Sqrt(each))));

        // The other lanes hold nothing, and so have no strong bins.
        static Lanes[] InLane(IEnumerable<double> numbers) =>
            [.. numbers.Select(number => System.Numerics.Vector.WithElement(Lanes.Zero, 1, (float)number))];
        var solver = new ConjugateGradientSolver(sampling);
        var solution = new Lanes[sampling.Values];
        solver.Solve(InLane(variance), InLane([Noise])[0], InLane(values), solution);

        var gram =
            (dense * CreateMatrix.Diagonal(variance) * dense.Transpose())
            + (Noise * CreateMatrix.DenseIdentity<double>(values.Count));
        var misfit = (gram * CreateVector.Dense([.. solution.Select(value => (double)value[1])])) - values;
        var goal = 0.05 * Math.Sqrt(Noise * values.Count);
        Assert.IsLessThan(goal, misfit.L2Norm());
        Assert.IsInRange(1, PlainIterations(gram, values, goal) / 8, solver.Iterations);
        Assert.IsTrue(solution.All(value => value[0] == 0));
    }

    /// <summary>From one stage to the next, a faint peak's prior grows, and the rest of the system stays.</summary>
    [TestMethod]
    [DataRow(new[] { 40, 32 })]
    [DataRow(new[] { 1024 })]
    public void RoughSolveFollowsAFaintPeak(int[] grid)
    {
        const int Bin = 1001;
        const float Sigmas = 5;
        var random = new Random(1);
        var schedule = Schedules.Random(grid, count: 1024 >> grid.Length, random);
        var lengths = SamplingOperator.LengthsFor(grid, oversampling: 2.25);
        var sampling = new LineDictionaries(new SamplingOperator(schedule, new double[grid.Length], lengths));
        var variance = new Lanes[sampling.Bins];
        variance[Bin] = Lanes.One;
        var line = new Lanes[sampling.Values];
        sampling.Sample(variance, line);
        var size = PriorSolver.Dot(line, line)[0];
        var height = Sigmas / MathF.Sqrt(size);
        var values = Array.ConvertAll(line, value => (value * height) + new Lanes((float)random.Gaussian()));

        // With no peak in the prior, and noise of 1, the solution was the values themselves.
        var solution = values.ToArray();
        variance[Bin] = new Lanes(1 / size);
        new ConjugateGradientSolver(sampling) { IsRough = true }.Solve(variance, Lanes.One, values, solution);

        // By Sherman and Morrison, a prior as large as the noise halves the line's share.
        var expected = PriorSolver.Dot(line, values)[0] / 2;
        Assert.AreEqual(expected, PriorSolver.Dot(line, solution)[0], 0.05 * expected);
    }

    private static int PlainIterations(
        Matrix<double> gram,
        MathNet.Numerics.LinearAlgebra.Vector<double> misfit,
        double goal
    )
    {
        var direction = misfit;
        var iterations = 0;
        for (; misfit.L2Norm() > goal; iterations++)
        {
            var image = gram * direction;
            var before = misfit * misfit;
            misfit -= before / (direction * image) * image;
            direction = misfit + (misfit * misfit / before * direction);
        }

        return iterations;
    }
}
