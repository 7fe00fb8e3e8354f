using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace FidNet;

/// <summary>NMRPipe's header of 512 words, and the axes that it describes.</summary>
internal sealed class PipeHeader
{
    public const int Bytes = 2048;
    private const int Format = 1, ByteOrder = 2, Dimensions = 9, PlaneCount = 15, Order = 24, FourthSize = 32, IsStream = 57, RealSize = 97, Size = 99;
    private const int IsReal = 106, RowCount = 219, Transposed = 221, HasRange = 250, Mode = 256, FileCount = 442, SliceCount = 443;
    private const float ByteOrderMark = 2.345f;

    // The words of F1, F2 and F3. History is in the order of AxisHistory's fields.
    private static readonly AxisWords[] Slots =
    [
        new(18, 55, 222, 229, 218, 67, 249, 80, [387, 428, 98, 437, 475, 245, 246, 414, 420, 421, 422, 423, 259, 260]),
        new(16, 56, 220, 100, 119, 66, 101, 79, [386, 95, 96, 108, 64, 109, 110, 413, 415, 416, 417, 418, 257, 258]),
        new(20, 51, 13, 11, 10, 68, 12, 81, [388, 50, 200, 438, 476, 60, 61, 400, 401, 402, 403, 404, 261, 262]),
    ];

    // First word and word count of the labels, source, user, title, comment and operator.
    private static readonly (int First, int Count)[] Texts = [(16, 8), (286, 8), (297, 55), (464, 8)];

    private readonly string name;

    private PipeHeader(float[] words, bool swapped, string name) => (Words, Swapped, this.name) = (words, swapped, name);

    public float[] Words { get; }

    /// <summary>Whether the file's byte order is not this machine's.</summary>
    public bool Swapped { get; }

    /// <summary>The planes of the whole data set, which a file may hold one of.</summary>
    public int Planes => Words[Dimensions] == 3 ? Whole(PlaneCount, "the number of planes") : 1;

    public static PipeHeader Read(Stream stream, string name)
    {
        var words = new float[Bytes / 4];
        var read = stream.ReadAtLeast(MemoryMarshal.AsBytes(words.AsSpan()), Bytes, throwOnEndOfStream: false);
        var swapped = !(Math.Abs(words[ByteOrder] - ByteOrderMark) < 1e-4);
        if (swapped)
        {
            // NMRPipe leaves text in reading order, but tools that swap every word do not: then short labels start with NUL.
            var textSwapped = Enumerable.Range(0, 4).Any(label => MemoryMarshal.AsBytes(words.AsSpan(16 + (2 * label), 1)) is [0, _, _, > 0]);
            Swap(words);
            foreach (var (first, count) in textSwapped ? [] : Texts)
            {
                Swap(words.AsSpan(first, count));
            }
        }

        if (!(Math.Abs(words[ByteOrder] - ByteOrderMark) < 1e-4))
        {
            throw new InputException($"{name} is {(read == 0 ? "empty" : "not an NMRPipe file")}. Pass NMRPipe data, or a Bruker experiment's folder.");
        }

        return read == Bytes ? new(words, swapped, name) : throw InputException.Of($"{name} is truncated: it ends {read} bytes into its {Bytes}-byte header. Copy or convert it again.");
    }

