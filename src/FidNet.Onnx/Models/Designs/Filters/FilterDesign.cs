namespace FidNet.Models.Designs.Filters;

/// <summary>Spectra of the FID under several coupling filters in, and the singlet spectrum out.</summary>
/// <param name="Couplings">The antiphase and in-phase coupling of each filter in turn, in Hz; 0 for none.</param>
/// <param name="Oversampling">Spectrum points per complex point, at least.</param>
/// <param name="Margin">Points wrapped round each end of a spectrum, since graphs cannot pad circularly.</param>
internal sealed record FilterDesign(IReadOnlyList<double> Couplings, double Oversampling, int Margin) : GraphDesign
{
    public const string Word = "filters";

    public override string Name => Word;

    public override bool NeedsSweepWidth => true;

    public override IEnumerable<(string, IEnumerable<double>)> Settings =>
        [("oversampling", [Oversampling]), ("margin", [Margin]), ("filters", Couplings)];

    public static GraphDesign Read(MetadataReader metadata) =>
        new FilterDesign(
            metadata.Numbers("filters", min: 0, max: 1000),
            metadata.Number("oversampling", min: 2, max: 4),
            metadata.Whole("margin", min: 0, max: 256)
        );

    public override bool Suits(ModelInfo info) =>
        Couplings.Count is > 0 and <= 64 && Couplings.Count % 2 == 0 && !info.Task.IsReconstruction();

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new FilterWorker(model, this, task, batch);
}
