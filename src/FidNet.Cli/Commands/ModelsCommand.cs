using FidNet.Export;

namespace FidNet.Cli;

internal sealed class ModelsCommand : Verb
{
    private readonly Func<string?> folder;

    public ModelsCommand(Terminal terminal)
        : base(terminal, "models", "List the bundled and exported models, and the classical methods.") =>
        folder = Optional<string>("--folder", "Also list the .onnx files here. By default, the current folder.");

    public static string Ranges(ModelInfo model) => string.Join("; ", new[]
    {
        model.Points is { } points ? $"{points} points" : model.WindowLength > 0 ? $"up to {model.WindowLength / 2} points" : null,
        model.Schedule.Count > 0 ? $"one schedule of {model.Schedule.Count}" : null,
        model.Sampling is { } sampling ? $"{100 * sampling.Min:0} to {100 * sampling.Max:0}% sampling" : null,
        model.AcquisitionTime is { } seconds ? $"{seconds} s" : null,
        model.Coupling is { } coupling ? $"J {coupling} Hz" : null,
    }.OfType<string>());

    protected override int Run()
    {
        if (folder() is { } named && !Directory.Exists(named))
        {
            throw new InputException($"There is no folder {named}. Check --folder.");
        }

        var files = new[] { KerasExporter.CacheFolder, folder() ?? "." }.Where(Directory.Exists).SelectMany(path => Directory.GetFiles(path, "*.onnx").Order(StringComparer.Ordinal));
        List<string[]> rows = [["Model", "Task", "Ranges", "Origin"]];
        foreach (var name in BundledModels.Names.Concat(Baseline.Names).Concat(files))
        {
            try
            {
                var model = Baseline.Names.Contains(name) ? Baseline.Describe(name) : BundledModels.Describe(name);
                rows.Add([name, ModelMetadata.Word(model.Task), Ranges(model), model.Origin]);
            }
            catch (InputException error)
            {
                Terminal.Warn([error.Message]);
            }
        }

        Terminal.Table(rows);
        return 0;
    }
}
