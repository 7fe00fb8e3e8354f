using System.Numerics.Tensors;
using FidNet.Processing;

namespace FidNet.Decoupling;

/// <summary>Signs that a decoupler's input is not what it was trained for.</summary>
internal static class DecouplingDoubts
{
    private const int JudgedFids = 8;

    // A digital filter delays a FID by 60 to 80 points, and leaves under this share of its power in the first 40.
    private const double Silence = 0.02;
    private static readonly Range BeforeFilterDelay = 0..80;
    private static readonly Range AfterFilterDelay = 160..360;

    // Past this, lines are more dispersive than absorptive.
    private const double UnphasedDegrees = 45;

    public static IEnumerable<string> Of(ModelInfo model, Survey survey, Phase phase)
    {
        var time = survey.Source.Layout.FidAxes[0];
        foreach (var doubt in time.IsDirect ? OfDirectAxis(survey, phase) : [])
        {
            yield return doubt;
        }

        var seconds = time.Points / time.SweepWidth;
        if (model.AcquisitionTime is { } trained && !trained.Contains(seconds))
        {
            yield return Invariant(
                $"The acquisition time of {seconds:0.###} s is outside the range that {model.Name} was "
                    + $"trained for, {trained} s."
            );
        }

        if (model.Points is { } points && !points.Contains(time.Points))
        {
            yield return Invariant(
                $"FIDs of {time.Points} complex points are outside the range that {model.Name} is meant for, {points}."
            );
        }
    }

    private static IEnumerable<string> OfDirectAxis(Survey survey, Phase given)
    {
        var fids = survey.Read(survey.Strongest(JudgedFids, width: 1)).Chunk(survey.Source.Layout.Length).ToArray();
        double Power(Range values) =>
            fids.Sum(fid => TensorPrimitives.SumOfSquares<float>(fid.AsSpan(values)) / fid[values].Length);
        if (
            fids[0].Length >= AfterFilterDelay.End.Value
            && Power(BeforeFilterDelay) < Silence * Power(AfterFilterDelay)
        )
        {
            yield return "The FIDs start with near silence, as when Bruker's digital filter has not been removed. "
                + "If so the result is wrong: convert with bruk2pipe -AMX.";
        }

        var best = PhaseSearch.Find(survey, [new(null, given.P1, false)])[0].P0;
        if (fids.Length > 1 && Math.Abs(Math.IEEERemainder(best - given.P0, 180)) > UnphasedDegrees)
        {
            yield return Invariant(
                $"The direct axis does not look phased: its lines are absorptive near p0 = {best:0}. "
                    + $"Phase it first, or pass --p0."
            );
        }
    }
}
