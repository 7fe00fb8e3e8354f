using FidNet.Lab.Evaluation;
using FidNet.Lab.Synthetic;
using FidNet.Spectra;

namespace FidNet.Tests;

/// <summary>A small NUS experiment, and one model that all tests share.</summary>
internal static class Small
{
    public const int Grid = 64;
    public const int Lines = 14;
    public const string Reconstruct =
        "reconstruct --infile @in.ft1 --sampling-schedule @nuslist --max-points 64 --outfile @out.ft1";

    private static readonly Lazy<NusReconstructor> Loaded = new(() => new NusReconstructor());
    private static readonly Lazy<FidResult> Result = new(() => Model.Reconstruct(Measured!, Schedule!));

    public static Simulation Simulation { get; } =
        new SpectrumSimulator(ModelTask.Nus)
        {
            Points = [Grid],
            Lines = Lines,
            Peaks = 6,
        }.Draw(1);

    public static SamplingSchedule Schedule { get; } = Schedules.PoissonGap([Grid], count: 18, new Random(1));

    public static NmrData Measured { get; } = Thinning.Thin(Simulation.Measured, Schedule);

    public static NusReconstructor Model => Loaded.Value;

    /// <summary>The result for the tidy input, which every other form must give.</summary>
    public static FidResult Clean => Result.Value;

    public static NmrData Map(NmrData data, Func<float, int, float> change) =>
        new(data.Axes, [.. data.Values.ToArray().Select(change)]);

    /// <summary>A plane from pairs of rows of <see cref="Lines"/> values.</summary>
    public static NmrData FromPoints(IEnumerable<float[]> points)
    {
        float[] values = [.. points.SelectMany(point => point)];
        return new NmrData([Measured.Axes[0], Measured.Axes[1].AsFid(values.Length / 2 / Lines)], values);
    }

    public static float[][] Points(NmrData plane) => [.. plane.Values.ToArray().Chunk(2 * Lines)];

    /// <summary>A plane with one time axis, as [FID, point, real or imaginary].</summary>
    public static float[] Interleaved(NmrData plane)
    {
        var time = Array.FindIndex(plane.Shape, axis => axis.IsFid);
        return FidSource
            .Uniform(plane, [time], lineAxis: 1 - time)
            .Read(new FidBlock(Plane: 0, First: 0, plane.Shape[1 - time].Points));
    }

    public static byte[] Bytes(NmrData data)
    {
        using var stream = new MemoryStream();
        NmrPipe.Write(stream, data);
        return stream.ToArray();
    }

    /// <summary>A file's bytes with some header words changed.</summary>
    public static byte[] Patched(NmrData data, params (int Word, float Value)[] changes)
    {
        var bytes = Bytes(data);
        Array.ForEach(changes, change => BitConverter.TryWriteBytes(bytes.AsSpan(4 * change.Word), change.Value));
        return bytes;
    }

    public static NmrData Parse(byte[] bytes) => NmrPipe.Read(new TrickleStream(bytes));

    /// <summary>The same data in another axis order, by a plain loop.</summary>
    public static NmrData Permute(NmrData data, params int[] order)
    {
        NmrAxis[] from = [.. data.Axes];
        NmrAxis[] to = [.. order.Select(axis => from[axis])];
        static int Stored(NmrAxis[] axes, int[] at) =>
            Enumerable
                .Range(0, axes.Length)
                .Reverse()
                .Aggregate(0, (index, i) =>
                    (index * axes[i].Extent)
                    + (i == 0 && axes[0].IsComplex ? (at[0] % 2 * axes[0].Points) + (at[0] / 2) : at[i])
                );
        var source = data.Values.ToArray();
        var values = new float[data.Values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            int[] at = [.. from.Select((axis, position) => i / (int)NmrData.CountOf(from[..position]) % axis.Extent)];
            values[Stored(to, [.. order.Select(axis => at[axis])])] = source[Stored(from, at)];
        }

        return new NmrData(to, values);
    }
}

/// <summary>A pipe: it cannot seek, and gives a few bytes at a time.</summary>
internal sealed class TrickleStream(byte[] bytes) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 333));
}
