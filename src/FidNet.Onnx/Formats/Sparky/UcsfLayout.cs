using FidNet.Spectra;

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

    /// <summary>The tiles along each axis.</summary>
    public int[] Counts => [.. Enumerable.Range(0, Points.Length).Select(Tiles)];

    /// <summary>
    /// The patch that each tile has of a plane: its place among the file's values, and its rows. Each of those has its
    /// start in the patch and in the plane, and its length.
    /// </summary>
    public IEnumerable<(long Offset, (int InPatch, int InPlane, int Length)[] Rows)> Patches(long plane)
    {
        var place = Grids.Place(plane, Points[2..]);
        var counts = Counts;
        var firstTile = Grids.Number([0, 0, .. place.Zip(Tile[2..], (point, size) => point / size)], counts);
        var inTile = Grids.Number([0, 0, .. place.Zip(Tile[2..], (point, size) => point % size)], Tile);
        for (var tile = 0; tile < counts[0] * counts[1]; tile++)
        {
            var x = tile % counts[0] * Tile[0];
            var y = tile / counts[0] * Tile[1];
            var rows = new (int, int, int)[Math.Min(Tile[1], Points[1] - y)];
            for (var row = 0; row < rows.Length; row++)
            {
                rows[row] = (row * Tile[0], ((y + row) * Points[0]) + x, Math.Min(Tile[0], Points[0] - x));
            }

            yield return (((firstTile + tile) * TileValues) + inTile, rows);
        }
    }

    private int Tiles(int axis) => (Points[axis] + Tile[axis] - 1) / Tile[axis];
}
