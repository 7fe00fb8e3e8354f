using FidNet.Formats.Raw;
using FidNet.Spectra;

namespace FidNet.Formats.Bruker;

/// <summary>Reads what a Bruker 2D, 3D or series experiment's parameters say of it.</summary>
internal sealed class BrukerFolder
{
    // FnTYPE for NUS, and the values of AQ_mod whose FIDs are complex.
    private const int NonUniform = 2;
    private static readonly int[] ComplexModes = [1, 3];

    private readonly string folder;
    private readonly BrukerAxis direct;
    private readonly BrukerParameters acqus;
    private readonly BrukerAxis[] indirect;
    private readonly SeriesList? list;

    private BrukerFolder(string folder)
    {
        this.folder = folder;
        direct = new BrukerAxis(folder, dimension: 1);
        acqus = direct.Acquisition;
        indirect = [.. Enumerable.Range(2, Dimensions() - 1).Select(dimension => new BrukerAxis(folder, dimension))];
        list = SeriesList.Find(folder);
    }

    /// <summary>
    /// Whether acqu3s is the inner loop. Only AQSEQ says: the files describe the same axes either way.
    /// </summary>
    private bool ThirdIsInner => indirect.Length == 2 && acqus.Whole("AQSEQ", min: 0, max: 1, absent: 0) == 1;

    public static bool Holds(string folder) => File.Exists(Path.Combine(folder, "acqus"));

    public static RawFolder Open(string folder, ReadingHints hints) =>
        new BrukerFolder(folder).Describe(hints).Checked();

    private static RawAxis Loop(BrukerAxis axis, Quadrature quadrature, int position)
    {
        var points = Math.Max(1, axis.Size / quadrature.Parts);
        var described =
            quadrature == Quadrature.Series ? NmrAxis.Series(points, position) : axis.Describe(points, position);
        return new RawAxis(described, quadrature, PointStride: 0, PartStride: 0);
    }

    private RawFolder Describe(ReadingHints hints)
    {
        // A series is always the last axis of the data, whichever file describes it.
        var axes = indirect
            .Select(axis => (Parameters: axis, Quadrature: QuadratureOf(axis)))
            .OrderBy(axis => axis.Quadrature == Quadrature.Series)
            .ToArray();
        RawAxis[] loops = [.. axes.Select((axis, i) => Loop(axis.Parameters, axis.Quadrature, position: i + 1))];
        var sampled = axes.Where(axis => axis.Quadrature != Quadrature.Series).ToArray();

        // A stray nuslist proves nothing, and nor does NusTD.
        var grid = hints.Grid
            ?? (
                acqus.Code("FnTYPE", absent: 0) == NonUniform
                    ?
                    [
                        .. sampled.Select(axis =>
                            axis.Parameters.Acquisition.Whole("NusTD", min: 4, 2 * Limits.Grid) / axis.Quadrature.Parts
                        ),
                    ]
                    : null
            );
        CheckModes(loops, grid, sampled.Length);
        var secondIsInner = ThirdIsInner == (axes[0].Parameters == indirect[0]) && loops.Length == 2;
        var planes = loops[^1].Quadrature == Quadrature.Series ? loops[^1].Points : 0;
        BrukerAxis[] described = [direct, .. sampled.Select(axis => axis.Parameters)];
        var ser = Path.Combine(folder, "ser");
        var schedule = Path.Combine(folder, "nuslist");
        return new RawFolder(
            folder,
            "bruker",
            () => new SerFile(ser, acqus),
            DirectAxis(loops),
            Arrange(loops, grid, secondIsInner, hints.SwapRows)
        )
        {
            Files =
            [
                ser,
                schedule,
                .. indirect.Prepend(direct).SelectMany(axis => axis.Files),
                .. list is null ? [] : new[] { list.Path },
            ],
            SchedulePath = schedule,
            Grid = grid,
            Solvent = acqus.Text("SOLVENT"),
            Gain = acqus.Number("NS", min: 0, max: 1e9, absent: 0) * acqus.Number("RG", min: 0, max: 1e9, absent: 0),
            SeriesValues = planes > 0 ? list?.Values(planes) ?? [] : [],
            Steps = [.. Steps(loops), .. described.SelectMany(axis => axis.Steps)],
            Warnings =
            [
                .. described.SelectMany(axis => axis.Warnings),
                .. Doubts(loops, grid, schedule),
                .. planes > 0 ? list?.Doubts(planes) ?? [] : [],
            ],
        };
    }

