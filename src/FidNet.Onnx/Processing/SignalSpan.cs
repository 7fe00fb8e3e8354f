using System.Numerics.Tensors;
using FidNet.Numerics;

namespace FidNet.Processing;

/// <summary>Cuts the empty ends off a 4D's direct axis, each point of which would cost megabytes.</summary>
internal static class SignalSpan
{
    // A point holds signal if its power is this many deviations above the noise's.
    private const double Deviations = 8;

    // Peaks too weak to show in the power lie near those that do. This share of the sweep width is left for them.
    private const double Margin = 0.04;

    // Filters make the noise uneven, so a point is compared with the quietest quarter of those within this share.
    private const double Surroundings = 0.25;

    public static NmrData Trim(NmrData data)
    {
        if (data.Shape[0] is not { IsDirect: true, IsComplex: false } axis)
        {
            return data;
        }

        var rows = data.Count / axis.Points;
        var row = new float[axis.Points];
        var values = new double[axis.Points];
        var power = new double[axis.Points];
        for (long index = 0; index < rows; index++)
        {
            data.Store.Read(index * row.Length, row);
            TensorPrimitives.ConvertChecked<float, double>(row, values);
            TensorPrimitives.MultiplyAdd<double>(values, values, power, power);
        }

        var reach = (int)(Surroundings * power.Length);
        bool HasSignal(int point)
        {
            var near = power[Neighbourhood.Around(point, reach, power.Length)];
            Array.Sort(near);
            return power[point] > near[near.Length / 4] * (1 + (Deviations * Math.Sqrt(2.0 / rows)));
        }

        int[] signal = [.. Enumerable.Range(0, power.Length).Where(HasSignal)];
        var margin = (int)Math.Ceiling(Margin * axis.WholePoints);
        if (signal.Length == 0 || (signal[0] <= margin && signal[^1] + margin >= power.Length - 1))
        {
            return data;
        }

        var region = new ValueRange(axis.Ppm(signal[^1] + margin + 0.5), axis.Ppm(signal[0] - margin - 0.5));
        return DirectAxis.Extract(
            data.WithStep($"{axis.Label}: the ends with no signal are cut off, as no region was given"),
            region
        );
    }
}
