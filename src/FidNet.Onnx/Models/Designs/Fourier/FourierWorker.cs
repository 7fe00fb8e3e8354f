using System.Numerics;
using FidNet.Numerics;

namespace FidNet.Models.Designs.Fourier;

/// <summary>Runs a graph that goes between FID and spectrum by itself, given the mask and the Fourier matrix.</summary>
internal sealed class FourierWorker : GraphWorker
{
    private readonly ArraySegment<float> input;
    private readonly ArraySegment<float> output;

    public FourierWorker(OnnxModel model, FourierDesign design, WindowTask task, int batch)
        : base(model, task, batch)
    {
        var bins = LaneFft.FastLength(Length / 2 * design.Oversampling);
        input = Input("fids", batch, Length);
        output = Output("mended", batch, Length);
        Describe(task, Input("mask", 1, Length), Input("fourier", Length, 2 * bins));
    }

    /// <summary>
    /// Fills the mask, and the orthonormal rows that take an interleaved FID to a spectrum's real and then imaginary
    /// part.
    /// </summary>
    public static void Describe(WindowTask task, Span<float> mask, Span<float> fourier)
    {
        foreach (var position in task.Schedule.Positions())
        {
            mask[position] = 1;
        }

        var bins = fourier.Length / mask.Length / 2;
        for (var n = 0; n < mask.Length / 2; n++)
        {
            var rows = fourier.Slice(4 * n * bins, 4 * bins);
            var step = Complex.FromPolarCoordinates(1, 2 * Math.PI * (n + task.Delays[0]) / bins);
            var value = Complex.FromPolarCoordinates(1 / Math.Sqrt(bins), -Math.PI * (n + task.Delays[0]));
            for (var k = 0; k < bins; k++, value *= step)
            {
                var cos = (float)value.Real;
                var sin = (float)value.Imaginary;
                rows[k] = cos;
                rows[bins + k] = sin;
                rows[(2 * bins) + k] = -sin;
                rows[(3 * bins) + k] = cos;
            }
        }
    }

    public override void Run()
    {
        Windows.AsSpan().CopyTo(input);
        RunGraph();
        output.CopyTo(Windows);
    }
}
