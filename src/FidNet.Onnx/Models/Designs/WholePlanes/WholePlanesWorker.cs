using FidNet.Numerics;

namespace FidNet.Models.Designs.WholePlanes;

/// <summary>
/// A window holds the FIDs of one plane, and then the other's. It becomes a spectrum and then its confidence, each as
/// [indirect point, direct point]. The transforms are inputs of the graph, so that a trial can be small.
/// </summary>
internal sealed class WholePlanesWorker : GraphWorker
{
    private const int Planes = 2;

    private readonly ArraySegment<float> planes;
    private readonly ArraySegment<float> spectra;

    public WholePlanesWorker(OnnxModel model, WindowTask task)
        : base(model, task, batch: 1)
    {
        var fids = Width / Planes;
        var (directPoints, directDwell) = task.DirectFid ?? (fids / 2, 0);
        planes = Input("planes", 1, Planes + 2, fids, Length);
        spectra = Output("spectra", 1, Planes, Length, fids);
        FourierMatrices.ToSpectrum(Length).CopyTo(Input("indirect_transform", Length, Length).AsSpan());
        FourierMatrices.ToFid(fids, directPoints).CopyTo(Input("direct_inverse", fids, fids).AsSpan());
        FourierMatrices.ToSpectrum(fids).CopyTo(Input("direct_transform", fids, fids).AsSpan());

        // The network is told each axis's times, laid out as an interleaved FID's, though the direct axis is a spectrum.
        static float Time(int value, int points, double dwell) => value < 2 * points ? (float)(value / 2 * dwell) : 0;
        var indirectDwell = task.Seconds / (Length / 2);
        var area = fids * Length;
        for (var i = 0; i < area; i++)
        {
            planes[(Planes * area) + i] = Time(i / Length, directPoints, directDwell);
            planes[((Planes + 1) * area) + i] = Time(i % Length, task.Schedule.Count, indirectDwell);
        }
    }

    public override void Run()
    {
        Windows.CopyTo(planes.AsSpan());
        RunGraph();
        spectra.CopyTo(Windows);
    }
}
