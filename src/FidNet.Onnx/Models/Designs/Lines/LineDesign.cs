namespace FidNet.Models.Designs.Lines;

/// <summary>
/// For spectra that are nearly empty: a pursuit finds their lines, and the graph tells each line's noise from its
/// heights.
/// </summary>
/// <param name="Daring">How many deviations under the noise's tallest bin a line may be.</param>
internal sealed record LineDesign(double Daring) : GraphDesign
{
    public const string Word = "lines";

    public override string Name => Word;

    public override int Format => 3;

    public override bool IsSparse => true;

    public override bool ShrinksByNoise => true;

    public override bool IsQuantitative => true;

    public override IEnumerable<(string, IEnumerable<double>)> Settings =>
        [("overlap", [Overlap]), ("daring", [Daring])];

    public static GraphDesign Read(MetadataReader metadata) =>
        new LineDesign(metadata.Number("daring", min: 0, max: 2))
        {
            Overlap = metadata.Whole("overlap", min: 1, max: 64),
        };

    public override bool Suits(ModelInfo info) =>
        info is { Task: ModelTask.Nus4D, NeedsPhase: true, Batch: 1 } && info.WindowWidth > 2 * Overlap;

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new LineWorker(model, this, task);
}
