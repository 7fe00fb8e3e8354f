using FidNet.Models;
using FidNet.Runs;
using FidNet.Spectra;

namespace FidNet.Tests;

[TestClass]
public sealed class LinePlanesTests
{
    private const float Scale = 3;

    /// <summary>The sizes leave bands of FIDs and tiles of vectors both whole and partly filled.</summary>
    [TestMethod]
    [DataRow(1, 1, 1, 1)]
    [DataRow(16, 16, 2, 3)]
    [DataRow(37, 35, 3, 2)]
    public void PlanesAreThePlainSumOfTheirLines(int fids, int y, int z, int a)
    {
        int[] points = [y, z, a];
        var extents = Array.ConvertAll(points, count => 2 * count);
        var random = new Random(fids);
        List<SparseLine> lines = [.. Enumerable.Range(0, 20).Select(_ => Line(fids, random))];
        var sums = new LinePlanes(lines, (sinusoid, axis) => sinusoid.Fid(points[axis], 0), fids, extents, Scale);

        var actual = new List<float>();
        var planes = new float[sums.PairLength];
        for (var pair = 0; pair < sums.Pairs; pair++)
        {
            sums.Write(pair, planes);
            actual.AddRange(planes);
        }

        float[] expected =
        [
            .. Grids.Places([fids, .. extents]).Select(place => (float)lines.Sum(line => Value(line, place))),
        ];
        Expect.Close(expected, [.. actual], Expect.Rounding);
    }

    private static SparseLine Line(int fids, Random random)
    {
        Sinusoid Draw(int axis) => new(random.NextDouble() * Math.Tau, random.NextDouble() / 10, random.NextDouble());
        var first = random.Next(fids);
        float[] heights = [.. Enumerable.Range(0, random.Next(fids - first) + 1).Select(_ => random.Next(-2, 3))];
        return new SparseLine([.. Enumerable.Range(0, 3).Select(Draw)], first, heights);
    }

    private static double Value(SparseLine line, int[] place)
    {
        double value = Scale * line.Heights.ElementAtOrDefault(place[0] - line.First);
        foreach (var (sinusoid, index) in line.Axes.Zip(place[1..]))
        {
            var (time, part) = Math.DivRem(index, 2);
            var angle = (sinusoid.Frequency * time) + sinusoid.Angle;
            value *= Math.Exp(-sinusoid.Decay * time) * (part == 0 ? Math.Cos(angle) : Math.Sin(angle));
        }

        return value;
    }
}
