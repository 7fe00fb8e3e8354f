using System.Numerics.Tensors;
using FidNet.Numerics;
using FidNet.Processing;
using FidNet.Spectra;
using static FidNet.Decoupling.Aromatic.AromaticInput;

namespace FidNet.Decoupling.Aromatic;

/// <summary>The original tool's steps after the aromatic network. Planes are [13C point, 1H point].</summary>
internal sealed class AromaticFinishing
{
    // The network looks forward in time, so a FID's last complex points are left out.
    private const int ProtonsCut = 8;
    private const int CarbonsCut = 4;
    private const double WindowEnd = 0.98;

    // A confidence stays this far from 0 and from 1.
    private const double LeastConfidence = 0.001;

    private readonly AromaticInput input;
    private readonly SineBell protonWindow;
    private readonly SineBell carbonWindow;
    private readonly float[] alongProtons;
    private readonly float[] alongCarbons;

    public AromaticFinishing(AromaticInput input, AromaticOptions options)
    {
        this.input = input;
        protonWindow = Window(options.ProtonOffset, "1H");
        carbonWindow = Window(options.CarbonOffset, "13C");
        alongProtons = Windowing(protonWindow, ProtonSize, input.ProtonPoints - ProtonsCut);
        alongCarbons = Windowing(carbonWindow, CarbonSize, input.CarbonPoints - CarbonsCut);
    }

    public NmrData Before() =>
        Data(
            Windowed(FourierMatrices.AlongColumns(input.Plane(0), FourierMatrices.ToSpectrum(CarbonSize), CarbonSize))
        );

    public NmrData Spectrum(float[] plane)
    {
        var values = Windowed(plane);
        TensorPrimitives.Multiply(values, input.Scale, values);
        return Data(values);
    }

    /// <summary>The network gives the logit of a confidence, which is 1 / (1 + 2σ).</summary>
    public NmrData Deviations(float[] logits)
    {
        float Deviation(float logit)
        {
            var confidence = double.Lerp(LeastConfidence, 1 - LeastConfidence, 1 / (1 + Math.Exp(-logit)));
            return (float)(input.Scale * ((1 / confidence) - 1) / 2);
        }

        return Data(Array.ConvertAll(Windowed(logits), Deviation));
    }

    private static SineBell Window(double offset, string nucleus) =>
        offset is >= 0 and <= 0.5
            ? new SineBell(offset, WindowEnd, 2)
            : throw InputException.Of(
                $"The {nucleus} window's offset is {offset}. Give one from 0 to 0.5, such as 0.4."
            );

    // Unlike NMRPipe's, this bell would reach its end one point after the last.
    private static float[] Windowing(SineBell window, int size, int points) =>
        FourierMatrices.Windowing(size, [.. Enumerable.Range(0, points).Select(n => window.At(n, points + 1))]);

    private float[] Windowed(float[] plane) =>
        FourierMatrices.AlongRows(
            FourierMatrices.AlongColumns(plane, alongCarbons, CarbonSize),
            alongProtons,
            ProtonSize
        );

    /// <summary>Rows are turned over to run from high shifts to low, which leaves the carrier one point before the usual.</summary>
    private NmrData Data(float[] plane)
    {
        var usual = new AxisProcessing(Phase: default, CarbonSize) { Window = carbonWindow }.Result(input.Carbon);
        var carbon = usual with { Centre = usual.Centre - 1, Origin = usual.Origin - (usual.SweepWidth / CarbonSize) };
        float[] values = [.. plane.Chunk(ProtonSize).Reverse().SelectMany(row => row)];
        return input
            .Data.Derive([input.Proton, carbon], new MemoryStore(values))
            .WithStep(
                Invariant(
                    $"{input.Proton.Label}: SP -off {protonWindow.Start} -end {WindowEnd} -pow 2, on {input.ProtonPoints - ProtonsCut} points"
                )
            )
            .WithStep(
                Invariant(
                    $"{carbon.Label}: SP -off {carbonWindow.Start} -end {WindowEnd} -pow 2, on {input.CarbonPoints - CarbonsCut} points"
                )
            );
    }
}
