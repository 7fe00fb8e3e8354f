using System.Runtime.CompilerServices;
using FidNet.Numerics;

namespace FidNet.Processing;

/// <summary>Takes one interleaved vector per lane to another.</summary>
internal delegate void VectorMap(Span<Lanes> source, Span<Lanes> destination);

/// <summary>
/// Applies an operation to every vector along one axis of a data set. Other axes' real and imaginary parts pass
/// separately.
/// </summary>
internal static class AxisMap
{
    public static NmrData Transform(NmrData data, int axis, AxisProcessing processing)
    {
        var transform = new AxisTransform(data.Shape[axis], processing);
        return Apply(data, axis, processing.Result(data.Shape[axis]), (fid, spectrum) =>
            transform.Apply(fid, spectrum)
        );
    }

    /// <summary>
    /// Keeps a run of an axis's points, which <paramref name="result"/> describes. A real result drops the imaginary
    /// part.
    /// </summary>
    public static NmrData Cut(NmrData data, int axis, int first, NmrAxis result)
    {
        var parts = data.Shape[axis].IsComplex ? 2 : 1;
        return Apply(data, axis, result, (source, destination) =>
        {
            for (var i = 0; i < destination.Length; i++)
            {
                destination[i] = source[(first * parts) + (result.IsComplex ? i : i * parts)];
            }
        });
    }

    /// <summary>NMRPipe's <c>TP</c>, for a plane.</summary>
    public static NmrData Transpose(NmrData plane)
    {
        var (x, y) = plane.Shape is [var first, var second]
            ? (first, second)
            : throw new InputException($"{plane.Name} is not 2D, so it cannot be transposed here.");
        var result = plane.Derive([y, x]);
        var source = plane.Values.ToArray();
        var values = result.Buffer;
        for (var i = 0; i < values.Length; i++)
        {
            var (row, column) = Math.DivRem(i, y.Extent);
            values[(row * y.Extent) + Stored(y, position: 0, column)] = source[
                (column * x.Extent) + Stored(x, position: 0, row)
            ];
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NmrData Apply(NmrData data, int axis, NmrAxis result, VectorMap map)
    {
        var from = data.Shape[axis];
        var output = data.Derive(data.Replace(axis, result));
        var inner = (int)NmrData.CountOf(data.Shape[..axis]);
        var vectors = (int)(data.Count / from.Extent);
        var values = output.Buffer;
        var input = data.Values.Span;
        var source = new Lanes[from.Extent];
        var destination = new Lanes[result.Extent];
        int[] Offsets(NmrAxis along) =>
            [.. Enumerable.Range(0, along.Extent).Select(i => Stored(along, axis, i) * inner)];
        var reads = Offsets(from);
        var writes = Offsets(result);
        for (var first = 0; first < vectors; first += Lanes.Count)
        {
            var count = Math.Min(Lanes.Count, vectors - first);
            var floats = LaneCopy.Floats(source);
            for (var lane = 0; lane < count; lane++)
            {
                var start = ((first + lane) / inner * inner * from.Extent) + ((first + lane) % inner);
                for (var i = 0; i < reads.Length; i++)
                {
                    floats[(i * Lanes.Count) + lane] = input[start + reads[i]];
                }
            }

            map(source, destination);
            floats = LaneCopy.Floats(destination);
            for (var lane = 0; lane < count; lane++)
            {
                var start = ((first + lane) / inner * inner * result.Extent) + ((first + lane) % inner);
                for (var i = 0; i < writes.Length; i++)
                {
                    values[start + writes[i]] = floats[(i * Lanes.Count) + lane];
                }
            }
        }

        return output;
    }

    private static int Stored(NmrAxis axis, int position, int interleaved) =>
        position == 0 && axis.IsComplex ? (interleaved % 2 * axis.Points) + (interleaved / 2) : interleaved;
}
