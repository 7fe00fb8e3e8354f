using FidNet.Formats.Raw;
using FidNet.Messages;
using FidNet.Spectra;

namespace FidNet.Formats.Varian;

/// <summary>Reads what a Varian or Agilent 2D, 3D or arrayed experiment's parameters say of it.</summary>
internal sealed class VarianFolder
{
    private readonly string folder;
    private readonly Procpar procpar;
    private readonly VarianAxes axes;
    private readonly string fid;
    private readonly string schedule;

    private VarianFolder(string folder)
    {
        this.folder = folder;
        procpar = new Procpar(Path.Combine(folder, "procpar"));
        axes = new VarianAxes(procpar);
        fid = Path.Combine(folder, "fid");
        schedule = Path.Combine(folder, "sampling.sch");
    }

    /// <summary>
    /// The arrayed parameters, fastest first. Of a group in brackets, which step together, only the first is kept.
    /// </summary>
    private string[] Arrayed
    {
        get
        {
            var groups = procpar.Text("array").Replace(" ", "", StringComparison.Ordinal).Split('(', ')');
            var names = groups.SelectMany(
                (group, i) =>
                    group.Split(',', StringSplitOptions.RemoveEmptyEntries).Take(i % 2 == 1 ? 1 : int.MaxValue)
            );
            return [.. names.Where(name => procpar.Count(name) > 1).Reverse()];
        }
    }

    public static bool Holds(string folder) => File.Exists(Path.Combine(folder, "procpar"));

    public static RawFolder Open(string folder, ReadingHints hints) =>
        new VarianFolder(folder).Describe(hints).Checked();

    private static string PhaseName(int dimension) => dimension == 1 ? "phase" : "phase2";

    private RawFolder Describe(ReadingHints hints)
    {
        using var file = new FidFile(fid);
        var (direct, directDoubts) = axes.Describe(dimension: 0, file.Points, position: 0);
        var dimensions = Dimensions();
        var described = dimensions
            .Select((dimension, i) => axes.Describe(dimension, Increments(dimension), position: i + 1))
            .ToArray();
        var mixes = dimensions
            .Select(dimension =>
                VarianQuadrature.Of(
                    procpar,
                    dimension,
                    HasPairs(dimension),
                    file,
                    StrideOf(PhaseName(dimension), Arrayed)
                )
            )
            .ToArray();
        RawAxis[] loops =
        [
            .. described.Zip(mixes, (axis, mix) =>
                new RawAxis(axis.Axis, mix.Quadrature, PointStride: 0, PartStride: 0)
            ),
        ];
        var grid = hints.Grid ?? Grid(dimensions, file.Rows);
        if (grid is not null && grid.Length != loops.Length)
        {
            throw InputException.Of(
                $"{folder} has {loops.Length} indirect axis(es), and --max-points gives {grid.Length}. "
                    + $"Give one size for each."
            );
        }

        var series = SeriesName(loops);

        // A plane that was cut out of a series keeps the series' procpar.
        var isOnePlane = series is not null && file.Rows == loops[0].Stored.Extent;
        var order = Arrayed.Where(name => !isOnePlane || name != series).ToArray();
        series = isOnePlane ? null : series;
        string[] cut = isOnePlane
            ? [$"{fid} holds one plane's FIDs, though procpar describes a series. It was taken to be that plane."]
            : [];
        return new RawFolder(
            folder,
            "varian",
            () => new FidFile(fid),
            direct,
            Arrange(loops, dimensions, order, series, grid is not null, file.Rows, hints.SwapRows)
        )
        {
            Files = [fid, procpar.Path, schedule],
            SchedulePath = schedule,
            Grid = grid,
            Solvent = SafeText.Clean(procpar.Text("solvent"), longest: 40),
            Gain = Gain(),
            SeriesValues = series is null ? [] : procpar.Numbers(series),
            Steps = [$"Varian: {string.Join(", ", loops.Select(loop => $"{loop.Axis.Label} {loop.Quadrature.Name}"))}"],
            Warnings =
            [
                .. directDoubts,
                .. described.SelectMany(axis => axis.Doubts),
                .. mixes.Select(mix => mix.Doubt).OfType<string>(),
                .. cut,
                .. Unapplied(),
            ],
        };
    }

    /// <summary>The receiver's gain is in decibels. It is not known if it or the scans were stepped.</summary>
    private double Gain() =>
        (procpar.Numbers("nt"), procpar.Numbers("gain"))
            is ([> 0 and < 1e9 and var scans], [> -200 and < 200 and var decibels])
            ? scans * Math.Pow(10, decibels / 20)
            : 0;

