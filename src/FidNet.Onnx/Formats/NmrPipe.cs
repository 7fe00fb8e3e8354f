using System.Runtime.InteropServices;

namespace FidNet;

/// <summary>Reads and writes NMRPipe data of one to three axes, in either byte order and any axis order.</summary>
public static class NmrPipe
{
    /// <summary>Reads a file, or a 3D data set's planes if the name holds a pattern such as <c>%03d</c>.</summary>
    /// <exception cref="InputException">The file is missing, is not NMRPipe data, or does not hold what its header says.</exception>
    public static NmrData Read(string path)
    {
        using var files = new PipeFiles(path);
        return files.Load();
    }

    /// <summary>Reads a stream to its end. It need not seek, and stays open.</summary>
    /// <exception cref="InputException">The stream is not NMRPipe data, or does not hold what its header says.</exception>
    public static NmrData Read(Stream stream) => Read(stream, "The input");

    /// <summary>Writes a file, or planes if the name holds a pattern such as <c>%03d</c>. An earlier file stays whole until the new one is.</summary>
    /// <exception cref="InputException">The folder is missing or cannot be written to.</exception>
    public static void Write(string path, NmrData data)
    {
        using var outputs = new OutputSet();
        Stage(outputs, path, data);
        outputs.Commit();
    }

    /// <summary>Writes to a stream, which stays open.</summary>
    public static void Write(Stream stream, NmrData data) => Write(stream, PipeHeader.For(data), data, 0, data.Count);

    internal static NmrData Read(Stream stream, string name)
    {
        var header = PipeHeader.Read(stream, name);
        var limit = (long)Math.Min(header.MostBytes(), Array.MaxLength - (1 << 17));
        using var content = InputFile.ReadUpTo(stream, limit);
        if (content.Length > limit && limit < header.MostBytes())
        {
            throw new InputException($"{name} is over the 2 GiB limit for a pipe. Write it to a file, and pass that.");
        }

        var axes = header.Axes(content.Length);
        var values = MemoryMarshal.Cast<byte, float>(content.GetBuffer().AsSpan(0, (int)content.Length)).ToArray();
        PipeHeader.Swap(header.Swapped ? values : []);
        return header.Data(axes, new MemoryStore(values));
    }

    internal static void Stage(OutputSet outputs, string path, NmrData data)
    {
        if (!PipeFiles.IsPattern(path))
        {
            outputs.Add(path, stream => Write(stream, data));
            return;
        }

        var planes = data.Shape.Length == 3 ? data.Shape[2].Extent : throw new InputException($"{path} names planes, and the result is not 3D. Name one file.");
        var (header, size) = (PipeHeader.For(data, asPlanes: true), data.Count / planes);
        for (var plane = 0; plane < planes; plane++)
        {
            outputs.Add(PipeFiles.PlanePath(path, plane), stream => Write(stream, header, data, plane * size, size));
        }
    }

    private static void Write(Stream stream, float[] header, NmrData data, long first, long count)
    {
        stream.Write(MemoryMarshal.AsBytes(header.AsSpan()));
        data.Store.Scan(first, count, (_, values) => stream.Write(MemoryMarshal.AsBytes(values)));
        stream.Flush();
    }
}
