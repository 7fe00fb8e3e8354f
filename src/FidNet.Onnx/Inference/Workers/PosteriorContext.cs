namespace FidNet;

/// <summary>The conventions that a posterior model's trainer and its runtime must share.</summary>
internal static class PosteriorContext
{
    /// <summary>Noise variance is kept above this share of the summed prior variance, so float32 can factor the system.</summary>
    public const float NoiseFloor = 2e-5f;

    public static int Length(int stages) => stages + 3;

    public static float ClampNoise(float noise) => Math.Clamp(noise, 1e-4f, 1f);

    /// <summary>The stage as one-hot, then the sampled share, the number of points and the window's noise.</summary>
    public static void Write(int stage, SamplingSchedule schedule, float noise, Span<float> destination)
    {
        destination.Clear();
        destination[stage] = 1;
        destination[^3] = (4 * (float)Math.Min(schedule.Density, 0.6)) - 1;

        // Training sees up to about 128 points, and more only make the problem easier.
        destination[^2] = MathF.Log(Math.Min(schedule.Distinct.Length, 128) / 32f);
        destination[^1] = (MathF.Log(noise) / 2) + 2;
    }
}
