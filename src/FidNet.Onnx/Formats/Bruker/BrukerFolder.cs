using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FidNet;

/// <summary>A Bruker 2D experiment, as the spectrometer leaves it.</summary>
internal sealed class BrukerFolder
{
    private const int States = 4, StatesTppi = 5, EchoAntiecho = 6;
    private readonly string folder;
    private readonly int mode, rowBytes, valueBytes;
    private readonly bool bigEndian;

    public BrukerFolder(string folder)
    {
        this.folder = folder;
        if (!File.Exists(Inputs[0]))
        {
            throw new InputException($"{folder} is a folder with no acqus. Pass a Bruker experiment's numbered folder, or an NMRPipe file.");
        }

        var acqus = new BrukerParameters(Inputs[0]);
        if (acqus.Whole("PARMODE", 0, 100, absent: 1) + 1 is not 2 and var dimensions)
        {
            throw InputException.Of($"{folder} is a {dimensions}D experiment, and only 2D folders are read. Convert it with bruk2pipe.");
        }

        var acqu2s = new BrukerParameters(Inputs[1]);
        mode = acqu2s.Whole("FnMODE", 0, 100);
        if (mode is not (States or StatesTppi or EchoAntiecho) || acqus.Whole("AQ_mod", 0, 100, absent: 3) is not (1 or 3))
        {
            var found = mode switch { 0 => "undefined", 1 => "QF, magnitude mode", 2 => "QSEQ", 3 => "TPPI", > EchoAntiecho => "unknown", _ => "with a direct axis that is not complex" };
            throw InputException.Of($"{folder} has FnMODE {mode} ({found}). Only complex data in States, States-TPPI or echo-antiecho mode are read.");
        }

        var (values, points) = (acqus.Whole("TD", 4, Limits.AxisValues), acqu2s.Whole("TD", 2, Limits.AxisValues) / 2);
        (bigEndian, valueBytes) = (acqus.Whole("BYTORDA", 0, 1) == 1, acqus.Whole("DTYPA", 0, 2, absent: 0) switch
        {
            0 => 4,
            2 => 8,
            _ => throw new InputException($"{folder} has DTYPA 1, and only int32 (0) and float64 (2) are read. Convert it with bruk2pipe."),
        });
        (rowBytes, Delay, Axes) = (((values * valueBytes) + 1023) / 1024 * 1024, GroupDelay.Of(acqus), [Axis(acqus, values / 2, NmrAxis.DirectSlot), Axis(acqu2s, points, 1)]);
        (Grid, Solvent) = (acqus.Whole("FnTYPE", 0, 100, absent: 0) == 2 ? acqu2s.Whole("NusTD", 4, 2 * Limits.Grid) / 2 : null, acqus.Text("SOLVENT"));
        using var ser = InputFile.Open(Inputs[2]);
        if (!ser.CanSeek || ser.Length < 2L * points * rowBytes || (values / 2) - Delay < 4)
        {
            throw InputException.Of($"{Inputs[2]} is truncated, or TD is wrong: the parameters describe {2 * points} FIDs of {rowBytes} bytes with a filter delay of {Delay:0.#} points, and the file holds {(ser.CanSeek ? ser.Length : 0)} bytes. Copy the folder again.");
        }
    }

    /// <summary>The files that are read.</summary>
    public string[] Inputs => [.. ((string[])["acqus", "acqu2s", "ser", "nuslist"]).Select(name => Path.Combine(folder, name))];

    /// <summary>The axes as recorded.</summary>
    public NmrAxis[] Axes { get; }

    /// <summary>Complex points of the NUS grid, or null if sampling was uniform. A stray nuslist proves nothing.</summary>
    public int? Grid { get; }

    /// <summary>The digital filter's delay in points, which the FIDs still have.</summary>
    public double Delay { get; }

    public string Solvent { get; }

    public string Mode => mode switch { States => "States", StatesTppi => "States-TPPI", _ => "echo-antiecho" };

    public SamplingSchedule ReadSchedule(string? path, int? grid, int? offset) => SamplingSchedule.Read(
        path ?? Inputs[3], grid ?? Grid ?? throw new InputException($"{folder} was sampled uniformly (FnTYPE is not 2), so there is nothing to reconstruct. Use `fidnet process`."), offset);

    /// <summary>The FIDs as plain cosine and sine pairs. States-TPPI's signs follow the increment, so NUS data need their schedule.</summary>
    public NmrData Read(SamplingSchedule? schedule)
    {
        var (width, points) = (Axes[0].Points, Axes[1].Points);
        var (values, bytes) = (Limits.Allocate(4L * width * points, folder), new byte[2 * rowBytes]);
        using var ser = InputFile.Open(Inputs[2]);
        for (var point = 0; point < points; point++)
        {
            ser.ReadExactly(bytes);
            var rows = values.AsSpan(4 * width * point, 4 * width);
            var sign = mode == StatesTppi && (schedule is not null && point < schedule.Count ? schedule.Increment(point) : point) % 2 == 1 ? -1 : 1;
            for (var n = 0; n < width; n++)
            {
                Complex At(int row) => new(Value(bytes, (row * rowBytes) + (2 * n * valueBytes)), Value(bytes, (row * rowBytes) + (((2 * n) + 1) * valueBytes)));
                var (cos, sin) = mode == EchoAntiecho ? (At(0) + At(1), Complex.ImaginaryOne * (At(0) - At(1))) : (At(0) * sign, At(1) * sign);
                (rows[n], rows[width + n], rows[(2 * width) + n], rows[(3 * width) + n]) = ((float)cos.Real, (float)cos.Imaginary, (float)sin.Real, (float)sin.Imaginary);
            }
        }

        var data = new NmrData(Axes, new MemoryStore(values), null) { Name = folder };
        data.RequireFinite(values);
        return data;
    }

    private static NmrAxis Axis(BrukerParameters parameters, int points, int slot)
    {
        var (observe, basic) = (parameters.Number("SFO1", 0.01, 1e4), parameters.Number("BF1", 0.01, 1e4));

        // An indirect SW_h can be left over from an earlier setting, and SW is the one that TopSpin keeps up.
        var (hertz, ppm) = (parameters.Number("SW_h", 0, 1e8, absent: 0), parameters.Number("SW", 0, 1e6, absent: 0));
        var sweepWidth = ppm > 0 && Math.Abs((ppm * observe) - hertz) > 1e-3 * hertz ? ppm * observe : parameters.Number("SW_h", 1e-3, 1e8);
        return new(parameters.Text("NUC1"), AxisDomain.Time, points, sweepWidth, observe, parameters.Number("O1", -1e8, 1e8) / basic) { Slot = slot };
    }

    private double Value(byte[] bytes, int at) => (valueBytes, bigEndian) switch
    {
        (4, false) => ReadInt32LittleEndian(bytes.AsSpan(at)),
        (4, true) => ReadInt32BigEndian(bytes.AsSpan(at)),
        (_, false) => ReadDoubleLittleEndian(bytes.AsSpan(at)),
        _ => ReadDoubleBigEndian(bytes.AsSpan(at)),
    };
}
