namespace FidNet.Formats.Sparky;

/// <summary>
/// Where things are in a Sparky file, which is big-endian: a header, one more for each axis, and tiles of values.
/// </summary>
/// <param name="Points">Each axis's points, fastest first. The file lists its axes the other way round.</param>
/// <param name="Tile">A tile's points along each.</param>
internal sealed record UcsfLayout(int[] Points, int[] Tile)
{
    public const int HeaderBytes = 180;
    public const int AxisBytes = 128;

    // Places in the header.
    public const int AxisCount = 10;
    public const int Components = 11;
    public const int Version = 13;
    public const int FileLength = 132;

    // Places in an axis's header.
    public const int NucleusBytes = 6;
    public const int AxisPoints = 8;
    public const int AxisSize = 12;
    public const int TilePoints = 16;
    public const int Observe = 20;
    public const int SweepWidth = 24;
    public const int CentreShift = 28;
    public const int Flags = 44;

    public static ReadOnlySpan<byte> Signature => "UCSF NMR"u8;

    public long TileValues => Tile.Aggregate(1L, (count, size) => count * size);

    /// <summary>The file's length. Tiles at the edges are padded.</summary>
    public double Bytes =>
        HeaderBytes
        + (AxisBytes * Points.Length)
        + Enumerable
            .Range(0, Points.Length)
            .Aggregate((double)sizeof(float), (bytes, axis) => bytes * Tiles(axis) * Tile[axis]);

    /// <summary>
    /// The tiles in the file's order, each as its rows: where one starts in the tile, its place along each axis, and
    /// its length.
    /// </summary>
    public IEnumerable<IEnumerable<(int Start, int[] Place, int Length)>> TileRows() =>
        from z in Enumerable.Range(0, Tiles(2))
        from y in Enumerable.Range(0, Tiles(1))
        from x in Enumerable.Range(0, Tiles(0))
        select Rows(x * Size(0), y * Size(1), z * Size(2));

    private int Size(int axis) => axis < Tile.Length ? Tile[axis] : 1;

    private int Count(int axis) => axis < Points.Length ? Points[axis] : 1;

    private int Tiles(int axis) => (Count(axis) + Size(axis) - 1) / Size(axis);

    private IEnumerable<(int Start, int[] Place, int Length)> Rows(int x, int y, int z) =>
        from k in Enumerable.Range(0, Math.Min(Size(2), Count(2) - z))
        from j in Enumerable.Range(0, Math.Min(Size(1), Count(1) - y))
        select (((k * Size(1)) + j) * Size(0), new[] { x, y + j, z + k }, Math.Min(Size(0), Count(0) - x));
}
