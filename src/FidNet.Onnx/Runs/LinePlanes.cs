using System.Numerics;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Numerics;

namespace FidNet.Runs;

/// <summary>Sums lines into planes of the direct axis and the first indirect one. It serves any thread.</summary>
internal sealed class LinePlanes
{
    // Sums of this many vectors stay in registers while a FID's lines are added.
    private const int Tile = 4;

    private readonly float[][][] waves;
    private readonly Lanes[][] firstWaves;
    private readonly (int Line, float Height)[][] heldByFid;
    private readonly int length;
    private readonly int vectors;
    private readonly float scale;

    /// <param name="lines">The lines.</param>
    /// <param name="wave">A sinusoid's interleaved FID along one axis.</param>
    /// <param name="plane">A plane's FIDs, and the values in each.</param>
    /// <param name="scale">What the heights are multiplied by.</param>
    public LinePlanes(
        List<SparseLine> lines,
        Func<Sinusoid, int, float[]> wave,
        (int Fids, int Length) plane,
        float scale
    )
    {
        this.scale = scale;
        length = plane.Length;
        vectors = Tile * (((length - 1) / (Tile * Lanes.Count)) + 1);
        waves = [.. lines.Select(line => line.Axes.Select(wave).ToArray())];
        firstWaves = Array.ConvertAll(waves, own => Padded(own[0]));
        var held = lines
            .SelectMany((line, number) => line.Heights.Select((height, i) => (Fid: line.First + i, number, height)))
            .Where(each => each.height != 0)
            .ToLookup(each => each.Fid, each => (each.number, each.height));
        heldByFid = [.. Enumerable.Range(0, plane.Fids).Select(fid => held[fid].ToArray())];
    }

    /// <summary>Writes the plane at a place along the slower axes, as [value, FID].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int[] place, float[] plane)
    {
        var factors = new float[waves.Length];
        for (var line = 0; line < factors.Length; line++)
        {
            factors[line] = scale;
            for (var axis = 0; axis < place.Length; axis++)
            {
                factors[line] *= waves[line][axis + 1][place[axis]];
            }
        }

        var sums = new Lanes[vectors];
        var values = LaneCopy.Floats(sums);
        for (var fid = 0; fid < heldByFid.Length; fid++)
        {
            for (var first = 0; first < vectors; first += Tile)
            {
                Sum(heldByFid[fid], factors, first, sums);
            }

            for (var i = 0; i < length; i++)
            {
                plane[(i * heldByFid.Length) + fid] = values[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum((int Line, float Height)[] held, float[] factors, int first, Lanes[] sums)
    {
        Lanes a = default,
            b = default,
            c = default,
            d = default;
        foreach (var (line, height) in held)
        {
            var wave = firstWaves[line].AsSpan(first, Tile);
            var amount = new Lanes(factors[line] * height);
            a = Vector.MultiplyAddEstimate(wave[0], amount, a);
            b = Vector.MultiplyAddEstimate(wave[1], amount, b);
            c = Vector.MultiplyAddEstimate(wave[2], amount, c);
            d = Vector.MultiplyAddEstimate(wave[3], amount, d);
        }

        ((ReadOnlySpan<Lanes>)[a, b, c, d]).CopyTo(sums.AsSpan(first));
    }

    private Lanes[] Padded(float[] wave)
    {
        var padded = new Lanes[vectors];
        wave.CopyTo(LaneCopy.Floats(padded));
        return padded;
    }
}
