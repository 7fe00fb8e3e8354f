using System.Numerics.Tensors;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Models.Designs.Lines;

/// <summary>
/// Explains a window of nearly empty FIDs by lines that neighbours share. Each stage adds the tallest bins of what is
/// left, and then fits every line again to what the others leave. Lines are nearly orthogonal, so that soon settles,
/// and a round of lines that lie far apart can be fitted at once.
/// </summary>
internal sealed class Pursuit
{
    private const int MostStages = 24;
    private const int StepsOfNewLine = 3;

    // The search ends when a stage adds under this share of the lines.
    private const double FewNew = 0.03;

    // Lines with fewer measured values each than this would fit the noise.
    private const int ValuesPerLine = 12;
    private const int MostLines = 5000;

    // A line that there is no room for is no noise, if it is this many deviations above the noise's tallest bin.
    private const double MissedLead = 2;

    // A line stays until it is this many deviations under the level that it came in at.
    private const double Hysteresis = 0.3;

    // A line is in the FIDs where it is this clear, and their neighbours down to the second level.
    private const float Seed = 3.3f;
    private const float Edge = 1;

    // Between stages, a line is looked for only this many FIDs past those that have it.
    private const int Growth = 3;

    // Any two lines overlap by about the inverse root of the points, so a round has at most one line for this many. It
    // then leaves at most a third of its error to the next sweep.
    private const int PointsPerLineOfRound = 32;
    private const int LargestRound = 48;

    // A sweep that raises the leftover's power by this factor has overshot: lines of one round took the same signal.
    private const double Overshoot = 1.05;

    // A thread takes this many FIDs at a time.
    private const int Shared = 4;

    private readonly LineStyle style;
    private readonly LinePoints points;
    private readonly Workbench[] benches;
    private readonly LineSearch search;
    private readonly CancellationToken cancellation;
    private readonly double least;
    private EnvelopePrior[] priors = [];
    private int roundSize;

    /// <param name="task">The run.</param>
    /// <param name="width">FIDs in a window.</param>
    /// <param name="design">How the lines are sought.</param>
    public Pursuit(WindowTask task, int width, LineDesign design)
    {
        style = design.Style;
        points = new LinePoints(task.Schedule, task.Delays);
        benches =
        [
            .. Enumerable
                .Range(0, Math.Clamp(points.Count / PointsPerLineOfRound, 1, LargestRound))
                .Select(_ => new Workbench(task, style)),
        ];
        search = new LineSearch(points, task.Delays);
        cancellation = task.Cancellation;
        NoiseReach = Math.Sqrt(2 * Math.Log(points.Reach.Aggregate(32.0, (bins, reach) => bins * reach)));
        least = Math.Max(NoiseReach - design.Slack, Seed + Hysteresis);
        Left = new Leftover(width, points.Values);
    }

    public LinePoints Points => points;

    public Leftover Left { get; }

    public List<FittedLine> Lines { get; } = [];

    /// <summary>About the tallest bin that noise alone gives a window, in deviations.</summary>
    public double NoiseReach { get; }

    /// <summary>Whether a window had more clear lines than could be fitted.</summary>
    public bool Stalled { get; private set; }

    /// <summary>Explains the FIDs that <see cref="Left"/> has been given.</summary>
    public void Run()
    {
        Lines.Clear();
        Left.Start();
        roundSize = benches.Length;
        priors = Array.ConvertAll(points.Reach, reach => EnvelopePrior.Initial(style, reach));
        var searched = new float[Left.Width];
        for (var stage = 0; stage < MostStages; stage++)
        {
            // Where nothing has changed, a search would find what the last did.
            const float Unchanged = 0.9995f;
            var earlier = searched;
            searched = [.. Left.Noise];
            var added = Add(
                search.Find(Left, priors, least, column =>
                    Left.IsMeasured[column] && (stage == 0 || Left.Noise[column] < Unchanged * earlier[column])
                )
            );
            Array.ForEach(style.Sweeps, Sweep);
            if (
                added == 0
                || (
                    added < FewNew * Lines.Count
                    && Left.Noise.Zip(searched).All(noise => noise.First > (1 - FewNew) * noise.Second)
                )
            )
            {
                break;
            }
        }

        Sweep(new(LeastClearance: 0, IsEverywhere: true));
    }

    /// <summary>Each candidate waits for the taller ones to be taken out, or their artefacts would pass for lines.</summary>
    private int Add(Candidate[] candidates)
    {
        var start = Lines.Count;
        foreach (var candidate in candidates)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Confirmed(candidate, benches[0]) is not var (axes, clearance))
            {
                continue;
            }

            if (Lines.Count >= Math.Min(MostLines, points.Values / ValuesPerLine))
            {
                Stalled |= clearance > NoiseReach + MissedLead;
                continue;
            }

