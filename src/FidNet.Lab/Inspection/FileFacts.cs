using System.Text.Json.Nodes;
using FidNet.Files;
using FidNet.Formats.Descriptions;
using FidNet.Formats.NmrPipe;
using FidNet.Formats.Schedules;
using FidNet.Formats.Sparky;
using FidNet.Messages;
using FidNet.Models;
using FidNet.Spectra;

namespace FidNet.Lab.Inspection;

/// <summary>What a file is, and which command suits it, as <c>fidnet info --json</c> gives it.</summary>
public static class FileFacts
{
    // Carriers in ppm: carbonyls lie above the first, and Cα between the two.
    private const double CarbonylEdge = 150;
    private const double AlphaEdge = 42;

    /// <summary>The facts of a schedule or an ONNX model, or null if the file is a spectrum.</summary>
    /// <exception cref="InputException">
    /// It is none of those. No part of it is quoted, as it could be anything.
    /// </exception>
    public static JsonObject? OfOtherFile(string path)
    {
        if (UcsfReader.Holds(path) || PipeHeader.Starts(path))
        {
            return null;
        }

        if (path.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase))
        {
            return OfModel(OnnxFile.Describe(path));
        }

        return LooksLikeASchedule(path)
            ? OfSchedule(path)
            : throw new InputException(
                $"{path} is not in a known format. Pass NMRPipe data, a Sparky file, "
                    + $"a Bruker or Varian folder, a schedule, or a model."
            );
    }

    public static (JsonObject Facts, IReadOnlyList<Notice> Notices) Of(Experiment experiment)
    {
        var description = experiment.Description;
        var facts = description.Maker.IsSpectrometer ? OfFolder(description) : OfData(description);
        facts["beliefs"] = Beliefs.Of(description);
        return (facts, [.. description.Provenance.Notices, .. experiment.Doubts()]);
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

    private static JsonObject OfData(Description description)
    {
        var data = RowReader.Read(description, schedule: null);
        var (command, advice) =
            description.IsUnexpanded || UnexpandedRows.AreLikely(data.Shape)
                ? (
                    "reconstruct",
                    "The rows of a NUS 3D, four to a point, or of a 4D, eight. Give its schedule and the sizes of its "
                        + "grid."
                )
                : Advise(data);
        return new JsonObject()
        {
            ["format"] = description.Maker.Name.ToLowerInvariant(),
            ["axes"] = OfAxes(data.Shape),
            ["command"] = command,
            ["advice"] = advice,
        };
    }

    private static JsonObject OfFolder(Description folder)
    {
        static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => JsonValue.Create(value))];

        // Rows that a schedule of several axes counts are shown as they will be.
        var axes = folder.Grid is { Length: > 1 } grid
            ? [folder.Axes[0], .. folder.Axes[1..].Zip(grid, (axis, points) => axis.AsFid(points))]
            : folder.Axes;
        var facts = new JsonObject
        {
            ["format"] = folder.Maker.Name.ToLowerInvariant(),
            ["axes"] = OfAxes(axes),
            ["mode"] = string.Join(", ", folder.Indirect.Select(axis => axis.Quadrature!.Name)),
            ["nusGrid"] = folder.Grid is { Length: > 1 } sizes
                ? List(sizes.Select(size => (double)size))
                : folder.Grid?[0],
            ["groupDelay"] = Math.Round(axes[0].FilterDelay, 4),
            ["solvent"] = folder.Origin.Solvent,
            ["command"] = folder.Grid is null ? "process" : "reconstruct",
            ["advice"] = "It needs no flag but --infile.",
        };
        if (folder.SeriesValues.Length > 0)
        {
            facts["series"] = List(folder.SeriesValues);
        }

        return facts;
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
            _ when data.Provenance.RealSampling == RealSampling.Magnitude => (
                "process",
                "Magnitude mode. If it is NUS use reconstruct, with the schedule and grid."
            ),
            _ when data.Provenance.RealSampling == RealSampling.Tppi => ("process", "TPPI mode."),
            ({ IsFid: true }, > 0) => (
                "process",
                "Raw data. If they are NUS use reconstruct, with the schedule and grid. "
                    + "The decoupling commands take them too."
            ),
            ({ IsFid: true } direct, 0) when data.Shape.Length > 1 && MayBeCarbon(direct, data) => (
                DecouplerFor(direct),
                "A guess from the carrier: con_decouple for carbonyls, ca_detect for CA, "
                    + "ctcp_decouple for side chains; or process to finish it as it is."
            ),
            ({ IsFid: true }, 0) => ("process", "FIDs along the direct axis alone."),
            (_, 1) when data.Shape.Length == 3 && MayBeCarbon(data.Shape[data.IndirectFids[0]], data) => (
                "hnca",
                "If the FIDs are 13C doublets. Otherwise use process, or reconstruct if they are NUS."
            ),
            (_, > 0) when !data.IndirectFids.Any(axis => MayBeCarbon(data.Shape[axis], data)) => (
                "reconstruct",
                "If it is NUS, give its schedule and grid. If fully sampled, use process or evaluate."
            ),
            (_, > 0) => (
                "reconstruct",
                "If it is NUS, give its schedule and grid. "
                    + "If fully sampled, use process, hnca for 13C doublets, or evaluate."
            ),
            _ => ("plot", "A finished spectrum."),
        };

    private static bool MayBeCarbon(NmrAxis axis, NmrData data) => Nuclei.Of(axis, data.Shape) is null or Nuclei.Carbon;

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
            ["command"] = columns < Limits.Axes ? "reconstruct" : null,
            ["advice"] = columns < Limits.Axes ? "Pass it as --sampling-schedule." : "5D schedules are not supported.",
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

    /// <summary>Text with no control characters, most of whose words are numbers.</summary>
    private static bool LooksLikeASchedule(string path)
    {
        if (new FileInfo(path).Length > Limits.TextBytes)
        {
            return false;
        }

        var lines = InputFile.ReadLines(path);
        var listed = lines.Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0).ToArray();
        var isText = lines.All(line => line.All(letter => letter == '\t' || !char.IsControl(letter)));
        return isText
            && 2 * listed.Count(line => char.IsAsciiDigit(line.Trim('"').FirstOrDefault())) > listed.Length - 1
            && listed.Length > 0;
    }
}