    public static void Swap(Span<float> values) => BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<float, int>(values), MemoryMarshal.Cast<float, int>(values));

    /// <summary>The header for some data, as a stream or as one of its planes.</summary>
    public static float[] For(NmrData data, bool asPlanes = false)
    {
        var words = data.Header is null ? Blank() : [.. data.Header];
        if (!data.AsRead)
        {
            Describe(data.Shape, words);
        }

        if (data.Shape.Length == 3 && (asPlanes || words[IsStream] == 0 || !data.AsRead))
        {
            (words[IsStream], words[FileCount]) = asPlanes ? (0, data.Shape[2].Extent) : (1, 1);
        }

        return words;
    }

    /// <summary>The most bytes of values that a file with this header could hold.</summary>
    public double MostBytes() => ValueBytes(Axes(doubleRows: true, Planes));

    /// <summary>The axes of a file, which its length must confirm. A lone plane of a 3D data set has two.</summary>
    public NmrAxis[] Axes(long valueBytes)
    {
        var planes = Words[IsStream] != 0 ? [Planes] : new[] { 1, Planes };
        var readings = planes.SelectMany(count => new[] { Axes(doubleRows: false, count), Axes(doubleRows: true, count) }).ToArray();
        var expected = ValueBytes(readings[0]);
        return readings.FirstOrDefault(reading => ValueBytes(reading) == valueBytes)
            ?? throw InputException.Of($"{name} is {(valueBytes < expected ? "truncated" : "longer than its header says")}: the header describes {expected:0} bytes of data, and the file holds {valueBytes}. Copy or convert it again.");
    }

    /// <summary>A plane's axes, with the slowest axis of its 3D data set.</summary>
    public NmrAxis[] WithPlaneAxis(NmrAxis[] plane) => Distinct([.. plane, Axis(2, Planes)]);

    public NmrData Data(NmrAxis[] axes, ValueStore store) => new(axes, store, Words)
    {
        Name = name,
        AsRead = true,
        UnsupportedMode = axes.Length == 1 ? null : Words[Mode] switch { 0 => "magnitude", 1 => "TPPI", _ => null },
    };

    private static double ValueBytes(NmrAxis[] axes) => axes.Aggregate(4.0, (bytes, axis) => bytes * axis.Extent);

    private static float[] Blank()
    {
        var words = new float[Bytes / 4];
        (words[Format], words[ByteOrder], words[Mode]) = (0xEEEEEEEE, ByteOrderMark, 2);
        foreach (var word in (int[])[PlaneCount, FourthSize, FileCount, 51, 54, 55])
        {
            words[word] = 1;
        }

        return words;
    }

    private static void Describe(NmrAxis[] axes, float[] words)
    {
        // A lone plane of a 3D data set still says that it is one.
        words[Dimensions] = Math.Max(words[Dimensions], axes.Length);
        var order = axes.Select(axis => (float)axis.Slot).Concat(words.AsSpan(Order, 4).ToArray()).Concat([2, 1, 3, 4]).Where(slot => slot is 1 or 2 or 3 or 4).Distinct();
        order.ToArray().CopyTo(words, Order);
        var (x, y) = (axes[0], axes.ElementAtOrDefault(1));
        (words[Size], words[RowCount]) = (x.Points, y is null ? 1 : x.IsComplex ? y.Extent : y.Points);
        (words[IsReal], words[Transposed], words[HasRange]) = (x.IsComplex || y?.IsComplex == true ? 0 : 1, y?.IsDirect == true ? 1 : 0, 0);
        words[RealSize] = words[RealSize] == 0 ? x.Points : words[RealSize];
        words[SliceCount] = words[SliceCount] == 0 ? 0 : words[RowCount];
        words[PlaneCount] = axes.Length == 3 ? axes[2].Extent : words[PlaneCount];
        foreach (var axis in axes)
        {
            var (slot, h) = (Slots[axis.Slot - 1], axis.History);
            if (Label(words, slot) != axis.Label)
            {
                var label = MemoryMarshal.AsBytes(words.AsSpan(slot.Label, 2));
                label.Clear();
                Encoding.Latin1.GetBytes(axis.Label.AsSpan(0, Math.Min(8, axis.Label.Length)), label);
            }

            int[] places = [slot.IsReal, slot.IsTransformed, slot.SweepWidth, slot.Observe, slot.Carrier, slot.Origin, slot.Centre, .. slot.History];
            double[] values =
            [
                axis.IsComplex ? 0 : 1, axis.Domain == AxisDomain.Time ? 0 : 1, axis.SweepWidth, axis.ObserveFrequency, axis.Carrier, axis.Origin, axis.Centre,
                h.TimePoints, h.ValidPoints, h.TransformPoints, h.ZeroFill, h.SignCode, h.P0, h.P1,
                h.WindowCode, h.WindowStart, h.WindowEnd, h.WindowPower, h.FirstPoint, h.FirstExtracted, h.LastExtracted,
            ];
            for (var i = 0; i < places.Length; i++)
            {
                words[places[i]] = (float)values[i];
            }
        }
    }

    private static string Label(float[] words, AxisWords slot) => SafeText.Clean(Encoding.Latin1.GetString(MemoryMarshal.AsBytes(words.AsSpan(slot.Label, 2))).Split('\0')[0]);

    /// <summary>SPECNUM counts complex rows when the rows themselves are real, though some writers then flag the whole file as real.</summary>
    private NmrAxis[] Axes(bool doubleRows, int planes)
    {
        if (Words[Dimensions] is not (1 or 2 or 3))
        {
            throw InputException.Of($"{name} has {Words[Dimensions]} dimensions, and FID-Net reads 1 to 3. Split a 4D data set into cubes.");
        }

        var x = Axis(0, Whole(Size, "the row length") * (IsComplex(0) ? 2 : 1));
        if (Words[Dimensions] == 1)
        {
            return [x];
        }

        var y = Axis(1, Whole(RowCount, "the number of rows") * (!x.IsComplex && IsComplex(1) && (doubleRows || Words[IsReal] == 0) ? 2 : 1));
        return planes > 1 ? WithPlaneAxis([x, y]) : Distinct([x, y]);
    }

    private NmrAxis[] Distinct(NmrAxis[] axes) => axes.DistinctBy(axis => axis.Slot).Count() == axes.Length ? axes : throw Damaged("the axis order names one axis twice");

    private int Slot(int position) => Words[Order + position] is 1 or 2 or 3 ? (int)Words[Order + position] : throw Damaged("the axis order is not made of 1, 2 and 3");

    private bool IsComplex(int position) => Words[Slots[Slot(position) - 1].IsReal] == 0;

    private NmrAxis Axis(int position, int extent)
    {
        var (slot, complex) = (Slots[Slot(position) - 1], IsComplex(position));
        if (complex && extent % 2 != 0)
        {
            throw Damaged(Invariant($"a complex axis has an odd number of rows, {extent}"));
        }

        if (!new[] { slot.SweepWidth, slot.Observe, slot.Carrier, slot.Origin }.All(word => float.IsFinite(Words[word])))
        {
            throw Damaged("a sweep width or a frequency is not a number");
        }

        var h = Array.ConvertAll(slot.History, word => (double)Words[word]);
        var domain = Words[slot.IsTransformed] == 0 ? AxisDomain.Time : AxisDomain.Frequency;
        return new(Label(Words, slot), domain, complex ? extent / 2 : extent, Words[slot.SweepWidth], Words[slot.Observe], Words[slot.Carrier])
        {
            Slot = Slot(position),
            IsComplex = complex,
            Origin = Words[slot.Origin],
            Centre = Words[slot.Centre],
            History = new(h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], h[8], h[9], h[10], h[11], h[12], h[13]),
        };
    }

    private int Whole(int word, string what) => Words[word] is >= 1 and <= Limits.AxisValues && float.IsInteger(Words[word])
        ? (int)Words[word]
        : throw Damaged(Invariant($"{what} is {Words[word]}, and must be a whole number from 1 to {Limits.AxisValues}"));

    private InputException Damaged(string fault) => new($"{name} has a damaged header: {fault}. Convert it again.");

    private sealed record AxisWords(int Label, int IsReal, int IsTransformed, int SweepWidth, int Observe, int Carrier, int Origin, int Centre, int[] History);
}
