using FidNet.Models;
using FidNet.Processing;
using FidNet.Runs;
using FidNet.Spectra;

namespace FidNet.Tests;

[TestClass]
public sealed class LinePlanesTests
{
    private const float Scale = 3;

    private static readonly Phase[] Turns = [new(30, 0, Alternate: true), new(-90, 180, Alternate: true), new(10, 70)];

    /// <summary>The sizes leave bands of FIDs, tiles of vectors and runs of Z both whole and partly filled.</summary>
    [TestMethod]
    [DataRow(1, 1, 1, 1)]
    [DataRow(16, 16, 4, 3)]
    [DataRow(37, 35, 6, 2)]
    public void PlanesAreThePlainSumOfTheirLines(int fids, int y, int z, int a)
    {
        int[] points = [y, z, a];
        var extents = Array.ConvertAll(points, count => 2 * count);
        var random = new Random(fids);
        List<SparseLine> lines = [.. Enumerable.Range(0, 20).Select(_ => Line(fids, random))];
        var actual = new MemoryStore(new float[fids * 8 * y * z * a]);
        var planes = new LinePlanes(lines, fids, points, Turns, Scale);
        planes.Write(actual, CancellationToken.None);

        // The runtime's own correction must bring the lines back.
        float[] corrected =
        [
            .. Enumerable.Range(0, fids).SelectMany(fid => actual.Values.Where((_, i) => i % fids == fid)),
        ];
        PhaseRotation.Apply(corrected, points, Turns);
        float[] expected =
        [
            .. Grids.Places([.. extents, fids]).Select(place => (float)lines.Sum(line => Value(line, place))),
        ];
        Expect.Close(expected, corrected, Expect.Rounding);
    }

    private static SparseLine Line(int fids, Random random)
    {
        Sinusoid Draw(int axis) =>
            new(
                random.NextDouble() * Math.Tau,
                Envelope.Of(term => random.NextDouble() * Envelope.Unit(term, points: 10)),
                random.NextDouble()
            );
        var first = random.Next(fids);
        float[] heights = [.. Enumerable.Range(0, random.Next(fids - first) + 1).Select(_ => random.Next(-2, 3))];
        return new SparseLine([.. Enumerable.Range(0, 3).Select(Draw)], first, heights);
    }

    private static double Value(SparseLine line, int[] place)
    {
        double value = Scale * line.Heights.ElementAtOrDefault(place[^1] - line.First);
        foreach (var (sinusoid, index, turn) in line.Axes.Zip(place, Turns))
        {
            var (point, part) = Math.DivRem(index, 2);
            var time = point + (turn.P1 / 360);
            var angle = (sinusoid.Frequency * time) + sinusoid.Angle;
            var (decay, gaussian, coupling) = sinusoid.Envelope;
            value *= Math.Exp((-decay * time) - (gaussian * time * time)) * Math.Cos(Math.Sqrt(coupling) * time);
            value *= (part == 0 ? Math.Cos(angle) : Math.Sin(angle));
        }

        return value;
    }
}
