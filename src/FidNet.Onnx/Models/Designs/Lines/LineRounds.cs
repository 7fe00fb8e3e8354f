namespace FidNet.Models.Designs.Lines;

/// <summary>Sorts lines into rounds, whose lines lie far enough apart to be fitted at once.</summary>
internal static class LineRounds
{
    // Lines overlap by more if they are within this many turns over the length of every axis.
    private const double NearTurns = 2;

    /// <summary>Each line goes in the first round that has room, and none that is near it.</summary>
    public static List<List<FittedLine>> Of(List<FittedLine> lines, int roundSize, LinePoints points)
    {
        var rounds = new List<List<FittedLine>>();
        foreach (var line in lines)
        {
            var round = rounds.Find(each =>
                each.Count < roundSize && !each.Exists(other => AreNear(line, other, points))
            );
            rounds.AddRange(round is null ? [round = []] : []);
            round.Add(line);
        }

        return rounds;
    }

    private static bool AreNear(FittedLine one, FittedLine other, LinePoints points)
    {
        for (var axis = 0; axis < one.Axes.Length; axis++)
        {
            var (a, b) = (one.Axes[axis], other.Axes[axis]);
            var reach = (2 * Math.PI * NearTurns / points.Reach[axis]) + a.Envelope.HalfWidth + b.Envelope.HalfWidth;
            if (Math.Abs(Math.IEEERemainder(a.Frequency - b.Frequency, 2 * Math.PI)) > reach)
            {
                return false;
            }
        }

        return true;
    }
}
