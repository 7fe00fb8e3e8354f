using FidNet.Formats.Bruker;
using FidNet.Formats.NmrPipe;

namespace FidNet.Formats;

/// <summary>Picks the reader for a path.</summary>
internal static class Readers
{
    public static ISpectrumReader Open(string path) =>
        Directory.Exists(path) ? new BrukerFolder(path) : PipeReader.Open(path);
}
