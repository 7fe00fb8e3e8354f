using System.Text.Json.Nodes;
using FidNet.Export;

namespace FidNet.Cli;

internal sealed class InfoCommand : Verb
{
    private readonly Func<string> infile;
    private readonly Func<bool> json;

    public InfoCommand(Terminal terminal)
        : base(terminal, "info", "Say what a file is, and which command suits it.") =>
        (infile, json) = (Infile("NMRPipe data, a Bruker folder, a schedule, or a model."), Optional<bool>("--json", "Answer in JSON."));

    protected override int Run()
    {
        var facts = Describe(infile());
        if (json())
        {
            Terminal.Out.WriteLine(facts.ToJsonString(new() { WriteIndented = true }));
            return 0;
        }

        static string Words(JsonNode? node) => node is JsonObject entry ? string.Join(", ", entry.Select(pair => $"{pair.Key} {Words(pair.Value)}")) : node?.ToString() ?? "none";
        Terminal.Table(facts.SelectMany(fact => fact.Value is JsonArray list ? list.Select(item => new[] { fact.Key, Words(item) }) : [[fact.Key, Words(fact.Value)]]));
        return 0;
    }

    private static JsonArray Axes(NmrAxis[] axes) =>
    [
        .. axes.Select(axis => new JsonObject
        {
            ["label"] = axis.Label,
            ["direct"] = axis.IsDirect,
            ["domain"] = ModelMetadata.Word(axis.Domain),
            ["points"] = axis.Points,
            ["complex"] = axis.IsComplex,
            ["sweepWidthHz"] = Math.Round(axis.SweepWidth, 3),
            ["observeMHz"] = Math.Round(axis.ObserveFrequency, 4),
            ["firstPpm"] = Shift(axis, 0),
            ["lastPpm"] = Shift(axis, axis.Points - 1),
        }),
    ];

    private static double? Shift(NmrAxis axis, int point) => axis.Domain == AxisDomain.Frequency && double.IsFinite(axis.Ppm(point)) ? Math.Round(axis.Ppm(point), 4) : null;

    private static (string? Command, string Advice) Advise(NmrData data) => (data.Shape.FirstOrDefault(axis => axis.IsDirect), data.IndirectFids.Length) switch
    {
        _ when data.UnsupportedMode is { } mode && data.Shape.Any(axis => axis.Domain == AxisDomain.Time) => (null, $"FIDs in {mode} mode are not supported."),
        ({ IsFid: true }, > 0) => ("process", "Raw data. Add --keep indirect before reconstruct or hnca, or --keep direct before decoupling the direct axis."),
        ({ IsFid: true } direct, 0) when data.Shape.Length > 1 => (direct.Carrier switch { > 150 => "con_decouple", > 42 => "ca_detect", _ when direct.Label.Contains('C') => "ctcp_decouple", _ => "process" },
            "A guess from the carrier: con_decouple for carbonyls, ca_detect for CA, ctcp_decouple for side chains; or process to finish it as it is."),
        ({ IsFid: true }, 0) => ("process", "A single FID."),
        (_, 1) when data.Shape.Length == 3 => ("hnca", "If the FIDs are 13C doublets. Otherwise use process, or reconstruct if they are NUS."),
        (_, > 0) => ("reconstruct", "If it is NUS, give its schedule and grid. If fully sampled, use process, hnca for 13C doublets, or evaluate."),
        _ => ("plot", "A finished spectrum."),
    };

    private static JsonObject Schedule(string path)
    {
        var rows = ScheduleFile.Rows(InputFile.ReadLines(path), path, []);
        var (columns, values) = (rows.Count == 1 ? 1 : rows.Max(row => row.Values.Length), rows.SelectMany(row => row.Values).ToArray());
        return new()
        {
            ["format"] = "schedule",
            ["columns"] = columns,
            ["points"] = values.Length / columns,
            ["smallest"] = values.Min(),
            ["largest"] = values.Max(),
            ["command"] = columns <= 2 ? "reconstruct" : null,
            ["advice"] = columns <= 2 ? "Pass it as --sampling-schedule." : "4D schedules are not supported.",
        };
    }

    private static JsonObject Model(ModelInfo model) =>
        new() { ["format"] = "onnx", ["name"] = model.Name, ["task"] = ModelMetadata.Word(model.Task), ["origin"] = model.Origin, ["ranges"] = ModelsCommand.Ranges(model), ["advice"] = "Pass it as --model." };

    private static bool IsText(string path)
    {
        using var file = InputFile.Open(path);
        var start = file.CanSeek ? InputFile.ReadUpTo(file, 16).ToArray().Take(16).ToArray() : [];
        return start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || (start.Length > 0 && start.All(letter => letter >= 9));
    }

    private JsonObject Describe(string path)
    {
        if (File.Exists(path) && new FileInfo(path).Length > 0)
        {
            if (KerasFile.IsHdf5(path))
            {
                return new() { ["format"] = "hdf5", ["command"] = "export", ["advice"] = "If it holds FID-Net weights, export it, or pass it as --model." };
            }

            if (path.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase) || IsText(path))
            {
                return IsText(path) ? Schedule(path) : Model(OnnxFile.Describe(path));
            }
        }

        using var input = new Input(path, Terminal);
        if (input.Bruker is { } bruker)
        {
            return new()
            {
                ["format"] = "bruker",
                ["axes"] = Axes(bruker.Axes),
                ["mode"] = bruker.Mode,
                ["nusGrid"] = bruker.Grid,
                ["groupDelay"] = Math.Round(bruker.Delay, 4),
                ["solvent"] = bruker.Solvent,
                ["command"] = bruker.Grid is null ? "process" : "reconstruct",
                ["advice"] = "It needs no flag but --infile.",
            };
        }

        var (command, advice) = Advise(input.Pipe);
        return new() { ["format"] = "nmrpipe", ["axes"] = Axes(input.Pipe.Shape), ["command"] = command, ["advice"] = advice };
    }
}
