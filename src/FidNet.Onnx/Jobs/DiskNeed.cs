namespace FidNet.Jobs;

/// <summary>The disk that a run's outputs and temporary files take at their most.</summary>
internal static class DiskNeed
{
    /// <param name="fids">The axes before they are finished.</param>
    /// <param name="isMade">Whether a model makes those FIDs. Otherwise they are there already.</param>
    /// <param name="finisher">How they are finished, if they are.</param>
    /// <param name="outputs">What is written.</param>
    /// <param name="files">What writes it. An output that goes down a pipe takes no disk.</param>
    public static long Of(NmrAxis[] fids, bool isMade, Finisher? finisher, JobOutputs outputs, OutputFiles files)
    {
        var before = NmrData.CountOf(fids);
        var after = fids.Aggregate(1.0, (count, axis) =>
            count * (axis.IsFid ? (finisher ?? new()).SizeOf(axis, fids.Length) : axis.Points)
        );
        int Count(string? path) => path is null || files.IsPiped(path) ? 0 : 1;

        // A transform reads one copy and writes another. The first is freed before any output is written.
        var kept = Count(outputs.Spectrum) + Count(outputs.Confidence) + Count(outputs.Errors);

        // Error bounds are worked out in a copy of their own.
        kept += outputs.Errors is null ? 0 : 1;
        var written = (Count(outputs.Fids) * before) + (kept * after);
        var values =
            (isMade ? before : 0) + (finisher is null ? written : after + Math.Max(written, Math.Max(after, before)));
        return (long)Math.Min(sizeof(float) * values, long.MaxValue / 2);
    }

    /// <summary>What need not fit in memory goes on the disk of the first output that is a file.</summary>
    public static string Folder(params string?[] outputs) =>
        outputs
            .OfType<string>()
            .Select(output => OutputFiles.Beside(output, name => name))
            .OfType<string>()
            .Select(file => Path.GetDirectoryName(Path.GetFullPath(file))!)
            .FirstOrDefault(Path.GetTempPath());

    /// <summary>Returns the bytes that are free in a folder, if they are enough.</summary>
    public static long Require(long bytes, string folder)
    {
        var free = new DriveInfo(folder).AvailableFreeSpace;
        return bytes <= free
            ? free
            : throw InputException.Of(
                $"This run needs about {bytes / 1e9:0.#} GB of disk in {folder}, and {free / 1e9:0.#} GB are free. "
                    + $"Name outputs on a larger disk, ask for fewer, or narrow {Setting.Region}."
            );
    }
}
