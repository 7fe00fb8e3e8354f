using FidNet.Numerics;

namespace FidNet.Processing;

/// <summary>FIDs that were zero-filled before they came here.</summary>
internal static class ZeroFill
{
    /// <summary>
    /// The header's count of valid points, if there are only zeros after them; null if it is the whole axis, or stale.
    /// </summary>
    public static int? PointsBefore(NmrData data, int index)
    {
        var axis = data.Shape[index];
        if (!(axis.History.ValidPoints >= 2 && axis.History.ValidPoints < axis.Points))
        {
            return null;
        }

        var valid = (int)axis.History.ValidPoints;
        var isEmpty = true;
        AxisMap.Apply(data, index, axis with { Points = 1 }, (fid, _) =>
            isEmpty &= !LaneCopy.Floats(fid[(2 * valid)..]).ContainsAnyExcept(0f)
        );
        return isEmpty ? valid : null;
    }
}
