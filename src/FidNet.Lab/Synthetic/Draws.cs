using MathNet.Numerics.Distributions;

namespace FidNet.Lab.Synthetic;

/// <summary>The distributions that the simulators draw from.</summary>
internal static class Draws
{
    /// <summary>
    /// A generator for one use of a seed. Neighbouring seeds give System.Random correlated streams, so they are mixed
    /// first.
    /// </summary>
    public static Random Stream(int seed, int use = 0)
    {
        var mixed = (((ulong)(uint)seed << 32) | (uint)use) + 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new Random((int)(mixed >> 33));
    }

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Uniform(this Random random, double min, double max) =>
        min + ((max - min) * random.NextDouble());

    public static double Uniform(this Random random, ValueRange range) => random.Uniform(range.Min, range.Max);

    public static double LogUniform(this Random random, double min, double max) =>
        Math.Exp(random.Uniform(Math.Log(min), Math.Log(max)));

    public static double Gaussian(this Random random, double deviation = 1) => Normal.Sample(random, 0, deviation);

    /// <summary>A log-normal factor with a median of 1.</summary>
    public static double Factor(this Random random, double spread) => Math.Exp(random.Gaussian(spread));
}
