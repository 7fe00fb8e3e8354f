using System.Numerics;
using FidNet.Spectra;

namespace FidNet.Formats.Raw;

/// <summary>
/// An experiment as a spectrometer leaves it. A maker's reader describes it, and this puts its rows in order.
/// </summary>
/// <param name="Name">The folder.</param>
/// <param name="Format">The maker's name, in lower case.</param>
/// <param name="OpenRows">Opens the file of FIDs.</param>
/// <param name="Direct">The direct axis.</param>
/// <param name="Indirect">
/// The first indirect axis, and any second one or series. The four rows of a 3D NUS point are one point of the first,
/// and the second counts them.
/// </param>
internal sealed record RawFolder(
    string Name,
    string Format,
    Func<IRowFile> OpenRows,
    NmrAxis Direct,
    RawAxis[] Indirect
) : ISpectrumReader
{
    // Fewer points than this after the digital filter's delay are no FID.
    private const int FewestPoints = 4;

    public required string[] Files { get; init; }

    /// <summary>Where a NUS experiment keeps its schedule.</summary>
    public required string SchedulePath { get; init; }

    /// <summary>Points of the NUS grid, or null if sampling was uniform.</summary>
    public int[]? Grid { get; init; }

    public string Solvent { get; init; } = "";

    /// <inheritdoc cref="Provenance.Gain"/>
    public double Gain { get; init; }

    /// <summary>For a series, each plane's delay in seconds, or its loop count.</summary>
    public double[] SeriesValues { get; init; } = [];

    /// <summary>What the parameters said that was obeyed.</summary>
    public IReadOnlyList<string> Steps { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public NmrAxis[] Axes => [Direct, .. Indirect.Select(axis => axis.Stored)];

    public string Mode => string.Join(", ", Indirect.Select(axis => axis.Quadrature.Name));

    /// <summary>Whether rows follow a schedule of two columns.</summary>
    private bool IsSparse3D => Grid?.Length == 2;

    /// <summary>The loop that the spectrometer ran slowest.</summary>
    private int Outer =>
        IsSparse3D ? 1 : Array.IndexOf(Indirect, Indirect.MaxBy(axis => axis.Stored.Extent > 1 ? axis.PointStride : 0));

    /// <summary>This, once the file has been seen to hold at least one increment of what is described.</summary>
    public RawFolder Checked()
    {
        using var file = OpenRows();
        if (file.Rows < Indirect[Outer].PointStride || Direct.Points - Direct.FilterDelay < FewestPoints)
        {
            throw InputException.Of(
                $"{file.Path} is truncated, or its parameters are wrong: "
                    + $"they describe {NmrData.CountOf(Axes[1..])} FIDs of {Direct.Points} points with a filter "
                    + $"delay of {Direct.FilterDelay:0.#}, and the file holds {file.Rows}. Copy the folder again."
            );
        }

        return this;
    }

    /// <summary>The FIDs that were measured, as plain cosine and sine pairs.</summary>
    public NmrData Read(SamplingSchedule? schedule)
    {
        using var file = OpenRows();
        var outer = Indirect[Outer];
        var done = FinishedIncrements(file, outer);
        var measured = this with
        {
            Indirect = [.. Indirect.Select(axis => axis == outer ? axis.WithPoints(done) : axis)],
        };
        var data = new NmrData(
            measured.Axes,
            new MemoryStore(Limits.Allocate(NmrData.CountOf(measured.Axes), Name)),
            Describe()
        );
        measured.Fill(file, schedule, data.Buffer);
        data.RequireFinite(data.Buffer);

        // What a schedule lacks is told when it is matched to the rows.
        var followsSchedule = schedule is not null && outer.Quadrature != Quadrature.Series;
        var stopped =
            done < outer.Points && !followsSchedule
                ? data.WithWarnings(FidLayout.StoppedEarly(outer.Axis, done))
                : data;
        var declared = outer.Points * outer.PointStride;
        return file.Rows > declared && !IsEmpty(file.Read(declared))
            ? stopped.WithWarnings(
                Invariant(
                    $"{file.Path} holds {file.Rows} FIDs, and its parameters describe {declared}. "
                        + $"The rest were left out: check that they belong together."
                )
            )
            : stopped;
    }

    public void Dispose() { }

    private static bool IsEmpty(Complex[] fid) => fid.All(value => value == 0);

    /// <summary>A stopped run ends early, or in zeros. An increment with only some of its FIDs is of no use.</summary>
    private static int FinishedIncrements(IRowFile file, RawAxis outer)
    {
        var done = (int)Math.Min(outer.Points, file.Rows / outer.PointStride);
        while (done > 0 && IsEmpty(file.Read((done * outer.PointStride) - 1)))
        {
            done--;
        }

        return done > 0
            ? done
            : throw new InputException(
                $"{file.Path} holds only zeros, or is truncated before its first increment ends. Copy the folder again."
            );
    }

    private Provenance Describe() =>
        new()
        {
            Name = Name,
            Solvent = Solvent,
            Gain = Gain,
            Steps = Steps,
            Warnings = Warnings,
            RealSampling = Indirect[0].Quadrature switch
            {
                var first when first == Quadrature.Magnitude => RealSampling.Magnitude,
                var first when first == Quadrature.Tppi => RealSampling.Tppi,
                _ => RealSampling.None,
            },
        };

    private void Fill(IRowFile file, SamplingSchedule? schedule, float[] values)
    {
        var y = Indirect[0];
        var z = Indirect.ElementAtOrDefault(1) ?? RawAxis.Absent;
        int Increment(int entry, int axis) => entry < schedule?.Count ? schedule.Increment(entry, axis) : entry;
        for (var k = 0; k < z.Points; k++)
        {
            for (var j = 0; j < y.Points; j++)
            {
                var first = (k * z.PointStride) + (j * y.PointStride);
                var fids = IsSparse3D
                    ? ReadPoint(file, first, Increment(k, 0), Increment(k, 1))
                    : ReadPoint(file, first, Increment(j, 0), k);
                foreach (var (index, fid) in fids.Index())
                {
                    var (zPart, yPart) = Math.DivRem(index, y.Quadrature.Parts);
                    var plane = (k * z.Quadrature.Parts) + zPart;
                    var row = (((plane * y.Points) + j) * y.Quadrature.Parts) + yPart;
                    Store(fid, values.AsSpan(row * Direct.Extent, Direct.Extent));
                }
            }
        }
    }

    /// <summary>One point's FIDs, the first axis's cosine and sine fastest.</summary>
    private Complex[][] ReadPoint(IRowFile file, long first, int yIncrement, int zIncrement)
    {
        var y = Indirect[0];
        var z = Indirect.ElementAtOrDefault(1) ?? RawAxis.Absent;
        var parts = y.Quadrature.Parts;
        Complex[][] fids =
        [
            .. Enumerable
                .Range(0, parts * z.Quadrature.Parts)
                .Select(index => file.Read(first + (index % parts * y.PartStride) + (index / parts * z.PartStride))),
        ];
        for (var index = 0; parts == 2 && index < fids.Length; index += 2)
        {
            y.Quadrature.Apply(fids[index], fids[index + 1], yIncrement);
        }

        for (var index = 0; z.Quadrature.Parts == 2 && index < parts; index++)
        {
            z.Quadrature.Apply(fids[index], fids[index + parts], zIncrement);
        }

        return fids;
    }

    private static void Store(Complex[] fid, Span<float> row)
    {
        for (var n = 0; n < fid.Length; n++)
        {
            row[n] = (float)fid[n].Real;
            row[fid.Length + n] = (float)fid[n].Imaginary;
        }
    }
}
