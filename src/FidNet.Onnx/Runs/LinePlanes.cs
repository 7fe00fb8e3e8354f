using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Numerics;

namespace FidNet.Runs;

/// <summary>
/// Sums a 4D's lines into planes of the direct axis and Y, for a complex point of Z at a time. A long direct axis has
/// more lines than a cache holds, so each table is laid out as it is read. It serves any thread.
/// </summary>
internal sealed class LinePlanes
{
    // Sums of this many vectors of both planes stay in registers while a FID's lines are added.
    private const int Tile = 4;

    // So many FIDs fill a cache line. If they are stored one at a time, a wide plane's rows evict each other.
    private const int Band = 16;

    // [line][vector] along Y, and [value][line] along Z and A.
    private readonly Lanes[][] alongY;
    private readonly float[][] alongZ;
    private readonly float[][] alongA;
    private readonly List<(int Line, float Height)>[] heldByFid;
    private readonly int length;
    private readonly int vectors;

    /// <param name="lines">The lines.</param>
    /// <param name="wave">A sinusoid's interleaved FID along one indirect axis.</param>
    /// <param name="fids">The points of the direct axis.</param>
    /// <param name="extents">The values along Y, Z and A.</param>
    /// <param name="scale">What the heights are multiplied by.</param>
    public LinePlanes(List<SparseLine> lines, Func<Sinusoid, int, float[]> wave, int fids, int[] extents, float scale)
    {
        IEnumerable<float[]> Waves(int axis) => lines.Select(line => wave(line.Axes[axis], axis));
        length = extents[0];
        vectors = Tile * (((length - 1) / (Tile * Lanes.Count)) + 1);
        alongY = [.. Waves(0).Select(Padded)];
        alongZ = ByValue(Waves(1), lines.Count, extents[1]);
        alongA = ByValue(Waves(2), lines.Count, extents[2]);
        Array.ForEach(alongZ, values => TensorPrimitives.Multiply(values, scale, values));
        heldByFid = ByFid(lines, fids);
    }

    /// <summary>The pairs of planes, counted with Z faster than A.</summary>
    public int Pairs => alongZ.Length / 2 * alongA.Length;

    /// <summary>The values in a pair.</summary>
    public int PairLength => 2 * length * heldByFid.Length;

    /// <summary>Writes Z's real plane and then its imaginary one, each as [value, FID].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int pair, float[] planes)
    {
        var (a, z) = Math.DivRem(2 * pair, alongZ.Length);
        var sums = new Lanes[Band * 2 * vectors];
        for (var first = 0; first < heldByFid.Length; first += Band)
        {
            var count = Math.Min(Band, heldByFid.Length - first);
            for (var fid = 0; fid < count; fid++)
            {
                for (var vector = 0; vector < vectors; vector += Tile)
                {
                    Sum(heldByFid[first + fid], z, a, vector, sums.AsSpan(fid * 2 * vectors));
                }
            }

            Store(LaneCopy.Floats(sums), count, planes.AsSpan(first));
        }
    }

    private static float[][] ByValue(IEnumerable<float[]> waves, int lines, int values)
    {
        float[][] table = [.. Enumerable.Range(0, values).Select(_ => new float[lines])];
        foreach (var (line, wave) in waves.Index())
        {
            for (var value = 0; value < values; value++)
            {
                table[value][line] = wave[value];
            }
        }

        return table;
    }

    private static List<(int Line, float Height)>[] ByFid(List<SparseLine> lines, int fids)
    {
        List<(int, float)>[] held = [.. Enumerable.Range(0, fids).Select(_ => new List<(int, float)>())];
        foreach (var (number, line) in lines.Index())
        {
            foreach (var (i, height) in line.Heights.Index().Where(each => each.Item != 0))
            {
                held[line.First + i].Add((number, height));
            }
        }

        return held;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(List<(int Line, float Height)> held, int z, int a, int first, Span<Lanes> sums)
    {
        var (realZ, imaginaryZ, atA) = (alongZ[z], alongZ[z + 1], alongA[a]);
        var (real0, real1, real2, real3) = (Lanes.Zero, Lanes.Zero, Lanes.Zero, Lanes.Zero);
        var (imaginary0, imaginary1, imaginary2, imaginary3) = (Lanes.Zero, Lanes.Zero, Lanes.Zero, Lanes.Zero);
        foreach (var (line, height) in held)
        {
            var wave = alongY[line].AsSpan(first, Tile);
            var real = new Lanes(realZ[line] * atA[line] * height);
            var imaginary = new Lanes(imaginaryZ[line] * atA[line] * height);
            real0 = Vector.MultiplyAddEstimate(wave[0], real, real0);
            real1 = Vector.MultiplyAddEstimate(wave[1], real, real1);
            real2 = Vector.MultiplyAddEstimate(wave[2], real, real2);
            real3 = Vector.MultiplyAddEstimate(wave[3], real, real3);
            imaginary0 = Vector.MultiplyAddEstimate(wave[0], imaginary, imaginary0);
            imaginary1 = Vector.MultiplyAddEstimate(wave[1], imaginary, imaginary1);
            imaginary2 = Vector.MultiplyAddEstimate(wave[2], imaginary, imaginary2);
            imaginary3 = Vector.MultiplyAddEstimate(wave[3], imaginary, imaginary3);
        }

        ((ReadOnlySpan<Lanes>)[real0, real1, real2, real3]).CopyTo(sums[first..]);
        ((ReadOnlySpan<Lanes>)[imaginary0, imaginary1, imaginary2, imaginary3]).CopyTo(sums[(vectors + first)..]);
    }

    /// <summary>Turns a band's sums, which are [FID, plane, padded value], into its part of each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(ReadOnlySpan<float> sums, int count, Span<float> rows)
    {
        var padded = vectors * Lanes.Count;
        for (var row = 0; row < 2 * length; row++)
        {
            var source = (row / length * padded) + (row % length);
            var part = rows.Slice(row * heldByFid.Length, count);
            for (var fid = 0; fid < part.Length; fid++)
            {
                part[fid] = sums[(fid * 2 * padded) + source];
            }
        }
    }

    private Lanes[] Padded(float[] wave)
    {
        var padded = new Lanes[vectors];
        wave.CopyTo(LaneCopy.Floats(padded));
        return padded;
    }
}
