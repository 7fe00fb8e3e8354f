using System.Numerics;

namespace FidNet.Lab.Synthetic;

/// <summary>What the peaks of one window share along one time axis.</summary>
internal sealed class AxisStyle(Random shared, int size, double delay, double phaseError, double? splitSeconds)
{
    // Decay is R2 times the acquisition time: near 0 for constant time, and large for long grids. For multiplets,
    // 0 stands for the papers' recipe, where each peak has its own R2.
    private readonly double decay = shared.NextDouble() switch
    {
        var share when splitSeconds is { } seconds => seconds * (share < 0.6 ? shared.LogUniform(3, 60) : 0),
        < 0.12 => shared.Uniform(0, 0.2),
        < 0.92 => shared.LogUniform(0.25, 4.5),
        _ => shared.LogUniform(3, Math.Clamp(size / 20.0, 4, 16)),
    };

    private readonly double gaussian = shared.Chance(0.25) ? shared.Uniform(0, 1.5) : 0;
    private readonly double doublet = splitSeconds is null && shared.Chance(0.15) ? shared.LogUniform(0.3, 3) : 0;
    private readonly double centre = shared.Uniform(-0.25, 0.25);
    private readonly double band = shared.Chance(0.5) ? 1 : shared.Uniform(0.15, 0.7);
    private readonly double phase = shared.Gaussian(phaseError);
    private readonly double tilt = shared.Gaussian(2 * phaseError);
    private readonly double scatter = shared.Chance(0.06) ? shared.LogUniform(8, 120) : shared.Uniform(0, 3);

    /// <summary>Whether each peak has a phase of its own, as in magnitude mode.</summary>
    public bool HasNoPhase { get; init; }

    public Complex[] Fid(Random random)
    {
        var frequency = centre + (band * random.Uniform(-0.5, 0.5));
        var rate = new Complex(
            -(decay == 0 && splitSeconds is { } seconds ? seconds * random.Uniform(3, 65) : decay * random.Factor(0.35))
                / size,
            2 * Math.PI * frequency
        );
        var degrees = phase + (tilt * frequency) + random.Gaussian(HasNoPhase ? 360 : scatter);
        var value = Complex.Exp((rate * delay) + new Complex(0, double.DegreesToRadians(degrees)));
        var step = Complex.Exp(rate);
        var splitting = random.Chance(0.85) ? doublet * random.Factor(0.08) : 0;
        var fid = new Complex[size];
        for (var n = 0; n < size; n++, value *= step)
        {
            var t = (n + delay) / size;
            fid[n] =
                value
                * (gaussian > 0 ? Math.Exp(-gaussian * t * t) : 1)
                * (splitting > 0 ? double.CosPi(splitting * t) : 1);
        }

        return fid;
    }
}
