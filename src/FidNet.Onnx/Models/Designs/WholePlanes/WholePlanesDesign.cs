namespace FidNet.Models.Designs.WholePlanes;

/// <summary>Two whole planes in, and a spectrum and its confidence out, as the aromatic network has it.</summary>
internal sealed record WholePlanesDesign : GraphDesign
{
    public const string Word = "whole";

    public override string Name => Word;

    public override int Format => 4;

    public override bool DefersToTheData => false;

    public override bool IsAllGraph => true;

    public override bool IsOneCall => true;

    public static GraphDesign Read(MetadataReader metadata) => new WholePlanesDesign();

    public override bool Suits(ModelInfo info) =>
        info is { Task: ModelTask.Aromatic, Batch: 1, WindowLength: 0 } && info.WindowWidth % 4 == 0;

    public override WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch) =>
        new WholePlanesWorker(model, task);
}
