using System.Numerics.Tensors;
using FidNet.Numerics;
using FidNet.Spectra;

namespace FidNet.Models.Designs.Lines;

/// <summary>
/// Moves a line's frequencies, envelopes and phases towards those that fit some values best, by one step of Gauss and
/// Newton's method. A weak line keeps nearly the usual envelopes, and no phase. One instance per thread.
/// </summary>
internal sealed class LineRefiner(LinePoints points, LineStyle style, bool hasNoPhase)
{
    // How far a phase may be from zero, in radians, if the lines have none in common.
    private const double AnyAngle = 3;

    // No step turns or damps the end of an axis by more than this, which keeps it where the fit is near linear.
    private const double LongestStep = 1.5;

    // A term is held at a limit by a stiffness this many times its own.
    private const double Held = 1e8;

    private readonly float[] power = new float[points.Count];
    private readonly float[] product = new float[points.Count];
    private readonly float[] work = new float[points.Count];

    // How the height, and then each term of each axis's envelope, changes a point's logarithm.
    private readonly float[][] bases =
    [
        [.. Enumerable.Repeat(1f, points.Count)],
        .. points.Times,
        .. points.Times.Select(times => Array.ConvertAll(times, time => time * time)),
        .. points.Times.Select(times => new float[times.Length]),
    ];

    /// <param name="line">The line.</param>
    /// <param name="priors">Each axis's likely envelope.</param>
    /// <param name="shape">Its values.</param>
    /// <param name="target">The values to fit.</param>
    /// <param name="variance">Their noise's.</param>
    public Sinusoid[] Step(Sinusoid[] line, EnvelopePrior[] priors, float[] shape, float[] target, double variance)
    {
        foreach (var (axis, own) in line.Index())
        {
            points.Tabulate(axis, own.Envelope.CouplingSlope, bases[BasisOf(axis, Envelope.Terms - 1)]);
        }

        Sum(shape, shape, turned: 0, power);
        var moments = new double[bases.Length, bases.Length];
        for (var i = 0; i < bases.Length; i++)
        {
            TensorPrimitives.Multiply(power, bases[i], work);
            for (var j = 0; j <= i; j++)
            {
                moments[i, j] = FixedOrder.Dot(work, bases[j]);
            }
        }

        Sum(target, shape, turned: 0, product);
        var along = Array.ConvertAll(bases, basis => (double)FixedOrder.Dot(product, basis));
        var height = along[0] / moments[0, 0];
        if (!(Math.Abs(height) > 0))
        {
            return line;
        }

        var noise = variance / (height * height);
        var envelopes = Envelopes(
            line,
            priors,
            moments,
            [.. along.Select((sum, i) => (sum / height) - moments[i, 0])],
            noise
        );
        return
        [
            .. line.Select(
                (own, axis) =>
                    Turned(own, axis, moments, shape, target, height, noise) with
                    {
                        Envelope = envelopes[axis],
                    }
            ),
        ];
    }

    private int BasisOf(int axis, int term) => 1 + (term * points.Reach.Length) + axis;

    /// <summary>The height and the envelopes change each point's size, so they are fitted together.</summary>
    private Envelope[] Envelopes(
        Sinusoid[] line,
        EnvelopePrior[] priors,
        double[,] moments,
        double[] gradient,
        double noise
    )
    {
        var matrix = (double[,])moments.Clone();
        void Pull(int axis, int term, double towards, double stiffness)
        {
            var basis = BasisOf(axis, term);
            matrix[basis, basis] += stiffness;
            gradient[basis] += stiffness * (line[axis].Envelope[term] - towards);
        }

        List<(int Axis, int Term)> free =
        [
            .. Grids.Places([line.Length, Envelope.Terms]).Select(place => (place[0], place[1])),
        ];
        free.ForEach(each =>
            Pull(
                each.Axis,
                each.Term,
                priors[each.Axis].Usual[each.Term],
                noise / Math.Pow(priors[each.Axis].Spread(each.Term), 2)
            )
        );

        // Terms trade against each other, so when one stops at its limit the rest are fitted again.
        double[] growth;
        bool Stops((int Axis, int Term) each)
        {
            var (axis, term) = each;
            var basis = BasisOf(axis, term);
            var isUnder = line[axis].Envelope[term] - growth[basis] < priors[axis].Least(term);
            if (isUnder)
            {
                Pull(axis, term, priors[axis].Least(term), Held * matrix[basis, basis]);
            }

            return isUnder;
        }

        do
        {
            growth = new SmallCholesky((double[,])matrix.Clone()).Solve(gradient);
        } while (free.RemoveAll(Stops) > 0);

        return [.. line.Select((own, axis) => Moved(own.Envelope, priors[axis], term => -growth[BasisOf(axis, term)]))];
    }

    private static Envelope Moved(Envelope envelope, EnvelopePrior prior, Func<int, double> change)
    {
        var length = Enumerable
            .Range(0, Envelope.Terms)
            .Max(term => Math.Abs(change(term)) / Envelope.Unit(term, prior.Reach));
        var share = Math.Min(1, LongestStep / length);
        return Envelope.Of(term =>
            Math.Clamp(envelope[term] + (share * change(term)), prior.Least(term), EnvelopePrior.Most(term))
        );
    }

    /// <summary>Turning along one axis is at right angles to every other change.</summary>
    private Sinusoid Turned(
        Sinusoid own,
        int axis,
        double[,] moments,
        float[] shape,
        float[] target,
        double height,
        double noise
    )
    {
        Sum(target, shape, turned: 1 << axis, product);
        var stiffness = noise / Math.Pow(hasNoPhase ? AnyAngle : style.AngleSpread, 2);
        double[,] matrix =
        {
            { moments[0, 0] + stiffness, 0 },
            { moments[axis + 1, 0], moments[axis + 1, axis + 1] },
        };
        var change = new SmallCholesky(matrix).Solve([
            (FixedOrder.Dot(product, bases[0]) / height) - (stiffness * own.Angle),
            FixedOrder.Dot(product, bases[axis + 1]) / height,
        ]);
        return own with
        {
            Angle = own.Angle + Math.Clamp(change[0], -1, 1),
            Frequency = own.Frequency + Limited(change[1], axis),
        };
    }

    private double Limited(double rate, int axis) =>
        Math.Clamp(rate, -LongestStep / points.Reach[axis], LongestStep / points.Reach[axis]);

    /// <summary>Each point's product of values with a shape, or with it turned by 90° along an axis.</summary>
    private void Sum(float[] values, float[] shape, int turned, float[] sums)
    {
        Array.Clear(sums);
        for (var component = 0; component < points.Schedule.Components; component++)
        {
            TensorPrimitives.Multiply(
                points.Component(values, component),
                points.Component(shape, component ^ turned),
                work
            );
            TensorPrimitives.MultiplyAddEstimate(work, (component & turned) == turned ? 1 : -1, sums, sums);
        }
    }
}