    private int Dimensions()
    {
        var dimensions = acqus.Code("PARMODE", absent: 1) + 1;
        return dimensions switch
        {
            1 => throw new InputException($"{folder} is a 1D experiment. Pass a 2D or 3D one, which has a ser file."),
            > 3 => throw InputException.Of(
                $"{folder} is a {dimensions}D experiment, and 4D and above are not supported. "
                    + $"Convert it with NMRPipe, and pass its 3D cubes."
            ),
            _ => dimensions,
        };
    }

    /// <summary>
    /// Magnitude mode and a series are both called QF. A 2D is a series only if it has a list of delays.
    /// </summary>
    private Quadrature QuadratureOf(BrukerAxis axis) =>
        axis.Mode switch
        {
            0 or 1 when list is not null => Quadrature.Series,
            1 => indirect.Length == 2 ? Quadrature.Series : Quadrature.Magnitude,
            3 => Quadrature.Tppi,
            4 => Quadrature.States,
            5 => Quadrature.StatesTppi,
            6 => Quadrature.EchoAntiecho,
            var other => throw InputException.Of(
                $"{axis.Acquisition.Path} has FnMODE {other} "
                    + $"({other switch { 0 => "undefined, with no MC2 in pdata/1", 2 => "QSEQ", _ => "unknown" }}), "
                    + $"which is not read. Set the mode in TopSpin, or convert it with bruk2pipe."
            ),
        };

    private void CheckModes(RawAxis[] loops, int[]? grid, int sampledAxes)
    {
        if (!ComplexModes.Contains(acqus.Code("AQ_mod", absent: 3)))
        {
            throw new InputException(
                $"{folder} has a direct axis that is not complex (AQ_mod qf or qseq). Convert it with bruk2pipe."
            );
        }

        if (
            loops is [var first, var second]
            && (first.Quadrature == Quadrature.Series || second.Quadrature == Quadrature.Tppi)
        )
        {
            throw new InputException(
                $"{folder} is a 3D in {first.Quadrature.Name} and {second.Quadrature.Name} mode, "
                    + $"which is not read. Convert it with bruk2pipe."
            );
        }

        if (grid is not null && grid.Length != sampledAxes)
        {
            throw InputException.Of(
                $"{folder} has {sampledAxes} indirect frequency axis(es), "
                    + $"and --max-points gives {grid.Length}. Give one size for each."
            );
        }
    }

    private NmrAxis DirectAxis(RawAxis[] loops)
    {
        var axis = direct.Describe(Math.Max(1, direct.Size / 2), position: 0);

        // TopSpin's sum of echo and antiecho is a quarter turn from ours.
        var turn = 90 * loops.Count(loop => loop.Quadrature == Quadrature.EchoAntiecho);
        var stored = axis.StoredPhase is { } phase
            ? phase with
            {
                P0 = Math.IEEERemainder(phase.P0 + turn, 360),
            }
            : (Phase?)null;
        return axis with { FilterDelay = GroupDelay.Of(acqus), StoredPhase = stored, SignOrigin = SignOrigin.Stored };
    }

    private RawAxis[] Arrange(RawAxis[] loops, int[]? grid, bool secondIsInner, bool swapRows)
    {
        if (grid?.Length == 2)
        {
            var entries = (long)indirect[0].Size * indirect[1].Size / 4;
            return RowOrder.Sparse3D(loops[0], loops[1], entries, secondIsFastest: secondIsInner != swapRows);
        }

        return secondIsInner ? [.. RowOrder.Nested(loops[1], loops[0]).Reverse()] : RowOrder.Nested(loops);
    }

    private IEnumerable<string> Steps(RawAxis[] loops)
    {
        var modes = string.Join(", ", loops.Select(loop => $"{loop.Axis.Label} {loop.Quadrature.Name}"));
        var scale = SerFile.Exponent(acqus) is not 0 and var exponent
            ? Invariant($"; values times 2^{exponent} (NC)")
            : "";
        yield return $"Bruker: {modes}{scale}";
    }

    private IEnumerable<string> Doubts(RawAxis[] loops, int[]? grid, string schedule)
    {
        if (grid?.Length == 2 && ThirdIsInner)
        {
            yield return "This is NUS with AQSEQ 312, a layout that no real file has proved. "
                + "Check the result's axes; --swap-columns and --swap-rows change the order.";
        }

        // hmsIST's pulse programs record four FIDs for each point, and do not set FnTYPE.
        if (
            grid is null
            && loops.Length == 2
            && File.Exists(schedule)
            && loops.Any(loop => loop.Stored is { IsComplex: true, Points: 2 })
        )
        {
            yield return "One axis has four rows and there is a nuslist, as in hmsIST's NUS. "
                + "If so this result is wrong: "
                + "use `fidnet reconstruct` with --max-points NY,NZ.";
        }
    }
}
