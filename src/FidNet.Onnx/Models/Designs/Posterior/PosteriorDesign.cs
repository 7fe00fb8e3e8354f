namespace FidNet.Models.Designs.Posterior;

/// <summary>One stage that proposes a Gaussian prior, which the runtime solves against the data.</summary>
/// <param name="Stages">Runs of the graph.</param>
/// <param name="StateChannels">Channels carried between them.</param>
/// <param name="Oversampling">Spectrum points per complex point, at least.</param>
/// <param name="Margin">Points wrapped round each end of a spectrum, since graphs cannot pad circularly.</param>
internal sealed record PosteriorDesign(int Stages, int StateChannels, double Oversampling, int Margin) : GraphDesign
{
    public const string Word = "posterior";

    public override string Name => Word;

    public override bool ShrinksByNoise => true;

    public override IEnumerable<(string, IEnumerable<double>)> Settings =>
        [("stages", [Stages]), ("state", [StateChannels]), ("oversampling", [Oversampling]), ("margin", [Margin])];

    public static GraphDesign Read(MetadataReader metadata) =>
        new PosteriorDesign(
            metadata.Whole("stages", min: 1, max: 64),
            metadata.Whole("state", min: 1, max: 512),
            metadata.Number("oversampling", min: 2, max: 4),
            metadata.Whole("margin", min: 0, max: 256)
        );

    public override bool Suits(ModelInfo info) => info.Task.IsReconstruction();

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new PosteriorWorker(model, this, task, batch);
}
