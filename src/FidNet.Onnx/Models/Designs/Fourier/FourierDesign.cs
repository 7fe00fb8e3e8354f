namespace FidNet.Models.Designs.Fourier;

/// <summary>A FID of any length with its mask and Fourier matrix in, and the FID out.</summary>
/// <param name="Oversampling">Spectrum points per complex point, at least.</param>
internal sealed record FourierDesign(double Oversampling) : GraphDesign
{
    public const string Word = "fourier";

    // The matrix grows with the square of the grid.
    private const int LongestGrid = 2048;

    public override string Name => Word;

    public override IEnumerable<(string, IEnumerable<double>)> Settings => [("oversampling", [Oversampling])];

    public static GraphDesign Read(MetadataReader metadata) =>
        new FourierDesign(metadata.Number("oversampling", min: 1, max: 4));

    public override int LongestFid(ModelInfo info) => LongestGrid;

    public override bool Suits(ModelInfo info) => info is { WindowWidth: 1, Task: ModelTask.Nus };

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new FourierWorker(model, this, task, batch);
}
