namespace FidNet.Runs;

/// <summary>Where windows of some width lie, as they move along a run of FIDs by a stride.</summary>
internal readonly record struct WindowSteps(int Width, int Stride)
{
    /// <summary>How many windows see each FID.</summary>
    public int Estimates => Width / Stride;

    /// <summary>Neighbours that a run of FIDs needs at each end.</summary>
    public int Halo => Width - Stride;

    public int Windows(int fids) => ((fids + Stride - 1) / Stride) + Estimates - 1;

    /// <summary>FIDs to read for a run, halos included.</summary>
    public int Span(int fids) => ((Windows(fids) - 1) * Stride) + Width;
}
