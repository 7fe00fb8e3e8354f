namespace FidNet.Models.Designs.FixedWindow;

/// <summary>A window of fixed length in, and the same out, as the published networks have it.</summary>
internal sealed record FixedWindowDesign : GraphDesign
{
    public const string Word = "window";

    public override string Name => Word;

    // The published networks' output is left as it is, to match the original tool.
    public override bool DefersToTheData => false;

    public override bool IsAllGraph => true;

    public static GraphDesign Read(MetadataReader metadata) => new FixedWindowDesign();

    public override int LongestFid(ModelInfo info) => info.WindowLength / 2;

    public override bool Suits(ModelInfo info) => info is { WindowLength: > 1, Task: not ModelTask.Nus3D };

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new FixedWindowWorker(model, task, batch);
}
