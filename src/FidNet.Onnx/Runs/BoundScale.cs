using FidNet.Numerics;

namespace FidNet.Runs;

/// <summary>The variance that held-out points imply for the points of one FID's spectrum, on average.</summary>
internal sealed record HeldOutError(int Plane, int Line, double Variance);

/// <summary>
/// Scales a model's bounds to a run. The model has seen only synthetic signals, and the points that were held out show
/// how far it misses on these.
/// </summary>
internal sealed class BoundScale(RunPlan plan)
{
    // Errors gather at peaks more than bounds do. This factor brings 95% of real peaks, or more, inside.
    private const double AtPeaks = 1.3;

    // A few FIDs set the scale, so it is not trusted past these.
    private const double Least = 0.6;
    private const double Most = 4;

    // At this density and below, weak peaks are shrunk by more than held-out points can show, so no bound is narrowed.
    private const double Sparse = 0.15;

    private readonly double[] modelVariance = new double[plan.Layout.Planes * plan.Layout.Lines];

    /// <summary>Elsewhere, points are not missed as held-out ones are, or the bounds are not the model's own.</summary>
    private bool Applies =>
        plan is { HasBoundMap: true, HasPlainGaps: true, Model.Task: ModelTask.Nus or ModelTask.Nus3D };

    public void Add(BlockResult result)
    {
        var bins = result.Spread.Count / result.Block.Count;
        for (var fid = 0; Applies && fid < result.Block.Count; fid++)
        {
            modelVariance[IndexOf(result.Block.Plane, result.Block.First + fid)] =
                FixedOrder.SumOfSquares(result.Spread.AsSpan(fid * bins, bins)) / bins;
        }
    }

    /// <summary>Null if nothing was held out.</summary>
    public float? From(CheckResult? check)
    {
        var errors = Applies && check is not null ? check.Errors() : [];

        // A narrow spectrum's windows reach past its end.
        var known = Array.FindAll(errors, error => error.Line < plan.Layout.Lines && Expected(error) > 0);
        if (known is [])
        {
            return null;
        }

        var schedule = plan.Feed.Source.Schedule;
        var least = Math.Clamp(Sparse * schedule.GridCells / schedule.Distinct.Length, Least, 1);
        var ratio = Math.Sqrt(known.Average(error => error.Variance / Expected(error)));
        return (float)Math.Clamp(AtPeaks * ratio, least, Most);
    }

    private double Expected(HeldOutError error) => modelVariance[IndexOf(error.Plane, error.Line)];

    private int IndexOf(int plane, int line) => (plane * plan.Layout.Lines) + line;
}
