using System.Text.Json.Nodes;

namespace FidNet.Cli.Inspection;

/// <summary>What an experiment is, and which command suits it, as <c>fidnet info --json</c> gives it.</summary>
internal static class SpectrumFacts
{
    // Carriers in ppm: carbonyls lie above the first, and Cα between the two.
    private const double CarbonylEdge = 150;
    private const double AlphaEdge = 42;

    public static JsonObject Of(Experiment experiment)
    {
        var facts = new JsonObject
        {
            ["format"] = experiment.Info.Format.ToLowerInvariant(),
            ["axes"] = OfAxes(experiment.Axes),
        };
        if (experiment.Info.IsAsRecorded)
        {
            AddRecorded(facts, experiment);
        }
        else
        {
            (facts["command"], facts["advice"]) = Advise(experiment);
        }

        // Scripts read these keys, so they stay.
        facts["beliefs"] = new JsonArray([
            .. experiment.Info.Facts.Select(fact => new JsonObject
            {
                ["axis"] = fact.Axis,
                ["belief"] = fact.Property,
                ["value"] = fact.Value,
                ["source"] = fact.Source,
            }),
        ]);
        return facts;
    }

    private static void AddRecorded(JsonObject facts, Experiment experiment)
    {
        static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => JsonValue.Create(value))];
        var info = experiment.Info;

        // Rows that a schedule of several axes counts are shown as they will be.
        foreach (var (axis, points) in info.Grid.Count > 1 ? facts["axes"]!.AsArray().Skip(1).Zip(info.Grid) : [])
        {
            axis!["points"] = points;
        }

        facts["mode"] = string.Join(", ", info.Modes);
        facts["nusGrid"] = info.Grid switch
        {
            [] => null,
            [var only] => only,
            var sizes => List(sizes.Select(size => (double)size)),
        };
        facts["groupDelay"] = Math.Round(info.FilterDelay, 4);
        facts["solvent"] = info.Solvent;
        facts["command"] = experiment.IsNus ? "reconstruct" : "process";
        facts["advice"] =
            experiment.IsNus && info.Grid is [] ? "Give its schedule and its grid." : "It needs no flag but --infile.";
        if (experiment.SeriesValues.Count > 0)
        {
            facts["series"] = List(experiment.SeriesValues);
        }
    }

    private static JsonArray OfAxes(IEnumerable<NmrAxis> axes) =>
        [
            .. axes.Select(axis => new JsonObject
            {
                ["label"] = axis.Label,
                ["direct"] = axis.IsDirect,
                ["domain"] = Spelling.Of(axis.Domain),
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

    private static (string Command, string Advice) Advise(Experiment experiment)
    {
        var axes = experiment.Axes.Zip(experiment.Info.Isotopes, (axis, isotope) =>
            (Axis: axis, MayBeCarbon: isotope is null or "13C")
        );
        var fids = axes.Where(each => each.Axis is { Domain: AxisDomain.Time, IsComplex: true })
            .ToLookup(each => each.Axis.IsDirect);
        var count = experiment.Axes.Count;
        return (fids[true].ToArray(), fids[false].ToArray()) switch
        {
            _ when experiment.Info.IsUnexpanded || AreRowsOfPoints(experiment.Axes) => (
                "reconstruct",
                "The rows of a NUS 3D, four to a point, or of a 4D, eight. Give its schedule and the sizes of its grid."
            ),
            _ when experiment.Info.Modes.Contains("magnitude") => (
                "process",
                "Magnitude mode. If it is NUS use reconstruct, with the schedule and grid."
            ),
            _ when experiment.Info.Modes.Contains("TPPI") => ("process", "TPPI mode."),
            ([_], [_, ..]) => (
                "process",
                "Raw data. If they are NUS use reconstruct, with the schedule and grid. "
                    + "The decoupling commands take them too."
            ),
            ([{ MayBeCarbon: true } direct], []) when count > 1 => (
                DecouplerFor(direct.Axis),
                "A guess from the carrier: con_decouple for carbonyls, ca_detect for CA, "
                    + "ctcp_decouple for side chains; or process to finish it as it is."
            ),
            ([_], []) => ("process", "FIDs along the direct axis alone."),
            (_, [{ MayBeCarbon: true, Axis.Carrier: > 110 and < 140 }])
                when count == 3 && experiment.Axes[2].Points == 2 => (
                "aromatic",
                "If its two planes are of the authors' pulse sequence. Otherwise use process."
            ),
            (_, [{ MayBeCarbon: true }]) when count == 3 => (
                "hnca",
                "If the FIDs are 13C doublets. Otherwise use process, or reconstruct if they are NUS."
            ),
            (_, []) => ("plot", "A finished spectrum."),
            var (_, indirect) when !indirect.Any(each => each.MayBeCarbon) => (
                "reconstruct",
                "If it is NUS, give its schedule and grid. If fully sampled, use process or evaluate."
            ),
            _ => (
                "reconstruct",
                "If it is NUS, give its schedule and grid. "
                    + "If fully sampled, use process, hnca for 13C doublets, or evaluate."
            ),
        };
    }

    /// <summary>hmsIST's form: each plane has one point's rows.</summary>
    private static bool AreRowsOfPoints(IReadOnlyList<NmrAxis> axes) =>
        axes is [{ IsDirect: true }, { Points: 4 or 8, IsComplex: false }, _]
        && axes.Skip(1).All(axis => axis.Domain == AxisDomain.Time);

    private static string DecouplerFor(NmrAxis direct) =>
        direct.Carrier switch
        {
            > CarbonylEdge => "con_decouple",
            > AlphaEdge => "ca_detect",
            _ when direct.Label.Contains('C') => "ctcp_decouple",
            _ => "process",
        };
}
