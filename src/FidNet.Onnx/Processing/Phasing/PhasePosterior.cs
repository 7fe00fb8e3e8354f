using System.Numerics;
using System.Numerics.Tensors;

namespace FidNet.Processing.Phasing;

/// <summary>A first-order phase and an alternation, with the log of their prior probability.</summary>
internal readonly record struct PhaseSlope(double P1, bool Alternate, double LogPrior, bool IsUsual);

/// <summary>
/// How likely each correction is, given the peaks' phases. Some votes are wild, and all scatter by an unknown amount.
/// </summary>
internal sealed class PhasePosterior
{
    private const int Degrees = 360;

    // Votes from overlap, t1 noise or a solvent follow no line.
    private const float WildShare = 0.08f;

    // Most spectra have peaks of one sign, save a few; the rest, such as edited HSQCs, have both.
    private const float OddSignShare = 0.04f;
    private const double OneSignPrior = 0.75;

    // Votes this near one another are mostly one peak, seen in several FIDs, and share one vote by how sure they are.
    private const double SamePeak = 0.004;

    // A peak under this share of the least of the few tallest may be t1 noise, and counts by its height.
    private const int MajorPeaks = 4;
    private const double MinorShare = 0.7;

    // How far true peaks may scatter round the line, in degrees.
    private static readonly double[] Scatters = [3, 7, 16, 36];

    private readonly PhaseVote[] votes;
    private readonly double[] weights;
    private readonly PhaseSlope[] slopes;

    // [slope][p0], scaled so that the likeliest case is 1.
    private readonly float[][] density;
    private readonly double[] massOfScatter = new double[Scatters.Length];

    /// <param name="votes">The peaks.</param>
    /// <param name="slopes">The cases to weigh.</param>
    /// <param name="signed">Whether the votes' signs mean anything.</param>
    /// <param name="p0">The zero-order phase, if it is known up to its sign.</param>
    public PhasePosterior(PhaseVote[] votes, PhaseSlope[] slopes, bool signed, double? p0 = null)
    {
        this.votes = votes;
        this.slopes = slopes;
        weights = Weigh(votes);
        (float Odd, double Prior)[] signs = signed
            ? [(OddSignShare, OneSignPrior), (0.5f, 1 - OneSignPrior)]
            : [(0.5f, 1)];
        var cases = (
            from scatter in Enumerable.Range(0, Scatters.Length)
            from sign in signs
            select (Scatter: scatter, Logs: LogDensities(Scatters[scatter], sign.Odd, sign.Prior, p0))
        ).ToArray();
        var highest = cases.Max(each => each.Logs.Max(logs => TensorPrimitives.Max(logs)));
        density = Array.ConvertAll(slopes, _ => new float[Degrees]);
        foreach (var (scatter, logs) in cases)
        {
            foreach (var (row, sum) in logs.Zip(density))
            {
                TensorPrimitives.Subtract(row, highest, row);

                // Smaller values than e⁻⁶⁰ count for nothing, and would be slow denormals.
                TensorPrimitives.Max(row, -60f, row);
                TensorPrimitives.Exp(row, row);
                TensorPrimitives.Add(sum, row, sum);
                massOfScatter[scatter] += TensorPrimitives.Sum(row);
            }
        }

        LogEvidence = highest + Math.Log(massOfScatter.Sum());
    }

    public double LogEvidence { get; }

    /// <summary>The likeliest scatter of the peaks round their line, in degrees.</summary>
    public double Scatter => Scatters[TensorPrimitives.IndexOfMax<double>(massOfScatter)];

    /// <summary>Whether no line holds the peaks: the widest scatter suits them best.</summary>
    public bool IsFormless => Scatter == Scatters[^1];

    /// <summary>Sums a quantity over the peaks, each counted once.</summary>
    public double Tally(Func<PhaseVote, double> value) =>
        votes.Zip(weights, (vote, weight) => weight * value(vote)).Sum();

    /// <summary>The probability of some cases.</summary>
    public double Mass(Func<PhaseSlope, bool> among) =>
        slopes.Zip(density).Where(pair => among(pair.First)).Sum(pair => (double)TensorPrimitives.Sum(pair.Second))
        / massOfScatter.Sum();

    /// <summary>The likeliest correction among some cases, to a degree.</summary>
    public Phase Likeliest(Func<PhaseSlope, bool> among)
    {
        var (slope, row) = slopes
            .Zip(density)
            .Where(pair => among(pair.First))
            .MaxBy(pair => TensorPrimitives.Sum(pair.Second));
        return new Phase(TensorPrimitives.IndexOfMax(row), slope.P1, slope.Alternate);
    }

    /// <summary>Moves a correction to the centre of the votes near it, by reweighted least squares.</summary>
    public Phase Refined(Phase start, bool fitsP1)
    {
        const int Rounds = 8;
        var phase = start;
        for (var round = 0; round < Rounds && votes.Length > 0; round++)
        {
            var errors = Array.ConvertAll(votes, vote => Math.IEEERemainder(vote.After(phase), 180));
            double[] trust =
            [
                .. votes.Select((vote, i) => weights[i] / ((4 * Variance(vote, Scatter)) + (errors[i] * errors[i]))),
            ];
            double Mean(Func<int, double> value) => trust.Select((weight, i) => weight * value(i)).Sum() / trust.Sum();
            var centre = Mean(i => votes[i].Place(start.Alternate));
            double Lever(int i) => votes[i].Place(start.Alternate) - centre;
            var tilt = fitsP1 ? Mean(i => Lever(i) * errors[i]) / (Mean(i => Lever(i) * Lever(i)) + 1e-4) : 0;
            phase = phase with { P0 = phase.P0 - Mean(i => errors[i]) + (tilt * centre), P1 = phase.P1 - tilt };
        }

        return phase;
    }

