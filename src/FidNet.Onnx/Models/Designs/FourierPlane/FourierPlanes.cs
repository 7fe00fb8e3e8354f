using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Models.Designs.FourierPlane;

/// <summary>What a graph needs to go between a plane's FIDs and its real spectrum. Training makes the same.</summary>
internal sealed class FourierPlanes(WindowTask task, double oversampling)
{
    private readonly int[] sizes = task.Schedule.Sizes;
    private readonly int[] lengths = SamplingOperator.LengthsFor(task.Schedule.Sizes, oversampling);

    public long[] PlaneShape => [1, 1, 2 * sizes[1], 2 * sizes[0]];

    public (string Name, long[] Shape, float[] Values)[] Inputs =>
        [
            ("mask", PlaneShape, Mask()),
            ("weights", PlaneShape, Weights()),
            ("fourier_fast", [2 * sizes[0], lengths[0]], Synthesis(axis: 0)),
            ("fourier_slow", [2 * sizes[1], lengths[1]], Synthesis(axis: 1)),
        ];

    private float[] Mask()
    {
        var mask = new float[task.Length];
        Array.ForEach(task.Schedule.Positions(), position => mask[position] = 1);
        return mask;
    }

    /// <summary>What makes the transposed matrices the inverse.</summary>
    private float[] Weights()
    {
        float Along(int axis, int value) =>
            (value < 2 ? new Phase(0, 360 * task.Delays[axis]).FirstPointScale : 1) * 2 / lengths[axis];
        var width = 2 * sizes[0];
        return [.. Enumerable.Range(0, task.Length).Select(i => Along(axis: 0, i % width) * Along(axis: 1, i / width))];
    }

    /// <summary>[interleaved value, bin].</summary>
    private float[] Synthesis(int axis)
    {
        var length = lengths[axis];
        var matrix = Limits.Allocate(2L * sizes[axis] * length, "A Fourier matrix");
        for (var n = 0; n < sizes[axis]; n++)
        {
            for (var bin = 0; bin < length; bin++)
            {
                (matrix[(2 * n * length) + bin], matrix[(((2 * n) + 1) * length) + bin]) = SamplingOperator.Basis(
                    n + task.Delays[axis],
                    bin,
                    length
                );
            }
        }

        return matrix;
    }
}
