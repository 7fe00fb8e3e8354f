using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Lab.Inspection;

/// <summary>A spectrum's three projections, built up from its FIDs' spectra, one in each lane.</summary>
/// <param name="planes">
/// Empty planes over the line axis and the first, the line axis and the second, and those two.
/// </param>
internal sealed class Shadows(NmrData[] planes)
{
    private readonly Lanes[] front = new Lanes[planes[0].Shape[1].Points];
    private readonly Lanes[] behind = new Lanes[planes[2].Count];

    public static void KeepTallest(Span<float> tallest, ReadOnlySpan<float> values) =>
        TensorPrimitives.MaxMagnitude(tallest, values, tallest);

    /// <summary>Takes the spectra of a run of at most one FID for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Lanes> spectra, FidBlock fids)
    {
        Array.Clear(front);
        for (var row = 0; row < spectra.Length / front.Length; row++)
        {
            var depth = row + fids.Plane;
            var tallest = Lanes.Zero;
            for (var y = 0; y < front.Length; y++)
            {
                var value = spectra[(row * front.Length) + y];
                ref var back = ref behind[(depth * front.Length) + y];
                back = Taller(back, value);
                front[y] = Taller(front[y], value);
                tallest = Taller(tallest, value);
            }

            Keep(planes[1], depth, fids, tallest);
        }

        for (var y = 0; y < front.Length; y++)
        {
            Keep(planes[0], y, fids, front[y]);
        }
    }

    public NmrData[] Finish()
    {
        for (var i = 0; i < behind.Length; i++)
        {
            planes[2].Buffer[i] = TensorPrimitives.MaxMagnitude(LaneCopy.Floats(behind.AsSpan(i, 1)));
        }

        return planes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Taller(Lanes one, Lanes other) =>
        Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(other), Vector.Abs(one)), other, one);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(NmrData plane, int row, FidBlock fids, Lanes values)
    {
        var kept = plane.Buffer.AsSpan((row * plane.Shape[0].Points) + fids.First, fids.Count);
        for (var lane = 0; lane < kept.Length; lane++)
        {
            kept[lane] = Math.Abs(values[lane]) > Math.Abs(kept[lane]) ? values[lane] : kept[lane];
        }
    }
}
