using System.Runtime.InteropServices;
using FidNet.Files;
using FidNet.Spectra;

namespace FidNet.Formats.Sparky;

/// <summary>A Sparky file's values in plain order, put together from their tiles a plane at a time.</summary>
internal sealed class UcsfStore(string path, UcsfLayout layout) : ValueStore, IDisposable
{
    private readonly float[] plane = Limits.Allocate((long)layout.Points[0] * layout.Points[1], path);
    private readonly float[] patch = Limits.Allocate((long)layout.Tile[0] * layout.Tile[1], path);
    private readonly FileStream file = InputFile.Open(path);
    private readonly Lock reading = new();
    private long held = -1;

    public override void Read(long offset, Span<float> destination)
    {
        using var alone = reading.EnterScope();
        while (!destination.IsEmpty)
        {
            var (number, start) = Math.DivRem(offset, plane.Length);
            var count = (int)Math.Min(destination.Length, plane.Length - start);
            Load(number);
            plane.AsSpan((int)start, count).CopyTo(destination);
            offset += count;
            destination = destination[count..];
        }
    }

    public void Dispose() => file.Dispose();

    private void Load(long number)
    {
        foreach (var (offset, rows) in number == held ? [] : layout.Patches(number))
        {
            file.Position =
                UcsfLayout.HeaderBytes + (UcsfLayout.AxisBytes * layout.Points.Length) + (sizeof(float) * offset);
            file.ReadExactly(MemoryMarshal.AsBytes(patch.AsSpan()));
            ByteOrder.Swap(patch);
            foreach (var (inPatch, inPlane, length) in rows)
            {
                patch.AsSpan(inPatch, length).CopyTo(plane.AsSpan(inPlane));
            }
        }

        held = number;
    }
}
