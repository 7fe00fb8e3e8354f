using FidNet.Export.Keras;

namespace FidNet.Export.Graphs;

/// <summary>
/// How a dilated convolution is cut into short circular ones: time splits into its phases, and each phase into tiles of
/// <paramref name="Size"/> inputs that yield <paramref name="Outputs"/> outputs.
/// </summary>
internal sealed record Tiling(int Length, int Dilation, int Size, int Outputs)
{
    // Transformed kernels take 9 × size / 32 of the original's memory.
    private const int Largest = 32;

    /// <summary>The time of each tile's first output.</summary>
    public int[] Starts { get; } =
    [
        .. Enumerable
            .Range(0, Dilation)
            .SelectMany(phase =>
                Enumerable
                    .Range(0, Length)
                    .Select(tile => phase + (tile * Outputs * Dilation))
                    .TakeWhile(start => start < Length)
            ),
    ];

    /// <summary>
    /// A row that is always zero. Rows are [output, column, tile], and one more output than needed holds the zeros.
    /// </summary>
    public int ZeroRow => Outputs * Convolution.Columns * Starts.Length;

    public int Rows => (Outputs + 1) * Convolution.Columns * Starts.Length;

    /// <summary>
    /// The tiling with the fewest points. A tile usually yields its size less 7. It can yield more where all that wraps
    /// round is padding, as it is when one tile holds a whole phase.
    /// </summary>
    public static Tiling Best(int length, int dilation) =>
        Enumerable
            .Range(4, (Largest / 2) - 3)
            .SelectMany(half =>
                Enumerable.Range((2 * half) - 7, 4).Select(outputs => new Tiling(length, dilation, 2 * half, outputs))
            )
            .Where(tiling => tiling.IsExact())
            .MinBy(tiling => tiling.Size * tiling.Starts.Length)!;

    /// <summary>The time that a tile's input reads, or −1 for padding.</summary>
    public int Source(int start, int input) =>
        start - Convolution.ZerosBefore(Dilation) + (input * Dilation) is var time && time >= 0 && time < Length
            ? time
            : -1;

    /// <summary>The row that holds an output.</summary>
    public int Row(int time, int column)
    {
        var output = time / Dilation % Outputs;
        return (((output * Convolution.Columns) + column) * Starts.Length)
            + Array.IndexOf(Starts, time - (output * Dilation));
    }

    private bool IsExact() =>
        Starts.All(start =>
        {
            var used = Math.Min(Outputs, (Length - start + Dilation - 1) / Dilation) + Convolution.Taps - 1;
            return Enumerable
                .Range(Size, Math.Max(0, used - Size))
                .All(input => Source(start, input) < 0 && Source(start, input - Size) < 0);
        });
}
