namespace FidNet.Models.Designs.Lines;

/// <summary>
/// For spectra that are nearly empty: a pursuit finds their lines, and the graph tells each line's noise from its
/// heights.
/// </summary>
/// <param name="Slack">How many deviations under the noise's tallest bin a line may be.</param>
/// <param name="HasShapes">Whether a line may have a Gaussian part and a coupling.</param>
internal sealed record LineDesign(double Slack, bool HasShapes) : GraphDesign
{
    public const string Word = "lines";

    public override string Name => Word;

    public override int Format => HasShapes ? 4 : 3;

    public LineStyle Style => HasShapes ? LineStyle.Shaped : LineStyle.Exponential;

    public override int MostAxes => 3;

    public override bool LearnsSchedules => false;

    public override bool GivesTrueHeights => true;

    public override IEnumerable<(string, IEnumerable<double>)> Settings =>
        [("overlap", [Overlap]), ("daring", [Slack]), ("shapes", HasShapes ? [1] : [])];

    public static GraphDesign Read(MetadataReader metadata) =>
        new LineDesign(metadata.Number("daring", min: 0, max: 2), metadata.Numbers("shapes", min: 0, max: 1) is [> 0])
        {
            Overlap = metadata.Whole("overlap", min: 1, max: 64),
        };

    public override FidForm FormOf(SamplingSchedule schedule) => new PackedForm(schedule);

    public override bool HasBounds(int[] sizes, bool isExtended) => !isExtended;

    public override bool Suits(ModelInfo info) =>
        info is { Task: ModelTask.Nus4D, NeedsPhase: true, Batch: 1 } && info.WindowWidth > 2 * Overlap;

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new LineWorker(model, this, task);
}
