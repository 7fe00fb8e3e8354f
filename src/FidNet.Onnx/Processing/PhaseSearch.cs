using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet.Processing;

/// <summary>Finds the zero-order phase and first-point delay of indirect axes, from any schedule.</summary>
internal sealed class PhaseSearch
{
    private const int Steps = 6;

    // Enough of the strongest FIDs, or a 3D's planes, to outvote overlap; and of early points to tell the lines apart.
    private const int JudgedFids = 24;
    private const int JudgedPlanes = 8;
    private const int FewestPoints = 40;
    private const int MostPoints = 80;

    // Alternation is taken only if it makes the peaks this much more of one sign, so that an edited spectrum keeps its
    // place.
    private const double SignMargin = 0.15;

    private readonly float[] fids;
    private readonly float[] noise;
    private readonly SamplingSchedule schedule;
    private readonly Dictionary<(double, double), SparseFit> fits = [];
    private readonly Phase[] phases;
    private readonly NmrAxis[] axes;

    /// <summary>Early points fix the phase, so the fits use only those, on a grid cut to hold them.</summary>
    private PhaseSearch(float[] strongest, float level, SamplingSchedule whole, NmrAxis[] axes)
    {
        this.axes = axes;
        var width = whole.Sizes[0];
        var count =
            whole.Sizes.Length == 1 ? Math.Clamp(whole.Distinct.Length / 3, FewestPoints, MostPoints) : FewestPoints;
        var early = whole
            .Distinct.OrderBy(cell => Math.Max(cell % width / (double)width, cell / width / (double)whole.Sizes[^1]))
            .Take(count)
            .ToArray();
        var columns = Math.Max(2, early.Max(cell => cell % width) + 1);
        int Moved(int cell) => (cell % width) + (columns * (cell / width));
        schedule = new SamplingSchedule(
            whole.Sizes.Length == 1 ? [columns] : [columns, Math.Max(2, early.Max(cell => cell / width) + 1)],
            [.. early.Select(Moved)]
        );
        var from = whole.GridCells * whole.Components;
        var to = schedule.GridCells * schedule.Components;
        fids = new float[strongest.Length / from * to];
        phases = new Phase[whole.Sizes.Length];
        noise = new float[strongest.Length / from];
        for (var line = 0; line < noise.Length; line++)
        {
            var fid = fids.AsSpan(line * to, to);
            for (var i = 0; i < early.Length * whole.Components; i++)
            {
                var (point, component) = Math.DivRem(i, whole.Components);
                fid[schedule.Position(Moved(early[point]), component)] = strongest[
                    (line * from) + whole.Position(early[point], component)
                ];
            }

            var size = (TensorPrimitives.Norm(fid) + 1e-20f) / MathF.Sqrt(early.Length);
            TensorPrimitives.Divide(fid, size, fid);
            noise[line] = level / size;
        }
    }

    public static Phase[] Find(Survey survey, IReadOnlyList<PhaseHint> hints)
    {
        var source = survey.Source;
        var axes = source.Layout.FidAxes;
        if (
            hints.Count > axes.Length
            || hints.Any(hint => !double.IsFinite(hint.P0 ?? 0) || !(Math.Abs(hint.P1 ?? 0) <= 3600))
        )
        {
            throw InputException.Of(
                $"The phases do not fit the data: give at most {axes.Length} finite value(s) each for p0 and "
                    + $"p1, with p1 within ±3600°."
            );
        }

        var known = axes.Select((axis, i) => WithStoredSigns(hints.ElementAtOrDefault(i), axis)).ToArray();
        var strongest = survey.Strongest(axes.Length == 1 ? JudgedFids : JudgedPlanes, width: 1);
        var search = new PhaseSearch(survey.Read(strongest), survey.ScaledNoise, source.Schedule, axes);

        // Each axis of a plane is judged with the other's phase as it stands, so both are visited twice.
        for (var visit = 0; visit < (axes.Length == 1 ? 1 : 4); visit++)
        {
            search.Fit(visit % axes.Length, known[visit % axes.Length]);
        }

        search.ChooseSigns(known);
        return search.phases;
    }

