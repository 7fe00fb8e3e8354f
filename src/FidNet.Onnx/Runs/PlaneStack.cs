using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>
/// Blocks of planes that are mended together, as [line, plane, value]. A lone plane is a stack of one.
/// </summary>
internal static class PlaneStack
{
    public static void Read(FidSource source, FidBlock block, int planes, Span<float> destination)
    {
        if (planes == 1)
        {
            source.Read(block, destination);
            return;
        }

        var length = source.Layout.Length;
        var fids = new float[block.Count * length];
        for (var plane = 0; plane < planes; plane++)
        {
            source.Read(block with { Plane = plane }, fids);
            for (var line = 0; line < block.Count; line++)
            {
                fids.AsSpan(line * length, length).CopyTo(destination[(((line * planes) + plane) * length)..]);
            }
        }
    }

    public static void Write(FidLayout layout, ValueStore store, FidBlock block, int planes, Span<float> stack)
    {
        if (planes == 1)
        {
            layout.Write(store, block, stack);
            return;
        }

        var length = layout.Length;
        var fids = new float[block.Count * length];
        for (var plane = 0; plane < planes; plane++)
        {
            for (var line = 0; line < block.Count; line++)
            {
                stack.Slice(((line * planes) + plane) * length, length).CopyTo(fids.AsSpan(line * length));
            }

            layout.Write(store, block with { Plane = plane }, fids);
        }
    }
}