    /// <summary>The typical angle between two corrections at the peaks, whatever the overall sign.</summary>
    public double Distance(Phase one, Phase other) =>
        double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(Overlap(one, other).Real))));

    /// <summary>
    /// The probability that the right correction, with the same alternation, is more than some degrees away.
    /// </summary>
    public double ChanceBeyond(Phase chosen, double degrees)
    {
        var least = double.CosPi(degrees / 180);
        var turns = Enumerable.Range(0, Degrees).Select(p0 => double.SinCosPi(p0 / 180.0)).ToArray();
        var beyond = 0.0;
        foreach (var (slope, row) in slopes.Zip(density).Where(pair => pair.First.Alternate == chosen.Alternate))
        {
            var overlap = Overlap(new Phase(0, slope.P1, slope.Alternate), chosen);
            for (var p0 = 0; p0 < Degrees; p0++)
            {
                var agreement = (overlap.Real * turns[p0].CosPi) - (overlap.Imaginary * turns[p0].SinPi);
                beyond += Math.Abs(agreement) < least ? row[p0] : 0;
            }
        }

        return beyond / massOfScatter.Sum() / Mass(slope => slope.Alternate == chosen.Alternate);
    }

    /// <summary>How upright the peaks are under a correction, from −1 to 1.</summary>
    public static double Uprightness(PhaseVote[] votes, Phase phase) =>
        votes.Sum(vote => Prominence(vote) * Math.Sign(90 - Math.Abs(vote.After(phase))))
        / (votes.Sum(Prominence) + double.Epsilon);

    private static double[] Weigh(PhaseVote[] votes)
    {
        static double Precision(PhaseVote vote) => 1 / Variance(vote, Scatters[0]);
        IEnumerable<PhaseVote> Peak(PhaseVote vote) =>
            votes.Where(other => Math.Abs(other.Position - vote.Position) < SamePeak);
        var major = votes
            .Where(vote => Peak(vote).All(other => other.Energy <= vote.Energy))
            .Select(Prominence)
            .OrderDescending()
            .Take(MajorPeaks)
            .LastOrDefault();
        return Array.ConvertAll(votes, vote =>
            Math.Min(1, Prominence(vote) / (MinorShare * major)) * Precision(vote) / Peak(vote).Sum(Precision)
        );
    }

    private static double Variance(PhaseVote vote, double scatter) =>
        (vote.Uncertainty * vote.Uncertainty) + (scatter * scatter);

    /// <summary>A peak counts by its height, so that one solvent line does not stand for the spectrum.</summary>
    private static double Prominence(PhaseVote vote) => Math.Sqrt(vote.Energy);

    /// <summary>
    /// The log density of a vote's error at each whole degree, twice round. It is Student's, with 3 degrees of freedom.
    /// </summary>
    private static float[] ErrorTable(double variance, float oddSigns, double weight)
    {
        var bell = new float[Degrees];
        for (var error = 0; error < Degrees; error++)
        {
            var distance = Math.Min(error, Degrees - error);
            var spread = 1 + (distance * distance / (3 * (float)variance));
            bell[error] = 1 / (spread * spread);
        }

        var scale = (1 - WildShare) / TensorPrimitives.Sum(bell);
        var table = new float[Degrees];
        for (var error = 0; error < Degrees; error++)
        {
            table[error] =
                (scale * float.Lerp(bell[error], bell[(error + 180) % Degrees], oddSigns)) + (WildShare / Degrees);
        }

        TensorPrimitives.Log(table, table);
        TensorPrimitives.Multiply(table, (float)weight, table);
        return [.. table, .. table];
    }

    private static int Whole(double degrees) => (int)(((Math.Round(degrees) % Degrees) + Degrees) % Degrees);

    private Complex Overlap(Phase one, Phase other)
    {
        var sum = Complex.Zero;
        foreach (var vote in votes)
        {
            sum += Complex.FromPolarCoordinates(
                Prominence(vote),
                double.DegreesToRadians(vote.After(one) - vote.After(other))
            );
        }

        return sum / (votes.Sum(Prominence) + double.Epsilon);
    }

    private float[][] LogDensities(double scatter, float oddSigns, double signPrior, double? knownP0)
    {
        float[][] tables = [.. votes.Select((vote, i) => ErrorTable(Variance(vote, scatter), oddSigns, weights[i]))];
        float[] p0Prior =
        [
            .. Enumerable
                .Range(0, Degrees)
                .Select(p0 => knownP0 is { } known && p0 % 180 != Whole(known) % 180 ? float.NegativeInfinity : 0),
        ];
        return Array.ConvertAll(slopes, slope =>
        {
            var logs = new float[Degrees];
            TensorPrimitives.Add(p0Prior, (float)(slope.LogPrior + Math.Log(signPrior)), logs);
            for (var i = 0; i < votes.Length; i++)
            {
                var start = Whole(votes[i].Degrees + (slope.P1 * votes[i].Place(slope.Alternate)));
                TensorPrimitives.Add(logs, tables[i].AsSpan(start, Degrees), logs);
            }

            return logs;
        });
    }
}
