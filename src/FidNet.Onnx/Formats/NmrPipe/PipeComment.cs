using System.Runtime.InteropServices;
using System.Text;

namespace FidNet.Formats.NmrPipe;

/// <summary>
/// What a raw folder said of its axes that NMRPipe has no word for. It is kept in the header's comment, as in "fidnet:
/// F1-signs F2-magnitude".
/// </summary>
internal static class PipeComment
{
    private const string Start = "fidnet:";
    private static readonly Range Comment = 312..352;

    public static NmrAxis Read(float[] words, NmrAxis axis)
    {
        var marks = Text(words).Split(' ');
        bool Has(string fact) => marks[0] == Start && marks.Contains(Mark(axis, fact));
        return axis with { SignsAreKnown = Has("signs"), IsMagnitude = Has("magnitude") };
    }

    /// <summary>Anyone else's comment stays as it is.</summary>
    public static void Write(NmrAxis[] axes, float[] words)
    {
        if (Text(words) is { Length: > 0 } text && !text.StartsWith(Start, StringComparison.Ordinal))
        {
            return;
        }

        var signs = axes.Where(axis => axis is { SignsAreKnown: true, IsFid: true })
            .Select(axis => Mark(axis, "signs"));
        var magnitudes = axes.Where(axis => axis is { IsMagnitude: true, IsComplex: true })
            .Select(axis => Mark(axis, "magnitude"));
        var marks = string.Join(' ', signs.Concat(magnitudes));
        Bytes(words).Clear();
        Encoding.ASCII.GetBytes(marks.Length > 0 ? $"{Start} {marks}" : "", Bytes(words));
    }

    private static string Mark(NmrAxis axis, string fact) => Invariant($"F{axis.Slot}-{fact}");

    private static Span<byte> Bytes(float[] words) => MemoryMarshal.AsBytes(words.AsSpan(Comment));

    private static string Text(float[] words) => Encoding.Latin1.GetString(Bytes(words)).Split('\0')[0];
}
