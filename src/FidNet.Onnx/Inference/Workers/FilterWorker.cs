namespace FidNet;

/// <summary>Runs a compact decoupler: filtered spectra in, the singlet spectrum out, and back to a FID.</summary>
internal sealed class FilterWorker : GraphWorker
{
    private readonly FilterBank bank;
    private readonly float[] spectra, context, singlets;
    private readonly Lanes[] spectrum, fid;

    public FilterWorker(OnnxModel model, WindowTask task, int batch)
        : base(model, task, batch)
    {
        bank = new(model.Info, task);
        (spectra, context) = (Input("spectra", batch, FilterBank.Channels(model.Info), 1, bank.Image.Size), Input("context", batch, FilterBank.ContextLength, 1, 1));
        (singlets, spectrum, fid) = (Output("singlets", batch, model.Info.WindowWidth, 1, bank.Image.Size), new Lanes[bank.Sampling.Bins], new Lanes[Length]);
    }

    public override void Run()
    {
        bank.Write(Windows, Noise, spectra, context);
        RunGraph();
        for (var first = 0; first < Windows.Length / Length; first += Lanes.Count)
        {
            bank.Image.Read(singlets.AsSpan(first * bank.Image.Size), spectrum);
            bank.Sampling.Sample(spectrum, fid);
            LaneCopy.Store(fid, Length, Windows.AsSpan(first * Length));
        }

        System.Numerics.Tensors.TensorPrimitives.Multiply(Windows, bank.FidScale, Windows);
    }
}
