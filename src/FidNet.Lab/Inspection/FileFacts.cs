using System.Text.Json.Nodes;
using FidNet.Files;
using FidNet.Formats;
using FidNet.Formats.Schedules;
using FidNet.Messages;
using FidNet.Models;

namespace FidNet.Lab.Inspection;

/// <summary>What a file is, and which command suits it, as <c>fidnet info --json</c> gives it.</summary>
public static class FileFacts
{
    // Carriers in ppm: carbonyls lie above the first, and Cα between the two.
    private const double CarbonylEdge = 150;
    private const double AlphaEdge = 42;

    /// <summary>The facts of a schedule or an ONNX model, or null if the file is neither.</summary>
    public static JsonObject? OfScheduleOrModel(string path)
    {
        if (IsText(path))
        {
            return OfSchedule(path);
        }

        return path.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase) ? OfModel(OnnxFile.Describe(path)) : null;
    }

    public static JsonObject Of(Experiment experiment)
    {
        if (experiment.Reader is IRawFolder folder)
        {
            return new JsonObject()
            {
                ["format"] = folder.Format,
                ["axes"] = OfAxes(folder.Axes),
                ["mode"] = folder.Mode,
                ["nusGrid"] = folder.Grid?[0],
                ["groupDelay"] = Math.Round(folder.FilterDelay, 4),
                ["solvent"] = folder.Solvent,
                ["command"] = folder.Grid is null ? "process" : "reconstruct",
                ["advice"] = "It needs no flag but --infile.",
            };
        }

        var data = experiment.Read();
        var (command, advice) = Advise(data);
        return new JsonObject()
        {
            ["format"] = "nmrpipe",
            ["axes"] = OfAxes(data.Shape),
            ["command"] = command,
            ["advice"] = advice,
        };
    }

    /// <summary>What a model is meant for, in words.</summary>
    public static string Ranges(ModelInfo model)
    {
        var window = model.WindowLength > 0 ? Invariant($"up to {model.WindowLength / 2} points") : null;
        string?[] ranges =
        [
            model.Points is { } points ? $"{points} points" : window,
            model.Schedule.Count > 0 ? Invariant($"one schedule of {model.Schedule.Count}") : null,
            model.Sampling is { } sampling
                ? Invariant($"{100 * sampling.Min:0} to {100 * sampling.Max:0}% sampling")
                : null,
            model.AcquisitionTime is { } seconds ? $"{seconds} s" : null,
            model.Coupling is { } coupling ? $"J {coupling} Hz" : null,
        ];
        return string.Join("; ", ranges.OfType<string>());
    }

    private static JsonArray OfAxes(NmrAxis[] axes) =>
        [
            .. axes.Select(axis => new JsonObject
            {
                ["label"] = axis.Label,
                ["direct"] = axis.IsDirect,
                ["domain"] = Words.Of(axis.Domain),
                ["points"] = axis.Points,
                ["complex"] = axis.IsComplex,
                ["sweepWidthHz"] = Math.Round(axis.SweepWidth, 3),
                ["observeMHz"] = Math.Round(axis.ObserveFrequency, 4),
                ["firstPpm"] = Shift(axis, point: 0),
                ["lastPpm"] = Shift(axis, axis.Points - 1),
            }),
        ];

    private static double? Shift(NmrAxis axis, int point) =>
        axis.Domain == AxisDomain.Frequency && double.IsFinite(axis.Ppm(point)) ? Math.Round(axis.Ppm(point), 4) : null;

    private static (string? Command, string Advice) Advise(NmrData data) =>
        (data.Direct, data.IndirectFids.Length) switch
        {
            _ when data.Provenance.UnsupportedMode is { } mode
                    && data.Shape.Any(axis => axis.Domain == AxisDomain.Time) => (
                null,
                $"FIDs in {mode} mode are not supported."
            ),
            ({ IsFid: true }, > 0) => (
                "process",
                "Raw data. If they are NUS use reconstruct, with the schedule and grid. "
                    + "The decoupling commands take them too."
            ),
            ({ IsFid: true } direct, 0) when data.Shape.Length > 1 => (
                DecouplerFor(direct),
                "A guess from the carrier: con_decouple for carbonyls, ca_detect for CA, "
                    + "ctcp_decouple for side chains; or process to finish it as it is."
            ),
            ({ IsFid: true }, 0) => ("process", "A single FID."),
            (_, 1) when data.Shape.Length == 3 => (
                "hnca",
                "If the FIDs are 13C doublets. Otherwise use process, or reconstruct if they are NUS."
            ),
            (_, > 0) => (
                "reconstruct",
                "If it is NUS, give its schedule and grid. "
                    + "If fully sampled, use process, hnca for 13C doublets, or evaluate."
            ),
            _ => ("plot", "A finished spectrum."),
        };

    private static string DecouplerFor(NmrAxis direct) =>
        direct.Carrier switch
        {
            > CarbonylEdge => "con_decouple",
            > AlphaEdge => "ca_detect",
            _ when direct.Label.Contains('C') => "ctcp_decouple",
            _ => "process",
        };

    private static JsonObject OfSchedule(string path)
    {
        var rows = ScheduleFile.Rows(InputFile.ReadLines(path), path, warnings: []);
        var columns = rows.Count == 1 ? 1 : rows.Max(row => row.Values.Length);
        var values = rows.SelectMany(row => row.Values).ToArray();
        return new JsonObject()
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

    private static JsonObject OfModel(ModelInfo model) =>
        new()
        {
            ["format"] = "onnx",
            ["name"] = model.Name,
            ["task"] = Words.Of(model.Task),
            ["origin"] = model.Origin,
            ["ranges"] = Ranges(model),
            ["advice"] = "Pass it as --model.",
        };

    private static bool IsText(string path)
    {
        const int Sniffed = 16;
        using var file = InputFile.Open(path);
        var start = file.CanSeek ? InputFile.ReadUpTo(file, Sniffed).ToArray().Take(Sniffed).ToArray() : [];
        return start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]
            || (start.Length > 0 && start.All(letter => letter >= '\t'));
    }
}
