namespace FidNet.Formats.Raw;

/// <summary>An indirect axis of a raw folder, and where its FIDs are among the file's rows.</summary>
/// <param name="Axis">The axis, with the points that were to be recorded.</param>
/// <param name="Quadrature">How it was sampled.</param>
/// <param name="PointStride">Rows from one increment to the next.</param>
/// <param name="PartStride">Rows from an increment's first FID to its second.</param>
internal sealed record RawAxis(NmrAxis Axis, Quadrature Quadrature, long PointStride, long PartStride)
{
    /// <summary>Stands for the third axis of a 2D experiment.</summary>
    public static RawAxis Absent { get; } =
        new(
            new NmrAxis("Z", AxisDomain.Time, points: 1, sweepWidth: 1, observeFrequency: 1, carrier: 0),
            Quadrature.Series,
            PointStride: 0,
            PartStride: 0
        );

    public int Points => Axis.Points;

    /// <summary>The axis as the data have it, real if an increment has one FID.</summary>
    public NmrAxis Stored => Axis with { IsComplex = Quadrature.Parts == 2, SignsAreKnown = true };

    public RawAxis WithPoints(int points) => this with { Axis = Axis.AsFid(points) };
}
