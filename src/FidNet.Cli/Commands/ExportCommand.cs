using FidNet.Export;

namespace FidNet.Cli.Commands;

internal sealed class ExportCommand : Verb
{
    private readonly Func<string> weights;
    private readonly Func<string> outfile;
    private readonly Func<ModelTask?> task;
    private readonly Func<GraphKind?> graph;

    public ExportCommand(Terminal terminal)
        : base(terminal, "export", "Convert FID-Net's Keras weights to an ONNX model.")
    {
        weights = Required<string>("--weights", "The Keras 2 file (.h5).");
        outfile = Required<string>("--outfile", "The model to write (.onnx).");
        task = Choice<ModelTask>("--task", "What the weights do. A published file is known by its checksum.");
        graph = Choice<GraphKind>(
            "--graph",
            "spectral (the default) is several times faster on a CPU; literal is layer for layer, as aromatic always is."
        );
    }

    protected override int Run()
    {
        var path =
            outfile() != "-"
                ? outfile()
                : throw new InputException("A model cannot go to standard output. Name a file with --outfile.");
        var (model, parameters, _) = KerasExporter.Export(weights(), path, task(), graph() ?? GraphKind.Spectral);
        Terminal.Out.WriteLine($"{model.Name}: {Spelling.Of(model.Task)}, {parameters:N0} parameters, {model.Origin}");
        Terminal.Note($"Wrote {path}");
        return 0;
    }
}
