using System.Text;
using FidNet.Files;
using FidNet.Messages;
using FidNet.Spectra;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FidNet.Formats.Sparky;

/// <summary>A finished spectrum in the format of Sparky, POKY and CCPN.</summary>
internal sealed class UcsfReader
{
    private readonly string path;
    private readonly UcsfLayout layout;

    public UcsfReader(string path)
    {
        this.path = path;
        using var file = InputFile.Open(path);
        var header = ReadBytes(file, UcsfLayout.HeaderBytes);
        var count = header[UcsfLayout.AxisCount];
        if (count is not (>= 2 and <= Limits.Axes) || header[UcsfLayout.Components] != 1)
        {
            throw InputException.Of(
                $"{path} has {count} axes of {header[UcsfLayout.Components]} components, "
                    + $"and only real spectra of two to four are read. Convert it again."
            );
        }

        byte[][] described =
        [
            .. Enumerable.Range(0, count).Select(_ => ReadBytes(file, UcsfLayout.AxisBytes)).ToArray().Reverse(),
        ];
        Axes = [.. described.Select(Axis)];
        layout = new UcsfLayout(
            [.. Axes.Select(axis => axis.Points)],
            [.. described.Select(axis => Size(axis, UcsfLayout.TilePoints))]
        );
        if (layout.Bytes != file.Length)
        {
            throw InputException.Of(
                $"{path} is truncated or damaged: its header describes {layout.Bytes:0} bytes, "
                    + $"and it holds {file.Length}. Copy or convert it again."
            );
        }
    }

    private NmrAxis[] Axes { get; }

    /// <summary>A named pipe has no length, and must not be read twice.</summary>
    public static bool Holds(string path)
    {
        if (!File.Exists(path) || SpecialFile.IsPipe(path))
        {
            return false;
        }

        using var file = InputFile.Open(path);
        var start = new byte[UcsfLayout.Signature.Length];
        return file.CanSeek
            && file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && UcsfLayout.Signature.SequenceEqual(start);
    }

    /// <summary>Its store must be disposed.</summary>
    public NmrData Read() => new(Axes, new UcsfStore(path, layout), new Provenance() { Name = path });

    private byte[] ReadBytes(Stream file, int count)
    {
        var bytes = new byte[count];
        return file.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count
            ? bytes
            : throw new InputException($"{path} is truncated inside its header. Copy or convert it again.");
    }

    private int Size(byte[] axis, int at) =>
        ReadInt32BigEndian(axis.AsSpan(at)) is >= 1 and <= Limits.AxisValues and var size
            ? size
            : throw InputException.Of(
                $"{path} has a damaged header: a size is not from 1 to {Limits.AxisValues}. Convert it again."
            );

    private NmrAxis Axis(byte[] described, int position)
    {
        double Number(int at) =>
            ReadSingleBigEndian(described.AsSpan(at)) is var value && float.IsFinite(value)
                ? value
                : throw new InputException(
                    $"{path} has a damaged header: a frequency is not a number. Convert it again."
                );
        var label = SafeText.Clean(Encoding.Latin1.GetString(described, 0, UcsfLayout.NucleusBytes).Split('\0')[0]);
        var points = Size(described, UcsfLayout.AxisPoints);
        var sweepWidth = Number(UcsfLayout.SweepWidth);
        var observe = Number(UcsfLayout.Observe);

        // The file gives the shift at N/2, and a carrier lies on a whole point.
        var carrier =
            Number(UcsfLayout.CentreShift) + (observe > 0 ? points % 2 * sweepWidth / (2.0 * points * observe) : 0);
        return new NmrAxis(label, AxisDomain.Frequency, points, sweepWidth, observe, carrier)
        {
            Slot = NmrAxis.SlotAt(position),
        };
    }
}
