using FidNet.Lab.Synthetic;
using FidNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FidNet.Tests;

[TestClass]
public sealed class LineDictionaryTests
{
    [TestMethod]
    [DataRow(12, 0.0, false)]
    [DataRow(12, 0.3, false)]
    [DataRow(12, 1.0, false)]
    [DataRow(12, 0.0, true)]
    [DataRow(140, 0.5, true)]
    public void TwoKindsOfLineWithUnevenNoiseMatchDenseAlgebra(int count, double delay, bool isDispersive)
    {
        const int Grid = 160;
        const int Bins = 360;
        var random = new Random(1);
        var schedule = Schedules.Random([Grid], count, random);
        LineKind[] kinds = [new(Decay: 0, IsDispersive: false), new(Decay: 5, isDispersive)];
        var dictionaries = new LineDictionaries(new SamplingOperator(schedule, [delay], [Bins]), kinds);
        var dense = Matrix<double>.Build.Dense(2 * count, 2 * Bins, (row, column) =>
        {
            var kind = kinds[column / Bins];
            var time = schedule.Distinct[row / 2] + delay;
            var wave =
                Complex.Exp(
                    new Complex(-kind.Decay / Grid, -2 * Math.PI * ((column % Bins) - (Bins / 2)) / Bins) * time
                ) * (kind.IsDispersive ? Complex.ImaginaryOne : 1);
            return row % 2 == 0 ? wave.Real : wave.Imaginary;
        });
        double[] Draw(int length, Func<double> value) => [.. Enumerable.Range(0, length).Select(_ => value())];
        static Lanes[] Spread(double[] values) => Array.ConvertAll(values, value => new Lanes((float)value));
        var variance = Draw(2 * Bins, () => random.Factor(1.5));
        var noise = Draw(2 * count, () => random.Uniform(1e-2, 1e-1));
        var values = dense * CreateVector.Dense(Draw(2 * Bins, () => random.Gaussian()));
        var solution = new Lanes[2 * count];
        var spectra = new Lanes[2 * Bins];

        PriorSolver.For(dictionaries).Solve(Spread(variance), Spread(noise), Spread([.. values]), solution);
        dictionaries.BackProject(solution, spectra);

        var gram = (dense * CreateMatrix.Diagonal(variance) * dense.Transpose()) + CreateMatrix.Diagonal(noise);
        Expect.Close(
            [.. dense.TransposeThisAndMultiply(gram.Solve(values)).Select(value => (float)value)],
            [.. spectra.Select(value => value[1])],
            Expect.Amplified
        );
    }
}