    private int Increments(int dimension) =>
        Math.Max(
            1,
            procpar.Whole(dimension == 1 ? "ni" : Invariant($"ni{dimension}"), min: 0, Limits.AxisValues / 2, absent: 1)
        );

    private bool HasPairs(int dimension) => Arrayed.Contains(PhaseName(dimension));

    /// <summary>Which of ni and ni2 were stepped. In old 3D NUS, ni counts all the points and ni2 is 1.</summary>
    private int[] Dimensions()
    {
        if (Increments(3) > 1 || Arrayed.Contains("phase3"))
        {
            throw new InputException(
                $"{folder} is a 4D experiment, and 4D and above are not supported. "
                    + $"Convert it with NMRPipe, and pass its 3D cubes."
            );
        }

        int[] stepped =
        [
            .. Enumerable.Range(1, 2).Where(dimension => Increments(dimension) > 1 || HasPairs(dimension)),
        ];
        return stepped.Length > 0
            ? stepped
            : throw new InputException($"{folder} is a 1D experiment. Pass a 2D or 3D one, where ni is above 1.");
    }

    /// <summary>
    /// Both styles' flags can be left on after a uniform run, so they count only with a schedule or with fewer rows
    /// than the grid.
    /// </summary>
    private int[]? Grid(int[] dimensions, long rows)
    {
        int Largest(int dimension) =>
            procpar.Whole(dimension == 1 ? "nimax" : "ni2max", min: 0, Limits.Grid, absent: 0);
        var isOld = procpar.Text("SPARSE").StartsWith('y') && dimensions.All(dimension => Largest(dimension) > 1);
        if (!isOld && procpar.Text("sampling") != "sparse")
        {
            return null;
        }

        var grid = Array.ConvertAll(dimensions, dimension =>
            isOld && procpar.Text("sampling") != "sparse" ? Largest(dimension) : Increments(dimension)
        );
        var isFull = rows >= grid.Aggregate((double)RowsPerIncrement(Arrayed), (count, size) => count * size);
        return isFull && !File.Exists(schedule) ? null : grid;
    }

    private string? SeriesName(RawAxis[] loops)
    {
        var others = Arrayed.Except(["phase", "phase2"]).ToArray();
        if (others.Length + loops.Length > 2)
        {
            throw new InputException(
                $"{folder} steps {string.Join(" and ", others)} as well as its indirect axes, "
                    + $"which makes it 4D. 4D and above are not supported: split it with NMRPipe."
            );
        }

        return others.FirstOrDefault();
    }

    private long RowsPerIncrement(IEnumerable<string> order) =>
        (long)Math.Min(order.Aggregate(1.0, (rows, name) => rows * procpar.Count(name)), int.MaxValue);

    private long StrideOf(string name, string[] order) => RowsPerIncrement(order.TakeWhile(other => other != name));

    /// <summary>The arrays are stepped inside t1, and t1 inside t2.</summary>
    private RawAxis[] Arrange(
        RawAxis[] loops,
        int[] dimensions,
        string[] order,
        string? series,
        bool isSparse,
        long rows,
        bool swapRows
    )
    {
        var step = RowsPerIncrement(order);
        if (isSparse && loops.Length == 2)
        {
            return RowOrder.Sparse3D(
                loops[0],
                loops[1],
                rows / step,
                secondIsFastest: (order.FirstOrDefault() == "phase2") != swapRows
            );
        }

        var first = isSparse ? loops[0].WithPoints((int)Math.Clamp(rows / step, 1, Limits.AxisValues / 2)) : loops[0];
        first = first with { PointStride = step, PartStride = StrideOf(PhaseName(dimensions[0]), order) };
        if (series is not null)
        {
            return
            [
                first,
                new(
                    NmrAxis.Series(procpar.Count(series), position: 2),
                    Quadrature.Series,
                    StrideOf(series, order),
                    PartStride: 0
                ),
            ];
        }

        if (loops is [_, { Quadrature.Parts: 1 }])
        {
            throw new InputException($"{folder} is a 3D with no phase2 array. Convert it with var2pipe.");
        }

        return loops.Length == 1
            ? [first]
            : [first, loops[1] with { PointStride = step * first.Points, PartStride = StrideOf("phase2", order) }];
    }

    /// <summary>
    /// VnmrJ's shifts of the FID or the spectrum, which change what the stored referencing and phases mean.
    /// </summary>
    private IEnumerable<string> Unapplied()
    {
        string[] shifts = ["lsfid", "lsfid1", "lsfid2", "lsfrq", "lsfrq1", "lsfrq2"];
        return shifts
            .Where(name => procpar.Numbers(name) is [not 0, ..])
            .Select(name =>
                $"{procpar.Path} sets {name}, which is not applied here. Check the shifts and phases against VnmrJ's."
            );
    }
}
