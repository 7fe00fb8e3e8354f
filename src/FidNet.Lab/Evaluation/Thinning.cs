using System.Diagnostics;
using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace FidNet.Lab;

/// <summary>One reconstruction of a thinned spectrum.</summary>
/// <param name="Score">Against the fully sampled spectrum, without the added noise.</param>
/// <param name="Quality">The figure that needs no reference.</param>
/// <param name="SpreadCorrelation">How the confidence map correlates with the true error's size; NaN if there is no map.</param>
/// <param name="Seconds">Wall time, with the model already loaded.</param>
internal sealed record Trial(SpectrumScore Score, HoldOutQuality? Quality, double SpreadCorrelation, double Seconds);

/// <summary>Makes NUS experiments out of a fully sampled one, and scores methods on them.</summary>
internal sealed class Thinning
{
    private readonly FidSource full;
    private readonly Phase[] phases;

    public Thinning(NmrData data, NmrData? truth = null)
    {
        data.RequireQuadrature();
        if (data.DirectAxis < 0 || data.Shape[data.DirectAxis].Domain == AxisDomain.Time || data.IndirectFids.Length != data.Shape.Length - 1 || data.Shape.Length < 2)
        {
            throw new InputException($"{data.Name} must have its direct axis transformed, and each indirect axis as fully sampled complex FIDs. `fidnet process --keep indirect` makes such a file.");
        }

        if (truth is not null && !truth.Shape.Select(axis => (axis.Extent, axis.IsFid)).SequenceEqual(data.Shape.Select(axis => (axis.Extent, axis.IsFid))))
        {
            throw new InputException($"{truth.Name} does not have the shape of {data.Name}. Pass the FIDs that belong to it.");
        }

        full = FidSource.Uniform(data, data.IndirectFids, data.DirectAxis);
        phases = PhaseSearch.Find(full, new(full), []);
        Reference = Finish(truth ?? data);
    }

    public int[] Grid => full.Schedule.Sizes;

    public NmrData Reference { get; }

    /// <summary>The measured points alone, in the schedule's order, with noise of a share of the largest value added.</summary>
    public static NmrData Thin(NmrData data, SamplingSchedule schedule, double noise = 0, int seed = 0)
    {
        var full = FidSource.Uniform(data, data.IndirectFids, data.DirectAxis);
        var (random, layout, values) = (Draws.Stream(seed, 1), full.Layout, schedule.Count * schedule.Components);
        var deviation = noise * Math.Abs(TensorPrimitives.MaxMagnitude(full.Data.Values.Span));

        // A 3D point is a plane of four rows.
        var rows = layout with { Axes = layout.WithTimeAxes((axis, i) => schedule.Sizes.Length == 1 ? axis.AsFid(schedule.Count) : i == 0 ? axis.AsFid(2) : axis.AsFid(schedule.Count) with { IsComplex = false }) };
        var thinned = full.Data.Derive(rows.Axes);
        foreach (var block in layout.Blocks())
        {
            var (fids, kept) = (full.Read(block), new float[block.Count * values]);
            for (int i = 0, length = layout.Length; i < kept.Length; i++)
            {
                kept[i] = fids[(i / values * length) + schedule.Position(schedule.Cells[i % values / schedule.Components], i % schedule.Components)] + (noise > 0 ? (float)random.Gaussian(deviation) : 0);
            }

            rows.Write(thinned.Store, block, kept);
        }

        return thinned;
    }

    /// <summary>Scores a method, or zero-filling if there is none. The method is given no phases.</summary>
    public Trial Run(NusReconstructor? method, NmrData thinned, SamplingSchedule schedule, int stride = 1, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        var options = new ProcessingOptions { Stride = Math.Min(stride, method?.Model.WindowWidth ?? 1), View = (_, axis) => phases[axis] };
        var result = method?.Reconstruct(thinned, schedule, options, null, cancellation);
        var fids = result?.Data ?? NusInput.Open(thinned, schedule, []).ToData();
        var (seconds, spectrum) = (clock.Elapsed.TotalSeconds, Finish(fids));
        var error = spectrum.Values.ToArray().Zip(Reference.Values.ToArray(), (ours, truth) => (double)Math.Abs(ours - truth));
        var tracking = result?.Spread is { } spread ? Correlation.Pearson(spread.Values.ToArray().Select(value => (double)value), error) : double.NaN;
        return new(SpectrumScore.Compare(spectrum, Reference, full.Layout.TimeAxes[0]), result?.Quality, tracking, seconds);
    }

    /// <summary>The spectrum of FIDs that are in the input's phase.</summary>
    public NmrData Finish(NmrData fids) => full.Layout.TimeAxes.Index().Aggregate(
        FidSource.Uniform(fids, full.Layout.TimeAxes, full.Layout.LineAxis).ToData(),
        (data, time) => AxisMap.Transform(data, time.Item, AxisProcessing.ForViewing(data.Shape[time.Item], phases[time.Index])));
}
