using FidNet.Processing;
using FidNet.Runs;
using FidNet.Spectra;

namespace FidNet;

/// <summary>How well measured points were predicted when they were hidden from the model.</summary>
/// <param name="ErrorToNoise">The RMS error over the noise. About 1 is the best possible.</param>
/// <param name="ErrorToSignal">
/// The RMS error beyond the noise, over the RMS of the points. Zero-filling scores about 1.
/// </param>
public sealed record HoldOutQuality(double ErrorToNoise, double ErrorToSignal);

/// <summary>How well a decoupled result's strongest FIDs match its input once they are coupled again. Each figure is their median.</summary>
/// <param name="Hertz">The coupling that matches best; for Cα detection, the carbonyl's. It is 0 if none does.</param>
/// <param name="ErrorToNoise">The RMS difference over the noise. About 1 is the best possible.</param>
/// <param name="ErrorToSignal">The RMS difference beyond the noise, over the RMS of the input.</param>
public sealed record CouplingFit(double Hertz, double ErrorToNoise, double ErrorToSignal);

/// <summary>A reconstructed or decoupled data set, with what is known about how far to trust it.</summary>
public sealed class FidResult
{
    private readonly Notice? signWarning;
    private readonly int[]? boundedAxes;
    private readonly int threads;

    internal FidResult(RunPlan plan, NmrData data, NmrData? spread, HoldOutQuality? quality)
    {
        var shifted = new ProcessingOptions { Shift = plan.Options.Shift };
        Shown = [.. plan.Phases.Select(shifted.Shown)];
        threads = plan.Feed.Method.Workers;
        signWarning = plan.Feed.Finding.SignWarning;
        boundedAxes = plan.HasBoundMap ? plan.Layout.TimeAxes : null;
        HasTrueMagnitudes =
            plan.IsMagnitude
            && plan.Model.Design.HasBounds(plan.Feed.Source.Schedule.Sizes, isExtended: plan.Feed.HeightDoubt > 0);
        Data = data;
        Spread = spread;
        Phases = plan.Phases;
        Quality = quality;
        Model = plan.Model;
    }

    /// <summary>The FIDs, in the input's scale, phase and axis order.</summary>
    public NmrData Data { get; }

    /// <summary>
    /// The confidence map: the error's standard deviation, as a share of the tallest peak. A model with no error bounds
    /// gives the spread among its windows' spectra instead, or null if each FID has one estimate only.
    /// </summary>
    public NmrData? Spread { get; }

    /// <summary>The correction that phases each time axis. It has not been applied to <see cref="Data"/>.</summary>
    public IReadOnlyList<Phase> Phases { get; }

    /// <summary>A reconstruction's figure that needs no reference. Null if too few points could be hidden.</summary>
    public HoldOutQuality? Quality { get; }

    /// <summary>For a decoupled result, the coupling that was found, and how well it explains the input.</summary>
    public CouplingFit? Coupling => Recoupling?.Fit;

    /// <summary>The model that made it.</summary>
    public ModelInfo Model { get; }

    /// <summary>What the user should be told. Show them all.</summary>
    public IReadOnlyList<Notice> Notices => Data.Notices;

    /// <summary>The sentences of those that are warnings.</summary>
    public IReadOnlyList<string> Warnings => Data.Warnings;

    /// <summary>What <see cref="Spread"/> is a share of.</summary>
    internal float Tallest { get; init; }

    /// <summary>What the held-out points have multiplied the model's own <see cref="Spread"/> by. Null if they have not.</summary>
    internal float? BoundScale { get; init; }

    /// <summary>The phases that <see cref="Finish"/> applies.</summary>
    internal Phase[] Shown { get; }

    internal bool HasErrorBounds => boundedAxes is not null || Recoupling is not null;

    /// <summary>Whether it is of magnitudes, by a model that can give them their true heights.</summary>
    internal bool HasTrueMagnitudes { get; }

    internal Recoupling? Recoupling { get; init; }

    internal Residuals? Residuals { get; init; }

    /// <summary>
    /// For each point of a finished spectrum, in its units, the distance that the true height lies within 95% of the
    /// time. A peak that was lost altogether may lie outside it.
    /// </summary>
    /// <param name="spectrum">What <see cref="Finish"/> gave, with the usual window.</param>
    /// <exception cref="InputException">
    /// <see cref="RunPlan.HasErrorBounds"/> is false, or the spectrum is another.
    /// </exception>
    public NmrData ErrorBounds(NmrData spectrum) =>
        boundedAxes is not null ? BoundMap.For(Spread!, Tallest, spectrum, boundedAxes)
        : Recoupling is not null ? DecoupledBounds.For(Recoupling, spectrum)
        : throw new InputException(
            $"This result of {Model.Name} has no error bounds. They need the default NUS model, and data "
                + $"that are not magnitudes."
        );

    /// <summary>The spectrum, with <see cref="Phases"/> and any <see cref="ProcessingOptions.Shift"/>.</summary>
    /// <param name="finisher">The window and the zero fill, if not the usual ones.</param>
    /// <exception cref="InputException">A choice does not fit the data.</exception>
    public NmrData Finish(Finisher? finisher = null)
    {
        using var crew = Crew.Of(threads);
        var spectrum = ((finisher ?? new Finisher()) with { Phases = [.. Shown.Select(PhaseHint.Of)] }).Finish(Data);
        return signWarning is null ? spectrum : spectrum.WithNotices(signWarning);
    }

    /// <summary>A finished spectrum without quantitative heights, once it has been seen to be ours.</summary>
    internal NmrData Clean(NmrData spectrum)
    {
        BoundMap.RequireUsual(Spread!, spectrum, boundedAxes!);
        return Residuals is { AreWeighted: true }
            ? boundedAxes!
                .Zip(Shown)
                .Aggregate(Residuals.Reweighted(Data), (data, axis) =>
                    AxisMap.Transform(
                        data,
                        axis.First,
                        new AxisProcessing(axis.Second, spectrum.Shape[axis.First].Points)
                    )
                )
            : spectrum;
    }

    /// <summary>A finished spectrum of magnitudes, made again with quantitative heights.</summary>
    internal NmrData Quantitative(NmrData spectrum)
    {
        if (Residuals!.AreWeighted)
        {
            return spectrum;
        }

        var fids = RealSampled.Refold(Residuals.Reweighted(RealSampled.Unfold(Data)), Data);
        var axis = spectrum.Shape.First(each => !each.IsDirect);
        var done = axis.History;
        var finisher = new Finisher
        {
            Window = new SineBell(done.WindowStart, done.WindowEnd, done.WindowPower),
            Phases = [.. Shown.Select(PhaseHint.Of)],
            Transpose = spectrum.DirectAxis != Data.DirectAxis,
        };
        var fills = Enumerable
            .Range(0, Finisher.MostZeroFills + 1)
            .FirstOrDefault(
                count =>
                    (finisher with { ZeroFills = count }).SizeOf(
                        Data.Shape.First(each => each.Slot == axis.Slot),
                        Data.Shape.Length
                    ) == axis.Points,
                1
            );
        return (finisher with { ZeroFills = fills }).Finish(fids);
    }
}
