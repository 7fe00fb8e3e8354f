using FidNet.Models;
using FidNet.Processing;
using FidNet.Spectra;

namespace FidNet.Runs;

/// <summary>A surveyed data set with its phases, and the method that its windows go to.</summary>
internal sealed class ModelFeed
{
    private readonly Phase[] turns;

    public ModelFeed(IWindowMethod method, Survey survey, Phase[] phases)
    {
        Method = method;
        Survey = survey;
        Phases = phases;
        turns =
        [
            .. Source.Layout.FidAxes.Zip(phases, (axis, phase) =>
                method.Info.NeedsPhase ? phase.AsStored(axis) : default
            ),
        ];
    }

    public IWindowMethod Method { get; }

    public Survey Survey { get; }

    public Phase[] Phases { get; }

    /// <inheritdoc cref="WindowTask.SingletShare"/>
    public float SingletShare { get; init; }

    public FidSource Source => Survey.Source;

    /// <summary>A window for these FIDs, or for fewer of their points.</summary>
    public SlidingWindow CreateWindow(SamplingSchedule schedule, int stride, CancellationToken cancellation)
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
        };
        return new SlidingWindow(Method, task, Survey.ScaledNoise, stride);
    }

    /// <summary>Puts FIDs in the phase that the method expects, or takes them back to the input's.</summary>
    public void Turn(Span<float> fids, bool undo = false)
    {
        if (Method.Info.NeedsPhase)
        {
            PhaseRotation.Apply(fids, Source.Schedule.Sizes, turns, undo);
        }
    }
}
