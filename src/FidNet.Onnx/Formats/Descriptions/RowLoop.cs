using FidNet.Spectra;

namespace FidNet.Formats.Descriptions;

/// <summary>
/// Where an indirect axis's rows are in a file, whatever their mode. They come in groups, such as an increment's pair,
/// between which other loops may run.
/// </summary>
/// <param name="Count">The rows that were to be recorded.</param>
/// <param name="Group">The rows of a group.</param>
/// <param name="Stride">Rows of the file from one of a group to the next.</param>
/// <param name="GroupStride">Rows of the file from one group to the next.</param>
internal readonly record struct RowLoop(int Count, int Group, long Stride, long GroupStride)
{
    public static RowLoop Even(int count, long stride) => new(count, Group: 1, stride, stride);

    /// <summary>Loops of these counts inside one another, fastest first.</summary>
    public static RowLoop[] Nested(params int[] counts) =>
        [.. counts.Select((count, i) => Even(count, counts.Take(i).Aggregate(1L, (a, b) => a * b)))];

    /// <summary>Loops that record all of a point's FIDs before the next point's, each fastest first.</summary>
    /// <param name="counts">Each loop's rows.</param>
    /// <param name="parts">Its rows for each increment.</param>
    public static RowLoop[] ByPoints(int[] counts, int[] parts)
    {
        var steps = Nested([.. parts, .. counts.Zip(parts, (count, each) => count / each)]);
        return
        [
            .. counts.Select(
                (count, i) => new RowLoop(count, parts[i], steps[i].Stride, steps[parts.Length + i].Stride)
            ),
        ];
    }

    /// <summary>
    /// A point's rows for each line of a schedule of several columns. The last axis counts the lines, and each other
    /// has one point.
    /// </summary>
    /// <param name="entries">Lines of the schedule.</param>
    /// <param name="strides">For each axis, the rows from its cosine to its sine.</param>
    /// <param name="isReversed">Whether the axes take those in the opposite order.</param>
    public static RowLoop[] Sparse(long entries, int[] strides, bool isReversed)
    {
        if (entries is < 1 or > Limits.AxisValues)
        {
            throw InputException.Of(
                $"The folder describes {entries} NUS points. It needs at least one: copy the folder again."
            );
        }

        strides = isReversed ? [.. strides.Reverse()] : strides;
        return
        [
            .. strides[..^1].Select(stride => new RowLoop(Count: 2, Group: 2, stride, GroupStride: 0)),
            new(2 * (int)entries, Group: 2, strides[^1], GroupStride: 1 << strides.Length),
        ];
    }

    public long Offset(long row) => (row % Group * Stride) + (row / Group * GroupStride);
}
