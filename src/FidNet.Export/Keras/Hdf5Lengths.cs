using static System.Buffers.Binary.BinaryPrimitives;

namespace FidNet.Export.Keras;

/// <summary>
/// Checks the lengths that the HDF5 library would allocate on the file's word: the superblock's and the heaps'.
/// </summary>
internal static class Hdf5Lengths
{
    private const int Superblock = 64;
    private const int HeapHeader = 16;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public static void Check(ReadOnlySpan<byte> file, string path)
    {
        if (file.Length < Superblock || !file.StartsWith(Signature))
        {
            throw new InputException($"{path} is not an HDF5 file. Pass a Keras weights file (.h5).");
        }

        var (sizes, end) = file[8] switch
        {
            0 => (13, 40),
            1 => (13, 44),
            _ => (9, 28),
        };
        if (file[sizes] != 8 || file[sizes + 1] != 8)
        {
            throw new InputException($"{path} does not have the 8-byte lengths that Keras writes. Download it again.");
        }

        Length(file[end..], file.Length, path);
        for (
            var rest = file;
            rest.IndexOf("HEAP\0\0\0\0"u8) is >= 0 and var at && at + HeapHeader <= rest.Length;
            rest = rest[(at + 8)..]
        )
        {
            Length(rest[(at + 8)..], file.Length, path);
        }

        for (
            var rest = file;
            rest.IndexOf("GCOL\x01\0\0\0"u8) is >= 0 and var at && at + HeapHeader <= rest.Length;
            rest = rest[(at + 8)..]
        )
        {
            // Objects follow one another, padded to 8 bytes, until the one with index 0 that marks free space.
            var heap = rest.Slice(at, Length(rest[(at + 8)..], rest.Length - at, path));
            var next = HeapHeader;
            while (next + HeapHeader <= heap.Length && ReadUInt16LittleEndian(heap[next..]) != 0)
            {
                next += HeapHeader + ((Length(heap[(next + 8)..], heap.Length - next, path) + 7) & ~7);
            }
        }
    }

    private static int Length(ReadOnlySpan<byte> field, int room, string path) =>
        ReadUInt64LittleEndian(field) is var claimed && claimed <= (ulong)room
            ? (int)claimed
            : throw InputException.Of(
                $"{path} is truncated or damaged: a header describes {claimed} bytes where there are {room}. "
                    + $"Download it again."
            );
}
