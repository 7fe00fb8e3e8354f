using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace FidNet;

/// <summary>An NMRPipe file, or a series of planes, checked at once and read only as its values are needed.</summary>
internal sealed partial class PipeFiles : ValueStore, IDisposable
{
    private readonly PipeHeader? header;
    private readonly bool[] swapped = [];
    private readonly long valuesPerFile;
    private FileStream open;
    private int openIndex;

    public PipeFiles(string path)
    {
        Paths = [IsPattern(path) ? PlanePath(path, 0) : path];
        open = InputFile.Open(Paths[0]);
        try
        {
            if (!open.CanSeek)
            {
                // A named pipe can be read only once.
                Data = NmrPipe.Read(open, path);
                return;
            }

            header = PipeHeader.Read(open, path);
            var axes = header.Axes(open.Length - PipeHeader.Bytes);
            (valuesPerFile, swapped) = (NmrData.CountOf(axes), [header.Swapped]);
            if (IsPattern(path) && axes.Length == 2 && header.Planes > 1)
            {
                swapped = [.. Enumerable.Range(0, header.Planes).Select(plane => CheckPlane(PlanePath(path, plane), axes))];
                Paths = [.. Enumerable.Range(0, header.Planes).Select(plane => PlanePath(path, plane))];
                axes = header.WithPlaneAxis(axes);
            }

            Data = header.Data(axes, this);
        }
        catch
        {
            open.Dispose();
            throw;
        }
    }

    /// <summary>The data, valid until this is disposed.</summary>
    public NmrData Data { get; }

    public string[] Paths { get; }

    public static bool IsPattern(string path) => Pattern().IsMatch(path) && !File.Exists(path);

    public static string WithoutPattern(string path) => Pattern().Replace(path, "");

    public static string PlanePath(string pattern, int plane) =>
        Pattern().Replace(pattern, match => (plane + 1).ToString("D" + match.Groups[1].Value, CultureInfo.InvariantCulture));

    /// <summary>The data in memory.</summary>
    public NmrData Load() => header?.Data(Data.Shape, new MemoryStore(ReadAll(Data.Count, Data.Name))) ?? Data;

    public override void Read(long offset, Span<float> destination)
    {
        while (!destination.IsEmpty)
        {
            var (file, start) = Math.DivRem(offset, valuesPerFile);
            if (file != openIndex)
            {
                open.Dispose();
                (open, openIndex) = (InputFile.Open(Paths[file]), (int)file);
            }

            var piece = destination[..(int)Math.Min(Math.Min(destination.Length, 1 << 24), valuesPerFile - start)];
            open.Position = PipeHeader.Bytes + (4 * start);
            if (open.ReadAtLeast(MemoryMarshal.AsBytes(piece), 4 * piece.Length, throwOnEndOfStream: false) < 4 * piece.Length)
            {
                throw new InputException($"{Paths[file]} became shorter while it was being read. Wait until it is written, and run again.");
            }

            PipeHeader.Swap(swapped[file] ? piece : []);
            offset += piece.Length;
            destination = destination[piece.Length..];
        }
    }

    public void Dispose() => open.Dispose();

    [GeneratedRegex("%(?:0([1-9]))?d")]
    private static partial Regex Pattern();

    private static bool CheckPlane(string path, NmrAxis[] expected)
    {
        using var file = InputFile.Open(path);
        var plane = PipeHeader.Read(file, path);
        static (int, int, AxisDomain) Kind(NmrAxis axis) => (axis.Slot, axis.Extent, axis.Domain);
        return plane.Axes(file.Length - PipeHeader.Bytes).Select(Kind).SequenceEqual(expected.Select(Kind))
            ? plane.Swapped
            : throw new InputException($"{path} does not have the first plane's shape. Remove planes left from an earlier run, and write the series again.");
    }
}
