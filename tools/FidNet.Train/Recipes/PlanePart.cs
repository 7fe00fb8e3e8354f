namespace FidNet.Train.Recipes;

/// <summary>
/// What differs between the parts of a <see cref="PlaneRecipe"/>. The first learns fast from cheap signals. The second
/// is gentle, and has more weak peaks beside tall ones.
/// </summary>
internal sealed record PlanePart(int Steps, double LearningRate)
{
    public static PlanePart Nus { get; } =
        new(Steps: 64_000, LearningRate: 3e-3)
        {
            PeaksPerPoint = 0.8,
            MostPeaks = 60,
            SteadyShare = 0.13,
            SteadyWeight = 4,
            Next = new(Steps: 32_000, LearningRate: 7e-4)
            {
                PeaksPerPoint = 0.8,
                MostPeaks = 60,
                SteadyShare = 0.2,
                SteadyWeight = 5,
                JitterFreeShare = 0.1,
            },
        };

    public static PlanePart Nus3D { get; } =
        new(Steps: 28_000, LearningRate: 3e-3)
        {
            PeaksPerPoint = 0.5,
            MostPeaks = 100,
            LargeShare = 0.25,
            LongestSide = 72,
            MostMeasured = 160,
            Next = new(Steps: 8_000, LearningRate: 1e-3)
            {
                PeaksPerPoint = 0.8,
                MostPeaks = 180,
                JitterFreeShare = 0.5,
                LargeShare = 0.5,
                LongestSide = 128,
                MostMeasured = 220,
            },
        };

    public PlanePart? Next { get; private init; }

    /// <summary>The most peaks within three line widths, for each measured point.</summary>
    public required double PeaksPerPoint { get; init; }

    /// <summary>The most peaks within three line widths, however many points are measured.</summary>
    public required int MostPeaks { get; init; }

    /// <summary>In 2D, the share of concentrated samples on a steady spectrometer.</summary>
    public double SteadyShare { get; private init; }

    /// <summary>Their errors are so small that, unweighted, they would not count.</summary>
    public double SteadyWeight { get; private init; }

    /// <summary>
    /// The share with the usual noise and no t1 noise. A network that always expects t1 noise takes weak peaks for it.
    /// </summary>
    public double JitterFreeShare { get; private init; }

    /// <summary>In 3D, the share of large planes. They are costly, but only they are as sparse as real ones.</summary>
    public double LargeShare { get; private init; }

    /// <summary>The most complex points along a large plane.</summary>
    public int LongestSide { get; private init; }

    /// <summary>The most measured points of a large plane.</summary>
    public int MostMeasured { get; private init; }
}
