using FidNet.Processing;

namespace FidNet;

/// <summary>
/// Turns FIDs into a spectrum as an NMRPipe script would, and works out any phase that it is not given.
/// </summary>
public sealed record Finisher
{
    private const int MostZeroFills = 4;
    private const int HighestPower = 100;

    /// <summary>The window on each axis. By default <c>SP -off 0.42 -end 0.98 -pow 2</c>.</summary>
    public SineBell Window { get; init; } = SineBell.Usual;

    /// <summary>The first point's weight (<c>SP -c</c>), if not the one that the phase implies.</summary>
    public double? FirstPoint { get; init; }

    /// <summary>Times to double an axis before rounding up to a power of two; 0 leaves its size alone.</summary>
    public int ZeroFills { get; init; } = 1;

    /// <summary>What is known of the direct axis's phase.</summary>
    public PhaseHint DirectPhase { get; init; }

    /// <summary>
    /// The same for the indirect axes that are transformed, F1 first; or for the direct axis, if it is the only one.
    /// </summary>
    public IReadOnlyList<PhaseHint> Phases { get; init; } = [];

    /// <summary>
    /// The ppm of the direct axis to keep. By default all; for a raw 15N spectrum in water, above 5.5.
    /// </summary>
    public ValueRange? Region { get; init; }

    /// <summary>
    /// Whether to filter out a solvent line at the carrier. By default, for a raw folder of a sample in water.
    /// </summary>
    public bool? Solvent { get; init; }

    /// <summary>An axis to leave as FIDs: <c>direct</c>, <c>indirect</c>, or its label.</summary>
    public string? Keep { get; init; }

    /// <summary>Whether to swap a plane's axes at the end (<c>TP</c>).</summary>
    public bool Transpose { get; init; }

    internal bool HasDirectChoices => DirectPhase != default || Region is not null || Solvent is not null;

    /// <summary>
    /// Transforms every FID axis that is not kept. The result's steps and warnings say what was done.
    /// </summary>
    /// <exception cref="InputException">A choice does not fit the data, or they are not finite.</exception>
    public NmrData Finish(NmrData data)
    {
        Check(data);
        data = data.InMemory();
        data.RequireFinite(data.Values.Span);

        int[] indirect = [.. data.IndirectFids.Where(axis => !Keeps(data.Shape[axis]))];
        if (data.Direct is { IsFid: true } direct && !Keeps(direct))
        {
            data = DirectAxis.Finish(data, indirect.Length == 0 ? WithPhasesForDirect() : this);
        }
        else if (Region is { } region)
        {
            data = DirectAxis.Extract(data, region);
        }

        if (indirect.Length > 0)
        {
            data = IndirectAxes.Finish(data, indirect, this);
        }

        data.RequireFinite(data.Values.Span);
        return Transpose ? AxisMap.Transpose(data) : data;
    }

    /// <summary>The points of an axis's spectrum.</summary>
    internal int Size(NmrAxis axis) =>
        ZeroFills == 0 ? axis.Points : AxisProcessing.AutoSize(axis.Points) << (ZeroFills - 1);

    /// <summary>Transforms one axis with a known phase.</summary>
    internal NmrData Transform(NmrData data, int index, Phase phase)
    {
        var axis = data.Shape[index];
        var processing = new AxisProcessing(phase, Size(axis)) { Window = Window, FirstPoint = FirstPoint };
        return AxisMap.Transform(data, index, processing).WithStep($"{axis.Label}: {processing.Script(axis)}");
    }

    private bool Keeps(NmrAxis axis) => Keep is not null && axis.IsNamed(Keep);

    private Finisher WithPhasesForDirect()
    {
        var given = Phases.ElementAtOrDefault(0);
        return this with
        {
            DirectPhase = new PhaseHint(
                given.P0 ?? DirectPhase.P0,
                given.P1 ?? DirectPhase.P1,
                given.Alternate ?? DirectPhase.Alternate
            ),
        };
    }

    private void Check(NmrData data)
    {
        if (ZeroFills is < 0 or > MostZeroFills || Window.Power is not (>= 0 and <= HighestPower))
        {
            throw InputException.Of($"--zf must be from 0 to {MostZeroFills}, and --pow from 0 to {HighestPower}.");
        }

        if (Keep is not null && !data.Shape.Any(Keeps))
        {
            throw new InputException($"{data.Name} has no axis named {Keep}. `fidnet info` lists its axes.");
        }

        var fids = data.Shape.Where(axis => axis.IsFid && !Keeps(axis)).ToArray();
        var phased = fids is [{ IsDirect: true }] ? 1 : fids.Count(axis => !axis.IsDirect);
        if (Phases.Skip(phased).Any(hint => hint.P0 is not null || hint.P1 is not null))
        {
            throw InputException.Of(
                $"{data.Name} has {fids.Length} axis(es) to transform, and these flags ask for more. "
                    + $"Give the direct axis's phases as --direct-p0 and --direct-p1, and only if it is a FID."
            );
        }
    }
}
