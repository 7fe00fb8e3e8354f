using System.Text.Json.Nodes;
using FidNet.Cli.Flags;
using FidNet.Export;
using FidNet.Lab.Inspection;

namespace FidNet.Cli.Commands;

internal sealed class InfoCommand : Verb
{
    private readonly InputFlags input;
    private readonly Func<bool> json;

    public InfoCommand(Terminal terminal)
        : base(terminal, "info", "Say what a file is, and which command suits it.")
    {
        input = new InputFlags(this, "NMRPipe data, a Bruker folder, a schedule, or a model.");
        json = Optional<bool>("--json", "Answer in JSON.");
    }

    protected override int Run()
    {
        var facts = OtherFile(input.Path) ?? Spectrum();
        if (json())
        {
            Terminal.Out.WriteLine(facts.ToJsonString(new() { WriteIndented = true }));
            return 0;
        }

        static string Text(JsonNode? node) =>
            node is JsonObject entry
                ? string.Join(", ", entry.Select(pair => $"{pair.Key} {Text(pair.Value)}"))
                : node?.ToString() ?? "none";
        Terminal.Table(
            facts.SelectMany(fact =>
                fact.Value is JsonArray list
                    ? list.Select(item => new[] { fact.Key, Text(item) })
                    :
                    [
                        [fact.Key, Text(fact.Value)],
                    ]
            )
        );
        return 0;
    }

    private static JsonObject? OtherFile(string path)
    {
        // A named pipe has no length, and can be read only once.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return null;
        }

        return KerasExporter.IsHdf5(path)
            ? new JsonObject()
            {
                ["format"] = "hdf5",
                ["command"] = "export",
                ["advice"] = "If it holds FID-Net weights, export it, or pass it as --model.",
            }
            : FileFacts.OfScheduleOrModel(path);
    }

    private JsonObject Spectrum()
    {
        using var experiment = input.Open();
        return FileFacts.Of(experiment);
    }
}
