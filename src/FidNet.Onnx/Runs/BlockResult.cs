using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>One block's part of a result. Its buffers may serve the next block too.</summary>
/// <param name="Block">Which.</param>
/// <param name="Fids">Its FIDs, or a sparse design's lines.</param>
/// <param name="Spread">Its part of the confidence map, if there is one.</param>
/// <param name="Residuals">Its records for <see cref="Runs.Residuals"/>, if the run keeps them.</param>
/// <param name="Tallest">The tallest point of its spectra.</param>
/// <param name="Stalled">Whether an iteration stopped at its limit.</param>
internal sealed record BlockResult(
    FidBlock Block,
    ArraySegment<float> Fids,
    ArraySegment<float> Spread,
    ArraySegment<float> Residuals,
    float Tallest,
    bool Stalled
);

/// <summary>Makes a run's blocks.</summary>
internal interface IBlockMender : IDisposable
{
    BlockResult Mend(FidBlock block);
}

/// <summary>Makes FIDs and a confidence map of them.</summary>
internal interface IBlockStack
{
    void Add(BlockResult result);

    /// <summary>The map is then a share of the tallest point.</summary>
    (NmrData Fids, NmrData? Spread) Finish(float tallest, CancellationToken cancellation);
}
