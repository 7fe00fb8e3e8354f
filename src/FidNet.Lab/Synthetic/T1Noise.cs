using FidNet.Models;

namespace FidNet.Lab.Synthetic;

/// <summary>What an unsteady spectrometer adds to a strip. Each row's error is shared by all its columns.</summary>
internal sealed class T1Noise(WindowTask task, int[] positions, int width, bool isSteady)
{
    // Now and then one increment is wrong, by this many times the usual error.
    private const double BadShare = 0.04;
    private const double BadSize = 6;

    /// <summary>The measured points of a strip, with zeros between them.</summary>
    /// <param name="random">The draws.</param>
    /// <param name="signal">The strip, [column, value].</param>
    /// <param name="lines">
    /// Lines along the direct axis. A few leave ridges, as what a phase cycle fails to cancel does.
    /// </param>
    /// <param name="isStrong">Whether the peaks are a concentrated sample's, which show the errors most.</param>
    public float[] Measure(Random random, float[] signal, List<float[]> lines, bool isStrong)
    {
        double Level(double share) => DrawLevel(random, share, isStrong);
        var gainJitter = Level(0.35);
        var shiftJitter = Level(0.25);
        var phaseJitter = Level(0.2);
        var drift = 3 * random.Gaussian(Level(0.2));
        var ridgeLevel = lines.Count > 0 ? 8 * Level(0.2) : 0;
        var ridgeDecay = random.Chance(0.5) ? 0 : random.Uniform(0, 3);
        float[][] ridges =
        [
            .. Enumerable.Range(0, ridgeLevel > 0 ? random.Next(1, 5) : 0).Select(_ => lines[random.Next(lines.Count)]),
        ];
        var badShare = random.Chance(0.3) ? BadShare : 0;
        var input = new float[signal.Length];
        foreach (var (row, position) in positions.Index())
        {
            var lateness = row / (double)positions.Length;
            var size = random.Chance(badShare) ? BadSize : 1;
            var gain = 1 + random.Gaussian(size * gainJitter);
            var shift = random.Gaussian(size * shiftJitter) + (drift * (lateness - 0.5));
            var turn = random.Gaussian(size * phaseJitter);
            var leaks = Array.ConvertAll(ridges, _ =>
                random.Gaussian(size * ridgeLevel) * Math.Exp(-ridgeDecay * lateness)
            );
            for (var column = 0; column < width; column++)
            {
                var value =
                    (gain * At(signal, column, position))
                    + (shift * Slope(signal, column, position))
                    + (turn * At(signal, column, position ^ 1));
                for (var ridge = 0; ridge < ridges.Length; ridge++)
                {
                    value += leaks[ridge] * ridges[ridge][column];
                }

                input[(column * task.Length) + position] = (float)value;
            }
        }

        return input;
    }

    /// <summary>
    /// Adds a change of gain, of the receiver's phase and of frequency from one increment to the next. The phase mixes in
    /// the dispersive line, whose ridge is wider than the peak.
    /// </summary>
    public void AddSharedJitter(Random random, float[] signal, bool isStrong, float[] input)
    {
        const double Share = 0.15;
        var gainJitter = DrawLevel(random, Share, isStrong);
        var phaseJitter = DrawLevel(random, Share, isStrong);
        var shiftJitter = DrawLevel(random, Share, isStrong);
        foreach (var increment in positions.Chunk(1 << task.Delays.Length))
        {
            var gain = random.Gaussian(gainJitter);
            var phase = random.Gaussian(phaseJitter);
            var shift = random.Gaussian(shiftJitter);
            foreach (var position in increment)
            {
                for (var column = 0; column < width; column++)
                {
                    var slope = Slope(signal, column, position);
                    var dispersive = phase == 0 ? 0 : Dispersive(signal, column, position);
                    input[(column * task.Length) + position] += (float)(
                        (gain * At(signal, column, position)) + (phase * dispersive) + (shift * slope)
                    );
                }
            }
        }
    }

    private double DrawLevel(Random random, double share, bool isStrong) =>
        !isSteady && random.Chance(isStrong ? 1.7 * share : share) ? random.LogUniform(0.002, 0.04) : 0;

    private float At(float[] signal, int column, int position) =>
        signal[(Math.Clamp(column, 0, width - 1) * task.Length) + position];

    private float Slope(float[] signal, int column, int position) =>
        At(signal, column + 1, position) - At(signal, column - 1, position);

    /// <summary>The Hilbert transform along the direct axis, whose kernel is 2/πk at odd k.</summary>
    private double Dispersive(float[] signal, int column, int position)
    {
        var sum = 0.0;
        for (var other = (column + 1) % 2; other < width; other += 2)
        {
            sum += signal[(other * task.Length) + position] * 2 / (Math.PI * (column - other));
        }

        return sum;
    }
}