            var line = new FittedLine(axes, Left.Width);
            Settle(line, benches[0], isEverywhere: true);
            Exchange(benches[..1], 0, Left.Width);
            Lines.AddRange(line.Clearance > 0 ? [line] : []);
        }

        return Lines.Count - start;
    }

    /// <summary>A candidate's line, if it is still there without the taller ones, and clear once refined.</summary>
    private (Sinusoid[] Axes, double Clearance)? Confirmed(Candidate candidate, Workbench bench)
    {
        var (shape, target) = (bench.Shape, bench.Target);
        Sinusoid[] axes =
        [
            .. candidate.Frequencies.Zip(priors, (frequency, prior) => new Sinusoid(frequency, prior.Usual, Angle: 0)),
        ];
        var variance = Left.Mix(Left.Around(candidate.Column), target);
        for (var step = 0; ; step++)
        {
            bench.Points.Evaluate(axes, shape);
            var clearance =
                Math.Abs(FixedOrder.Dot(shape, target)) / Math.Sqrt(variance * FixedOrder.SumOfSquares(shape));
            if (!(clearance > least - (LineSearch.Leeway / (step == 0 ? 1 : 2))))
            {
                return null;
            }

            if (step == StepsOfNewLine)
            {
                return (axes, clearance);
            }

            axes = bench.Refiner.Step(axes, priors, shape, target, variance);
        }
    }

    private void Sweep(LineSweep sweep)
    {
        var (leastClearance, isEverywhere) = sweep;
        Left.Survey();
        var power = FixedOrder.SumOfSquares(Left.Noise);
        priors = [.. priors.Select((prior, axis) => prior.Following(Lines, axis))];
        foreach (var round in LineRounds.Of(Lines.FindAll(line => line.Clearance > leastClearance), roundSize, points))
        {
            cancellation.ThrowIfCancellationRequested();
            Crew.For(round.Count, i => Refit(round[i], benches[i], isEverywhere));
            Crew.For(((Left.Width - 1) / Shared) + 1, share =>
                Exchange(benches[..round.Count], share * Shared, Math.Min(Left.Width, (share + 1) * Shared))
            );
        }

        Lines.RemoveAll(line => line.Clearance == 0);
        Left.Survey();

        // One line at a time cannot overshoot.
        roundSize = FixedOrder.SumOfSquares(Left.Noise) > Overshoot * power ? 1 : roundSize;
    }

    private void Refit(FittedLine line, Workbench bench, bool isEverywhere)
    {
        var tallest = line.Heights.Max(Math.Abs);
        var quietest = Left.Noise[Array.FindIndex(line.Heights, height => Math.Abs(height) == tallest)];
        float[] weights =
        [
            .. line.Heights.Zip(Left.Noise, (height, noise) =>
                height / tallest * quietest * quietest / (noise * noise)
            ),
        ];
        var variance = Left.Mix(weights, bench.Target);
        bench.Points.Evaluate(line.Axes, bench.Before);
        TensorPrimitives.MultiplyAddEstimate(
            bench.Before,
            FixedOrder.Dot(weights, line.Heights),
            bench.Target,
            bench.Target
        );
        line.Axes = bench.Refiner.Step(line.Axes, priors, bench.Before, bench.Target, variance);
        bench.Points.Evaluate(line.Axes, bench.Shape);
        Settle(line, bench, isEverywhere);
    }

    /// <summary>Fits heights to a bench's shape, in place of the line's old values. The FIDs change only at <see cref="Exchange"/>.</summary>
    private void Settle(FittedLine line, Workbench bench, bool isEverywhere)
    {
        var (shape, before) = (bench.Shape, bench.Before);
        var old = line.Heights;
        var isNew = !old.AsSpan().ContainsAnyExcept(0f);
        var energy = FixedOrder.SumOfSquares(shape);
        var likeness = isNew ? 0 : FixedOrder.Dot(shape, before);
        bool IsNear(int column) => old.AsSpan(Neighbourhood.Around(column, Growth, old.Length)).ContainsAnyExcept(0f);
        line.Norm = MathF.Sqrt(energy);
        line.Fitted =
        [
            .. old.Select(
                (height, column) =>
                    Left.IsMeasured[column] && (isEverywhere || IsNear(column))
                        ? (FixedOrder.Dot(Left.Fids[column], shape) + (height * likeness)) / energy
                        : 0
            ),
        ];
        var clearances = Left.Clearances(line.Fitted, line.Norm);
        var tallest = clearances.Max(Math.Abs);
        line.Clearance = tallest > least - (isNew ? 0 : Hysteresis) ? tallest : 0;
        line.Heights = line.Clearance > 0 ? Shrunk(line.Fitted, clearances) : new float[old.Length];
        bench.Heights = (old, line.Heights);
    }

    /// <summary>Gives some FIDs back the old values of the benches' lines, and takes their new ones.</summary>
    private void Exchange(Workbench[] settled, int first, int end)
    {
        for (var column = first; column < end; column++)
        {
            foreach (var bench in settled)
            {
                AddTo(Left.Fids[column], bench.Before, bench.Heights.Old[column]);
                AddTo(Left.Fids[column], bench.Shape, -bench.Heights.New[column]);
            }
        }
    }

    private static void AddTo(float[] fid, float[] values, float height)
    {
        if (height != 0)
        {
            TensorPrimitives.MultiplyAddEstimate(values, height, fid, fid);
        }
    }

    /// <summary>Wiener's gain, from each FID's smoothed power, in the runs of FIDs that hold the line.</summary>
    private static float[] Shrunk(float[] fitted, float[] clearances)
    {
        var heights = new float[fitted.Length];
        for (int first = 0, end = 1; first < fitted.Length; first = end, end = first + 1)
        {
            while (
                end < fitted.Length
                && Math.Sign(clearances[first]) * clearances[end] > Edge
                && Math.Abs(clearances[first]) > Edge
            )
            {
                end++;
            }

            var isHeld = clearances[first..end].Max(Math.Abs) > Seed;
            for (var column = first; isHeld && column < end; column++)
            {
                heights[column] = fitted[column] * (1 - (1 / (clearances[column] * clearances[column])));
            }
        }

        return heights;
    }
}
