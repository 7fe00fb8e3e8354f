using System.Numerics.Tensors;
using FidNet.Messages;
using FidNet.Models;
using FidNet.Processing;
using FidNet.Processing.Phasing;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>A surveyed data set with its phases, and the method that its windows go to.</summary>
internal sealed record ModelFeed
{
    // Models train with errors of p1 about this large, in degrees, and are best at exactly 0 or half a dwell.
    private const double NegligibleP1 = 12;

    private readonly Phase[] turns;

    public ModelFeed(IWindowMethod method, Survey survey, PhaseFinding finding)
    {
        Method = method;
        Survey = survey;
        Finding = finding;
        turns =
        [
            .. Source.Layout.FidAxes.Zip(Phases, (axis, phase) =>
                method.Info.NeedsPhase ? Snapped(phase.AsStored(axis)) : default
            ),
        ];
    }

    public IWindowMethod Method { get; init; }

    /// <summary>The share of each height that its bound gains, for what the model's own leaves out.</summary>
    public float HeightDoubt { get; init; }

    /// <inheritdoc cref="WindowTask.IsHurried"/>
    public bool IsHurried { get; init; }

    public Survey Survey { get; init; }

    public PhaseFinding Finding { get; }

    public Phase[] Phases => Finding.Phases;

    /// <inheritdoc cref="WindowTask.SingletShare"/>
    public float SingletShare { get; init; }

    /// <inheritdoc cref="WindowTask.Planes"/>
    public int Planes { get; init; } = 1;

    public bool IsQuantitative { get; init; }

    /// <summary>Whether the result is to keep its <see cref="Residuals"/>, for a peak list.</summary>
    public bool KeepsResiduals { get; init; }

    /// <summary>What is to be said of how the method is used.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public FidSource Source => Survey.Source;

    /// <summary>What each axis is turned by, for the method.</summary>
    public Phase[] Turns => turns;

    /// <summary>Values in a FID as the method takes it.</summary>
    public int Length => IsSparse ? Source.Schedule.Distinct.Length * Source.Schedule.Components : Source.Layout.Length;

    private bool IsSparse => Method.Info.Design.IsSparse;

    /// <summary>
    /// Reads a block of all the planes that go together, in the scale and phase that the method expects.
    /// </summary>
    public void Read(FidBlock block, Span<float> destination)
    {
        var fids = destination[..(block.Count * Planes * Length)];
        if (IsSparse)
        {
            Source.Read(block, Source.Schedule.Positions(), fids);
        }
        else
        {
            PlaneStack.Read(Source, block, Planes, fids);
        }

        TensorPrimitives.Divide(fids, Survey.Scale, fids);
        Turn(fids);
    }

    /// <summary>A window for these FIDs, or for fewer of their points.</summary>
    public SlidingWindow CreateWindow(SamplingSchedule schedule, WindowSteps steps, CancellationToken cancellation) =>
        new(Method, TaskFor(schedule, steps, cancellation), Survey.ScaledNoise, steps);

    public WindowTask TaskFor(SamplingSchedule schedule, WindowSteps steps, CancellationToken cancellation)
    {
        var time = Source.Layout.FidAxes[0];
        return new WindowTask(
            schedule,
            [.. turns.Select(phase => phase.Delay)],
            time.Points / time.SweepWidth,
            cancellation
        )
        {
            SingletShare = SingletShare,
            HasNoPhase = Source.Layout.Axes.Any(axis => axis.IsMagnitude),
            Width = steps.Width,
            Overlap = steps.Overlap,
            Planes = Planes,
            Packed = IsSparse ? Source.Schedule : null,
            IsHurried = IsHurried,
            IsQuantitative = IsQuantitative,
            IsWeighed = IsQuantitative || KeepsResiduals,
        };
    }

    /// <summary>Puts FIDs in the phase that the method expects, or takes them back to the input's.</summary>
    public void Turn(Span<float> fids, bool undo = false)
    {
        if (IsSparse)
        {
            PhaseRotation.Apply(fids, Source.Schedule, turns, undo);
        }
        else if (Method.Info.NeedsPhase)
        {
            PhaseRotation.Apply(fids, Source.Schedule.Sizes, turns, undo);
        }
    }

    public InputException NotFinite() =>
        InputException.Of(
            $"The model {Method.Info.Name} gave NaN or infinity on {Method.Device.Device}. "
                + $"Check its weights, or try {Setting.Device.To("cpu")}."
        );

    private static Phase Snapped(Phase phase)
    {
        var excess = Math.IEEERemainder(phase.P1, 180);
        return Math.Abs(excess) < NegligibleP1
            ? phase with
            {
                P0 = phase.P0 + (excess / 2),
                P1 = phase.P1 - excess,
            }
            : phase;
    }
}
