using FidNet.Formats.Bruker;
using FidNet.Formats.NmrPipe;
using FidNet.Formats.Sparky;
using FidNet.Formats.Varian;

namespace FidNet.Formats;

/// <summary>Picks the reader for a path.</summary>
internal static class Readers
{
    public static ISpectrumReader Open(string path, ReadingHints hints)
    {
        if (!Directory.Exists(path))
        {
            return UcsfReader.Holds(path) ? new UcsfReader(path) : PipeReader.Open(path);
        }

        if (BrukerFolder.Holds(path))
        {
            return BrukerFolder.Open(path, hints);
        }

        return VarianFolder.Holds(path)
            ? VarianFolder.Open(path, hints)
            : throw new InputException(
                $"{path} is a folder with no acqus and no procpar. "
                    + $"Pass a Bruker experiment's numbered folder, a Varian .fid folder, or an NMRPipe file."
            );
    }
}
