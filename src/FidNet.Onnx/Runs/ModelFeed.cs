using FidNet.Models;
using FidNet.Processing;
using FidNet.Processing.Phasing;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>A surveyed data set with its phases, and the method that its windows go to.</summary>
internal sealed class ModelFeed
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

    public IWindowMethod Method { get; }

    public Survey Survey { get; }

    public PhaseFinding Finding { get; }

    public Phase[] Phases => Finding.Phases;

    /// <inheritdoc cref="WindowTask.SingletShare"/>
    public float SingletShare { get; init; }

    public FidSource Source => Survey.Source;

    /// <summary>A window for these FIDs, or for fewer of their points.</summary>
    public SlidingWindow CreateWindow(SamplingSchedule schedule, WindowSteps steps, CancellationToken cancellation)
    {
        var time = Source.Layout.FidAxes[0];
        var task = new WindowTask(
            schedule,
            [.. turns.Select(phase => phase.Delay)],
            time.Points / time.SweepWidth,
            cancellation
        )
        {
            SingletShare = SingletShare,
            HasNoPhase = Source.Layout.Axes.Any(axis => axis.IsMagnitude),
            Width = steps.Width,
        };
        return new SlidingWindow(Method, task, Survey.ScaledNoise, steps);
    }

    /// <summary>Puts FIDs in the phase that the method expects, or takes them back to the input's.</summary>
    public void Turn(Span<float> fids, bool undo = false)
    {
        if (Method.Info.NeedsPhase)
        {
            PhaseRotation.Apply(fids, Source.Schedule.Sizes, turns, undo);
        }
    }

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
