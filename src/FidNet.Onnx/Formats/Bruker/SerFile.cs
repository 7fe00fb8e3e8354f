using System.Numerics;
using FidNet.Files;
using FidNet.Spectra;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FidNet.Formats.Bruker;

/// <summary>Bruker's file of FIDs, one after another.</summary>
internal sealed class SerFile
{
    // Each FID starts on such a boundary.
    private const int BlockBytes = 1024;

    private readonly string path;
    private readonly bool bigEndian;
    private readonly int valueBytes;
    private readonly int rowBytes;

    public SerFile(string path, BrukerParameters acqus)
    {
        this.path = path;
        bigEndian = acqus.Whole("BYTORDA", min: 0, max: 1) == 1;
        valueBytes = acqus.Whole("DTYPA", min: 0, max: 2, absent: 0) switch
        {
            0 => sizeof(int),
            2 => sizeof(double),
            _ => throw new InputException(
                $"{acqus.Path} has DTYPA 1, and only int32 (0) and float64 (2) are read. Convert it with bruk2pipe."
            ),
        };
        var values = acqus.Whole("TD", min: 4, Limits.AxisValues);
        Points = values / 2;
        rowBytes = ((values * valueBytes) + BlockBytes - 1) / BlockBytes * BlockBytes;
        using var file = InputFile.Open(path);
        StoredRows = file.CanSeek ? file.Length / rowBytes : 0;
    }

    /// <summary>Complex points of a FID.</summary>
    public int Points { get; }

    /// <summary>The whole FIDs that the file holds.</summary>
    public long StoredRows { get; }

    public IEnumerable<Complex[]> Rows(int count)
    {
        using var file = InputFile.Open(path);
        var bytes = new byte[rowBytes];
        for (var row = 0; row < count; row++)
        {
            file.ReadExactly(bytes);
            var fid = new Complex[Points];
            for (var n = 0; n < fid.Length; n++)
            {
                fid[n] = new Complex(Value(bytes, 2 * n), Value(bytes, (2 * n) + 1));
            }

            yield return fid;
        }
    }

    private double Value(byte[] row, int index)
    {
        var bytes = row.AsSpan(index * valueBytes);
        return (valueBytes, bigEndian) switch
        {
            (sizeof(int), false) => ReadInt32LittleEndian(bytes),
            (sizeof(int), true) => ReadInt32BigEndian(bytes),
            (_, false) => ReadDoubleLittleEndian(bytes),
            _ => ReadDoubleBigEndian(bytes),
        };
    }
}
