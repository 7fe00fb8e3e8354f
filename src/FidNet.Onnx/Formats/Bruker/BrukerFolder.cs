using System.Numerics;
using FidNet.Spectra;

namespace FidNet.Formats.Bruker;

/// <summary>A Bruker 2D experiment, as the spectrometer leaves it.</summary>
internal sealed class BrukerFolder : IRawFolder
{
    // The values of FnMODE that are read, and FnTYPE's for NUS.
    private const int States = 4;
    private const int StatesTppi = 5;
    private const int EchoAntiecho = 6;
    private const int NonUniform = 2;

    // A FID needs this many points after the digital filter's delay.
    private const int FewestPoints = 4;

    private readonly string folder;
    private readonly int mode;
    private readonly SerFile ser;

    public BrukerFolder(string folder)
    {
        this.folder = folder;
        var acqus = ReadAcqus();
        var acqu2s = new BrukerParameters(PathOf("acqu2s"));
        mode = ReadMode(acqus, acqu2s);
        ser = new SerFile(PathOf("ser"), acqus);
        Axes =
        [
            Axis(acqus, ser.Points, position: 0),
            Axis(acqu2s, acqu2s.Whole("TD", min: 2, Limits.AxisValues) / 2, position: 1),
        ];
        FilterDelay = GroupDelay.Of(acqus);
        Grid = ReadGrid(acqus, acqu2s);
        Solvent = acqus.Text("SOLVENT");
        CheckLength();
    }

    public string Format => "bruker";

    public string[] Files => [PathOf("acqus"), PathOf("acqu2s"), PathOf("ser"), SchedulePath];

    public string SchedulePath => PathOf("nuslist");

    public NmrAxis[] Axes { get; }

    public int[]? Grid { get; }

    public double FilterDelay { get; }

    public string Solvent { get; }

    public string Mode =>
        mode switch
        {
            States => "States",
            StatesTppi => "States-TPPI",
            _ => "echo-antiecho",
        };

    /// <summary>The FIDs as plain cosine and sine pairs.</summary>
    public NmrData Read(SamplingSchedule? schedule)
    {
        var width = Axes[0].Points;
        var values = Limits.Allocate(NmrData.CountOf(Axes), folder);
        foreach (var (point, pair) in ser.Rows(Axes[1].Extent).Chunk(2).Index())
        {
            var increment = point < schedule?.Count ? schedule.Increment(point) : point;
            var rows = values.AsSpan(4 * width * point, 4 * width);
            for (var n = 0; n < width; n++)
            {
                var (cos, sin) = CosineAndSine(pair[0][n], pair[1][n], increment);
                rows[n] = (float)cos.Real;
                rows[width + n] = (float)cos.Imaginary;
                rows[(2 * width) + n] = (float)sin.Real;
                rows[(3 * width) + n] = (float)sin.Imaginary;
            }
        }

        var data = new NmrData(Axes, new MemoryStore(values), new Provenance() { Name = folder, Solvent = Solvent });
        data.RequireFinite(values);
        return data;
    }

    public void Dispose() { }

    /// <summary>A stray nuslist proves nothing, and nor does NusTD.</summary>
    private static int[]? ReadGrid(BrukerParameters acqus, BrukerParameters acqu2s) =>
        acqus.Code("FnTYPE", absent: 0) == NonUniform ? [acqu2s.Whole("NusTD", min: 4, 2 * Limits.Grid) / 2] : null;

    private static NmrAxis Axis(BrukerParameters parameters, int points, int position)
    {
        var observe = parameters.Number("SFO1", min: 0.01, max: 1e4);
        var carrier = parameters.Number("O1", min: -1e8, max: 1e8) / parameters.Number("BF1", min: 0.01, max: 1e4);

        // An indirect SW_h can be left over from an earlier setting, and SW is the one that TopSpin keeps up.
        const double Rounding = 1e-3;
        var hertz = parameters.Number("SW_h", min: 0, max: 1e8, absent: 0);
        var fromPpm = parameters.Number("SW", min: 0, max: 1e6, absent: 0) * observe;
        var sweepWidth =
            fromPpm > 0 && Math.Abs(fromPpm - hertz) > Rounding * hertz
                ? fromPpm
                : parameters.Number("SW_h", min: 1e-3, max: 1e8);
        return new NmrAxis(parameters.Text("NUC1"), AxisDomain.Time, points, sweepWidth, observe, carrier)
        {
            Slot = NmrAxis.SlotAt(position),
            SignsAreKnown = true,
        };
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private BrukerParameters ReadAcqus()
    {
        if (!File.Exists(PathOf("acqus")))
        {
            throw new InputException(
                $"{folder} is a folder with no acqus. Pass a Bruker experiment's numbered folder, or an NMRPipe file."
            );
        }

        var acqus = new BrukerParameters(PathOf("acqus"));
        var dimensions = acqus.Code("PARMODE", absent: 1) + 1;
        return dimensions == 2
            ? acqus
            : throw InputException.Of(
                $"{folder} is a {dimensions}D experiment, and only 2D folders are read. Convert it with bruk2pipe."
            );
    }

    private int ReadMode(BrukerParameters acqus, BrukerParameters acqu2s)
    {
        var code = acqu2s.Code("FnMODE");
        var directIsComplex = acqus.Code("AQ_mod", absent: 3) is 1 or 3;
        if (code is States or StatesTppi or EchoAntiecho && directIsComplex)
        {
            return code;
        }

        var found = code switch
        {
            0 => "undefined",
            1 => "QF, magnitude mode",
            2 => "QSEQ",
            3 => "TPPI",
            > EchoAntiecho => "unknown",
            _ => "with a direct axis that is not complex",
        };
        throw InputException.Of(
            $"{folder} has FnMODE {code} ({found}). "
                + $"Only complex data in States, States-TPPI or echo-antiecho mode are read."
        );
    }

    private void CheckLength()
    {
        if (ser.StoredRows < Axes[1].Extent || ser.Points - FilterDelay < FewestPoints)
        {
            throw InputException.Of(
                $"{PathOf("ser")} is truncated, or TD is wrong: "
                    + $"the parameters describe {Axes[1].Extent} FIDs of {ser.Points} points with a filter delay of "
                    + $"{FilterDelay:0.#}, and the file holds {ser.StoredRows}. Copy the folder again."
            );
        }
    }

    private (Complex Cos, Complex Sin) CosineAndSine(Complex first, Complex second, int increment) =>
        mode switch
        {
            EchoAntiecho => (first + second, Complex.ImaginaryOne * (first - second)),
            StatesTppi when increment % 2 == 1 => (-first, -second),
            _ => (first, second),
        };
}
