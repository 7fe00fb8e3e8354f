using System.Numerics.Tensors;
using FidNet.Models;
using FidNet.Numerics;
using FidNet.Processing;
using FidNet.Runs;

namespace FidNet.Peaks;

/// <summary>What turns a reconstruction's clean spectrum into quantitative heights, and bounds them.</summary>
internal sealed class TrueHeights(FidResult result, Residuals residuals, NmrData spectrum) : IModelledHeights
{
    // What the residuals cannot show, such as t1 noise that a fit took for signal, as a share of the model's bound.
    // With none, a quarter of real proteins' heights fall outside.
    private const double UnseenShare = 0.45;

    // Where held-out points are missed badly, the fit has hidden errors from the residuals too. They widen a height's
    // bound by this times the model's factor. They never narrow it, as its residuals are real.
    private const double HiddenByFit = 1.25;

    private readonly PeakGrid spread = new(result.Spread!);
    private readonly int lineAxis = residuals.Layout.LineAxis;

    public double HiddenNoise => 0;

    public double NoiseGain { get; } = LeastWeight(residuals);

    /// <summary>The model's own, which tells its peaks from its artefacts whatever the scale.</summary>
    public double CleanBound(double[] place)
    {
        double[] onMap = [.. place.Select((point, i) => point * spread.Axes[i].Points / spectrum.Shape[i].Points)];
        return ErrorBound.Deviations * result.Tallest * Math.Abs(spread.At(onMap)) / (result.BoundScale ?? 1);
    }

    /// <summary>
    /// What the height at a place gains: the transform of the weighted residuals, at that place alone. Those are also
    /// the errors that the height is made of, so their size gives its bound.
    /// </summary>
    public (double Lift, double Bound) At(double[] place, int plane)
    {
        var layout = residuals.Layout;
        float[] Wave(int axis, int i) =>
            new AxisProcessing(result.Shown[i], spectrum.Shape[axis].Points).Wave(layout.Axes[axis], place[axis]);
        var kernel = residuals.Schedule.Outer([.. layout.TimeAxes.Select(Wave)]);
        var terms = new float[kernel.Length];
        var lift = 0.0;
        var variance = 0.0;
        var shares = 0.0;
        foreach (var (line, share) in spread.Nodes(place[lineAxis], lineAxis))
        {
            var (weight, values) = residuals.Read(plane, line);
            TensorPrimitives.Divide(values, result.Tallest, values);
            TensorPrimitives.Multiply(values, kernel, terms);
            lift += share * (weight - 1) * FixedOrder.Dot(values, kernel);
            variance += share * share * weight * weight * FixedOrder.SumOfSquares(terms);
            shares += share * share;
        }

        var seen = ErrorBound.Deviations * Math.Sqrt(variance / shares) * result.Tallest;
        var bound = residuals.ShowError
            ? Math.Max(1, HiddenByFit * (result.BoundScale ?? 0)) * double.Hypot(seen, UnseenShare * CleanBound(place))
            : Math.Max(seen, CleanBound(place));
        return (lift * result.Tallest, bound);
    }

    /// <summary>Any fit raises a FID's weight. One with no values has none.</summary>
    private static double LeastWeight(Residuals residuals) =>
        Enumerable
            .Range(0, residuals.Layout.Lines)
            .Select(line => residuals.Read(plane: 0, line).Weight)
            .Where(weight => weight > 0)
            .DefaultIfEmpty(1)
            .Min();
}
