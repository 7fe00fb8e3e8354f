using FidNet.Spectra;

namespace FidNet.Formats.Raw;

/// <summary>The layouts of rows that the makers share.</summary>
internal static class RowOrder
{
    /// <summary>Four rows for each line of a two-column schedule.</summary>
    /// <param name="y">The first indirect axis.</param>
    /// <param name="z">The second.</param>
    /// <param name="entries">Lines of the schedule.</param>
    /// <param name="secondIsFastest">Whether the second axis's cosine and sine are next to each other.</param>
    public static RawAxis[] Sparse3D(RawAxis y, RawAxis z, long entries, bool secondIsFastest)
    {
        if (y.Quadrature.Parts * z.Quadrature.Parts != 4 || entries is < 1 or > Limits.AxisValues)
        {
            throw InputException.Of(
                $"The folder describes {entries} NUS points in {y.Quadrature.Name} and {z.Quadrature.Name} "
                    + $"mode. A 3D needs at least one, and cosine and sine pairs on both axes: "
                    + $"convert it with NMRPipe."
            );
        }

        return
        [
            y.WithPoints(1) with
            {
                PointStride = 0,
                PartStride = secondIsFastest ? 2 : 1,
            },
            z.WithPoints((int)entries) with
            {
                PointStride = 4,
                PartStride = secondIsFastest ? 1 : 2,
            },
        ];
    }

    /// <summary>Axes as loops, fastest first, each with its FIDs of one increment together.</summary>
    public static RawAxis[] Nested(params RawAxis[] loops)
    {
        var stride = 1L;
        var placed = new List<RawAxis>();
        foreach (var loop in loops)
        {
            placed.Add(loop with { PartStride = stride, PointStride = stride * loop.Quadrature.Parts });
            stride *= loop.Stored.Extent;
        }

        return [.. placed];
    }
}