    private static PhaseHint WithStoredSigns(PhaseHint hint, NmrAxis axis) =>
        axis.History.Alternates || axis.SignsAreKnown
            ? hint with
            {
                Alternate = hint.Alternate ?? axis.History.Alternates,
            }
            : hint;

    private static double Wrap(double degrees) => degrees - (360 * Math.Round(degrees / 360));

    private void Fit(int axis, PhaseHint hint)
    {
        var candidates = new List<Phase>();
        foreach (var p1 in hint.P1 is { } given ? [given] : (double[])[0, 180])
        {
            // With a delay, alternation turns the carrier's phase by 90°, so a given p0 can mean either.
            bool[] alternations =
                hint.Alternate is { } alternate ? [alternate]
                : hint.P0 is null || p1 == 0 ? [false]
                : [false, true];
            candidates.AddRange(
                alternations.Select(choice =>
                    hint.P0 is { } p0 ? new Phase(p0, p1, choice) : BestP0(axis, new Phase(0, p1, choice))
                )
            );
        }

        phases[axis] = candidates.Count == 1 ? candidates[0] : candidates.MinBy(candidate => Try(axis, candidate).Cost);
    }

    private Phase BestP0(int axis, Phase start)
    {
        // The cost repeats every 180°. Its first harmonic places the minimum, and a parabola refines it.
        var harmonic = Complex.Zero;
        for (var step = 0; step < Steps; step++)
        {
            harmonic -= Complex.FromPolarCoordinates(
                Try(axis, start with { P0 = 180.0 * step / Steps }).Cost,
                2 * Math.PI * step / Steps
            );
        }

        const double Reach = 10;
        var p0 = double.RadiansToDegrees(harmonic.Phase) / 2;
        double Cost(double offset) => Try(axis, start with { P0 = p0 + offset }).Cost;
        var below = Cost(-Reach);
        var at = Cost(0);
        var above = Cost(Reach);
        var curvature = below + above - (2 * at);
        return start with
        {
            P0 = p0 + (curvature > 0 ? Math.Clamp(Reach * (below - above) / (2 * curvature), -Reach, Reach) : 0),
        };
    }

    private void ChooseSigns(PhaseHint[] hints)
    {
        for (var axis = 0; axis < phases.Length; axis++)
        {
            // After a half-dwell delay, a spectrum that wraps in the wrong place has half its peaks upside down.
            var other = phases[axis] with { P0 = phases[axis].P0 + 90, Alternate = true };
            if (
                hints[axis] is { P0: null, Alternate: null }
                && phases[axis].P1 == 180
                && Math.Abs(Try(axis, other).Sign) > Math.Abs(Try(axis, phases[axis]).Sign) + SignMargin
            )
            {
                phases[axis] = other;
            }

            phases[axis] = hints[axis].P0 is null ? phases[axis] with { P0 = Wrap(phases[axis].P0) } : phases[axis];
        }

        var free = Array.FindIndex(hints, hint => hint.P0 is null);
        if (free >= 0 && Try(free, phases[free]).Sign < 0)
        {
            phases[free] = phases[free] with { P0 = Wrap(phases[free].P0 + 180) };
        }
    }

    private (double Cost, double Sign) Try(int axis, Phase phase)
    {
        Phase[] trial = [.. phases];
        trial[axis] = phase;
        var key = (trial[0].Delay, trial[^1].Delay);
        if (!fits.TryGetValue(key, out var fit))
        {
            fits[key] = fit = new SparseFit(fids, noise, schedule, [.. trial.Select(each => each.Delay)]);
        }

        return fit.Try([.. trial.Select((each, i) => each.AsStored(axes[i]))]);
    }
}
