using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace FidNet.Files;

/// <summary>For files from a machine of the other byte order.</summary>
internal static class ByteOrder
{
    public static void Swap(Span<float> values)
    {
        var words = MemoryMarshal.Cast<float, int>(values);
        BinaryPrimitives.ReverseEndianness(words, words);
    }
}
