using System.Numerics.Tensors;
using FidNet.Messages;
using FidNet.Models;

namespace FidNet.Decoupling.Aromatic;

/// <summary>The two planes of an aromatic experiment, once they have been seen to be what the network takes.</summary>
internal sealed class AromaticInput
{
    public const int ProtonSize = 512;
    public const int CarbonSize = 400;
    public const int Planes = 2;

    // Under this many complex points, nothing would be left once the ends are cut off.
    private const int FewestPoints = 16;

    private static readonly ValueRange TrainedProtons = new(128, 256);
    private static readonly ValueRange TrainedCarbons = new(96, 200);

    public AromaticInput(NmrData data)
    {
        var isSpectrum = data.Shape[0] is { IsDirect: true, Domain: AxisDomain.Frequency, IsComplex: false };
        if (!isSpectrum || data.Shape is not [{ Points: ProtonSize }, { IsFid: true }, { Extent: Planes }])
        {
            var found = data.Shape.Select(axis =>
                Invariant($"{axis.Extent} {(axis.IsFid ? "FID " : "")}values of {axis.Label}")
            );
            throw InputException.Of(
                $"{data.Name} holds {string.Join(" by ", found)}. The aromatic network takes a real 1H spectrum of "
                    + $"{ProtonSize} points, by 13C FIDs, by {Planes} planes. Transform and phase 1H alone, and cut or zero-fill it to that size."
            );
        }

        Data = data.InMemory();
        Data.RequireFinite();
        ProtonPoints = Measured(Proton, Proton.History.ValidPoints, ProtonSize / 2);
        var carbons = Measured(Carbon, Carbon.Points, CarbonSize / 2);
        CarbonPoints = Carbon.History.TimePoints is >= FewestPoints and var stated
            ? (int)Math.Min(stated, carbons)
            : carbons;
        Scale = Math.Abs(TensorPrimitives.MaxMagnitude(Plane(0)));
        if (Scale == 0)
        {
            throw InputException.Of($"The first plane of {data.Name} is all zeros. Check its conversion.");
        }
    }

    public NmrData Data { get; }

    public NmrAxis Proton => Data.Shape[0];

    public NmrAxis Carbon => Data.Shape[1];

    /// <summary>The complex points that were measured, of which a region of the spectrum has its share.</summary>
    public int ProtonPoints { get; }

    public int CarbonPoints { get; }

    /// <summary>The first plane's largest value.</summary>
    public float Scale { get; }

    /// <summary>[13C value, 1H point], zero-filled.</summary>
    public float[] Plane(int index)
    {
        var plane = new float[CarbonSize * ProtonSize];
        var length = Carbon.Extent * ProtonSize;
        Data.CopyTo(index * length, plane.AsSpan(0, length));
        return plane;
    }

    /// <summary>The task of a window that has some of the 1H points of both planes.</summary>
    public WindowTask TaskFor(int protonSize, CancellationToken cancellation) =>
        new(
            SamplingSchedule.Full([CarbonPoints]).OnGrid([CarbonSize / 2]),
            Delays: [0],
            Seconds: CarbonSize / 2 / Carbon.SweepWidth,
            cancellation
        )
        {
            Width = Planes * protonSize,
            DirectFid = (ProtonPoints, 1 / Proton.SweepWidth),
        };

    public IEnumerable<Notice> Doubts()
    {
        foreach (
            var (axis, points, trained) in new[]
            {
                (Proton, ProtonPoints, TrainedProtons),
                (Carbon, CarbonPoints, TrainedCarbons),
            }
        )
        {
            if (!trained.Contains(points))
            {
                yield return NoticeKind.OutsideTraining.On(
                    axis.Name,
                    $"{axis.Label} has {points} complex points, and the aromatic network was trained for {trained}."
                );
            }
        }

        if (Carbon.History is { Alternates: true } or { NegatesImaginary: true })
        {
            yield return NoticeKind.ModeDoubted.On(
                Carbon.Name,
                $"The header asks for FT -alt or -neg on {Carbon.Label}, and the aromatic network takes the FIDs as they "
                    + $"are. If its shifts come out wrong, change the signs before this step."
            );
        }

        foreach (var warning in Carbon.WindowWarnings())
        {
            yield return warning;
        }
    }

    private int Measured(NmrAxis axis, double points, int most) =>
        points >= FewestPoints && points <= most
            ? (int)points
            : throw InputException.Of(
                $"{Data.Name} says that {axis.Label} has {points} complex time points, and the aromatic network takes "
                    + $"{FewestPoints} to {most}. Check the header, or cut the FIDs to that length."
            );
}
