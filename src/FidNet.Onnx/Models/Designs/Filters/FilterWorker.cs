using System.Numerics.Tensors;
using FidNet.Numerics;

namespace FidNet.Models.Designs.Filters;

/// <summary>Runs a compact decoupler: filtered spectra in, the singlet spectrum out, and back to a FID.</summary>
internal sealed class FilterWorker : GraphWorker
{
    // A CA singlet is four times as tall as each of its lines, and so is any noise taken for one.
    private const float CaNoiseMargin = 1.25f;

    private readonly ModelTask kind;
    private readonly FilterBank bank;
    private readonly ArraySegment<float> spectra;
    private readonly ArraySegment<float> context;
    private readonly ArraySegment<float> singlets;
    private readonly Lanes[] spectrum;
    private readonly Lanes[] fid;

    public FilterWorker(OnnxModel model, FilterDesign design, WindowTask task, int batch)
        : base(model, task, batch)
    {
        var width = model.Info.WindowWidth;
        kind = model.Info.Task;
        bank = new FilterBank(design, width, task);
        spectra = Input("spectra", batch, FilterBank.Channels(design, width), 1, bank.Image.Size);
        context = Input("context", batch, FilterBank.ContextLength, 1, 1);
        singlets = Output("singlets", batch, width, 1, bank.Image.Size);
        spectrum = new Lanes[bank.Sampling.Bins];
        fid = new Lanes[Length];
    }

    public override float NoiseMargin => kind == ModelTask.Ca ? CaNoiseMargin : 1;

    public override void Run()
    {
        MirrorOddWindows();
        bank.Write(Windows, Noise, spectra, context);
        RunGraph();
        for (var first = 0; first < Windows.Length / Length; first += Lanes.Count)
        {
            bank.Image.Read(singlets.AsSpan(first * bank.Image.Size), spectrum);
            bank.Sampling.Sample(spectrum, fid);
            LaneCopy.Store(fid, Length, Windows.AsSpan(first * Length));
        }

        TensorPrimitives.Multiply(Windows, bank.FidScale, Windows);
        MirrorOddWindows();
    }

    /// <summary>
    /// Conjugates every other window for HNCA, which mirrors its spectrum. The model's errors on overlapping doublets
    /// differ in the two views, so the average gains. The other tasks gained nothing.
    /// </summary>
    private void MirrorOddWindows()
    {
        if (kind != ModelTask.Hnca)
        {
            return;
        }

        var size = Windows.Length / Batch;
        for (var window = (FirstWindow + 1) % 2; window < Batch; window += 2)
        {
            var values = Windows.AsSpan(window * size, size);
            for (var i = 1; i < values.Length; i += 2)
            {
                values[i] = -values[i];
            }
        }
    }
}
