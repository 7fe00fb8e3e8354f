using System.Numerics;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>
/// Sums a 4D's lines into planes of the direct axis and Y. Only their waves along each axis are kept,
/// and the products are worked out on the way. It serves any thread.
/// </summary>
internal sealed class LinePlanes
{
    // Sums of this many vectors of Z's real and imaginary planes stay in registers while a FID's lines are added.
    private const int Tile = 4;

    // So many FIDs fill a cache line. If they are stored one at a time, a wide plane's rows evict each other.
    private const int Band = 16;

    // A band's waves serve this many points of Z while they are in the cache.
    private const int Depth = 4;

    private readonly int[] points;
    private readonly float scale;
    private readonly int vectors;
    private readonly Lanes[][] alongY;
    private readonly float[][] alongZ;
    private readonly float[][] alongA;
    private readonly List<(int Line, float Height)>[] heldByFid;

    /// <param name="lines">The lines.</param>
    /// <param name="fids">The points of the direct axis.</param>
    /// <param name="points">The complex points of Y, Z and A.</param>
    /// <param name="turns">The phases that the lines were found in, which are undone.</param>
    /// <param name="scale">What the heights are multiplied by.</param>
    public LinePlanes(List<SparseLine> lines, int fids, int[] points, Phase[] turns, float scale)
    {
        this.points = points;
        this.scale = scale;
        vectors = Tile * ((((2 * points[0]) - 1) / (Tile * Lanes.Count)) + 1);
        alongY = Crew.Map(lines, line => Padded(line.Axes[0].Fid(points[0], turns[0])));
        alongZ = Crew.Map(lines, line => line.Axes[1].Fid(points[1], turns[1]));
        alongA = Crew.Map(lines, line => line.Axes[2].Fid(points[2], turns[2]));
        heldByFid = ByFid(lines, fids);
    }

    private int PairLength => 4 * points[0] * heldByFid.Length;

    public void Write(ValueStore store, CancellationToken cancellation) =>
        Crew.For(
            2 * points[2],
            () => new float[Depth * PairLength],
            (a, planes) => Write(a, planes, store, cancellation)
        );

    /// <summary>Writes every plane of one real or imaginary value of A.</summary>
    private void Write(int a, float[] planes, ValueStore store, CancellationToken cancellation)
    {
        Vector2[][] factors = [.. Enumerable.Range(0, Depth).Select(_ => new Vector2[alongZ.Length])];
        for (var z = 0; z < points[1]; z += Depth)
        {
            cancellation.ThrowIfCancellationRequested();
            var wanted = factors[..Math.Min(Depth, points[1] - z)];
            Factors(a, z, wanted);
            SumPlanes(wanted, planes);
            store.Write((((long)a * points[1]) + z) * PairLength, planes.AsSpan(0, wanted.Length * PairLength));
        }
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

    private Lanes[] Padded(float[] wave)
    {
        var padded = new Lanes[vectors];
        wave.CopyTo(LaneCopy.Floats(padded));
        return padded;
    }

    /// <summary>Each line's real and imaginary factor at some points of Z, for one value of A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factors(int a, int firstZ, Vector2[][] factors)
    {
        for (var line = 0; line < alongZ.Length; line++)
        {
            var atA = scale * alongA[line][a];
            for (var z = 0; z < factors.Length; z++)
            {
                factors[z][line] = atA * new Vector2(alongZ[line].AsSpan(2 * (firstZ + z)));
            }
        }
    }

    /// <summary>For each point of Z, its real plane and then its imaginary one, as [value, FID].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPlanes(Vector2[][] factors, float[] planes)
    {
        var sums = new Lanes[Band * 2 * vectors];
        for (var first = 0; first < heldByFid.Length; first += Band)
        {
            var count = Math.Min(Band, heldByFid.Length - first);
            for (var z = 0; z < factors.Length; z++)
            {
                for (var fid = 0; fid < count; fid++)
                {
                    SumFid(heldByFid[first + fid], factors[z], sums.AsSpan(fid * 2 * vectors));
                }

                Store(LaneCopy.Floats(sums), count, planes.AsSpan((z * PairLength) + first));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumFid(List<(int Line, float Height)> held, Vector2[] factors, Span<Lanes> sums)
    {
        for (var first = 0; first < vectors; first += Tile)
        {
            var (real0, real1, real2, real3) = (Lanes.Zero, Lanes.Zero, Lanes.Zero, Lanes.Zero);
            var (imaginary0, imaginary1, imaginary2, imaginary3) = (Lanes.Zero, Lanes.Zero, Lanes.Zero, Lanes.Zero);
            foreach (var (line, height) in held)
            {
                var wave = alongY[line].AsSpan(first, Tile);
                var real = new Lanes(factors[line].X * height);
                var imaginary = new Lanes(factors[line].Y * height);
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
    }

    /// <summary>Turns a band's sums, which are [FID, plane, padded value], into its part of each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(ReadOnlySpan<float> sums, int count, Span<float> rows)
    {
        var length = 2 * points[0];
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
}
