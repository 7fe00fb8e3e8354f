namespace FidNet.Jobs;

/// <summary>The disk that a run's outputs and temporary files take at their most.</summary>
internal static class DiskNeed
{
    /// <param name="fids">The axes before they are finished.</param>
    /// <param name="isMade">Whether a model makes those FIDs. Otherwise they are there already.</param>
    /// <param name="finisher">How they are finished, if they are.</param>
    /// <param name="outputs">What is written.</param>
    public static long Of(NmrAxis[] fids, bool isMade, Finisher? finisher, JobOutputs outputs)
    {
        var before = NmrData.CountOf(fids);
        var after = fids.Aggregate(1.0, (count, axis) =>
            count * (axis.IsFid ? (finisher ?? new()).SizeOf(axis, fids.Length) : axis.Points)
        );
        static int Count(params object?[] files) => files.Count(file => file is not null);

        // A transform reads one copy and writes another. The first is freed before any output is written.
        var kept = Count(outputs.Spectrum, outputs.Confidence, outputs.Procno) + (2 * Count(outputs.Errors));
        var written = (Count(outputs.Fids) * before) + (kept * after);
        var values =
            (isMade ? before : 0) + (finisher is null ? written : after + Math.Max(written, Math.Max(after, before)));
        return (long)Math.Min(sizeof(float) * values, long.MaxValue / 2);
    }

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
