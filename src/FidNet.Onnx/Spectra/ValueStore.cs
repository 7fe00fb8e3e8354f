namespace FidNet.Spectra;

/// <summary>Where a data set's values are: in memory, or in files that are read a block at a time.</summary>
internal abstract class ValueStore
{
    public abstract void Read(long offset, Span<float> destination);

    public virtual void Write(long offset, ReadOnlySpan<float> values) =>
        throw new NotSupportedException("An input is never written to.");

    /// <summary>Room for data made from these, if they are not to go in memory.</summary>
    public virtual ValueStore? CreateBeside(long count) => null;

    /// <summary>Gives back the room of values that were only a step on the way.</summary>
    public virtual void Release() { }

    public float[] ReadAll(long count, string name)
    {
        var values = Limits.Allocate(count, name);
        Read(offset: 0, values);
        return values;
    }

    /// <summary>Visits a range in pieces of bounded size.</summary>
    public void Scan(long offset, long count, Action<long, Span<float>> visit)
    {
        var buffer = new float[Math.Min(count, 1 << 16)];
        for (long done = 0; done < count; done += buffer.Length)
        {
            var piece = buffer.AsSpan(0, (int)Math.Min(buffer.Length, count - done));
            Read(offset + done, piece);
            visit(offset + done, piece);
        }
    }
}

internal sealed class MemoryStore(float[] values) : ValueStore
{
    public float[] Values => values;

    public override void Read(long offset, Span<float> destination) =>
        values.AsSpan((int)offset, destination.Length).CopyTo(destination);

    public override void Write(long offset, ReadOnlySpan<float> source) => source.CopyTo(values.AsSpan((int)offset));
}
