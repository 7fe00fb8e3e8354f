using FidNet.Spectra;

namespace FidNet.Formats.Bruker;

/// <summary>One axis's acquisition parameters, with its processing parameters if it has been processed.</summary>
internal sealed class BrukerAxis
{
    // The values of PH_mod that ask for the magnitude and the power.
    private const int MagnitudeMode = 2;
    private const int PowerMode = 3;

    // FnMODE for one FID to an increment (QF).
    private const int QuadratureOff = 1;

    // A reference further than this share from BF1 belongs to another nucleus, left from an earlier experiment.
    private const double FurthestReference = 2e-3;

    private readonly BrukerParameters? processing;

    /// <param name="folder">The experiment.</param>
    /// <param name="dimension">1 for the direct axis, which acqus describes; 2 for acqu2s; 3 for acqu3s.</param>
    public BrukerAxis(string folder, int dimension)
    {
        var infix = dimension == 1 ? "" : Invariant($"{dimension}");
        Acquisition = new BrukerParameters(Path.Combine(folder, $"acqu{infix}s"));
        var processed = Path.Combine(folder, "pdata", "1", $"proc{infix}s");
        processing = File.Exists(processed) ? new BrukerParameters(processed) : null;
        Files = [Acquisition.Path, processed];
    }

    public BrukerParameters Acquisition { get; }

    public string[] Files { get; }

    /// <summary>Values along the axis, or rows.</summary>
    public int Size => Acquisition.Whole("TD", min: 1, Limits.AxisValues);

    /// <summary>FnMODE. Where it is undefined, MC2 holds it, less one.</summary>
    public int Mode =>
        Acquisition.Code("FnMODE", absent: 0) is > 0 and var mode
            ? mode
            : (processing?.Code("MC2", absent: -1) ?? -1) + 1;

    /// <summary>What the processing parameters say that is obeyed.</summary>
    public IEnumerable<string> Steps
    {
        get
        {
            if (Reference != Basic)
            {
                yield return Invariant(
                    $"{Label}: referenced by SF, {1e6 * (Basic - Reference) / Reference:+0.###;-0.###} ppm from BF1"
                );
            }

            if (IsReversed)
            {
                yield return $"{Label}: REVERSE is set";
            }

            if (WantsMagnitude)
            {
                yield return $"{Label}: PH_mod asks for no phase, so the magnitude is taken";
            }
        }
    }

    public IEnumerable<string> Warnings =>
        StoredReference is { } stored && Reference != stored
            ?
            [
                Invariant(
                    $"{processing!.Path} has an SF of {stored} MHz, which is not that of {Label}. "
                        + $"Shifts are referenced to BF1: set them with --carrier."
                ),
            ]
            : [];

    private string Label => Acquisition.Text("NUC1");

    private double Basic => Acquisition.Number("BF1", min: 0.01, max: 1e4);

    private double? StoredReference => processing?.Number("SF", min: 0, max: 1e4, absent: Basic);

    private double Reference =>
        StoredReference is { } stored && Math.Abs((stored / Basic) - 1) < FurthestReference ? stored : Basic;

    private bool IsReversed => processing?.Text("REVERSE") is "yes" or "1";

    private bool WantsMagnitude => processing?.Code("PH_mod", absent: 0) is MagnitudeMode or PowerMode;

    /// <summary>
    /// TopSpin's phases have the other sign. They mean nothing until someone has phased the spectrum.
    /// </summary>
    private Phase? StoredPhase
    {
        get
        {
            const double Furthest = 1e6;
            var p0 = -processing?.Number("PHC0", -Furthest, Furthest, absent: 0) ?? 0;
            var p1 = -processing?.Number("PHC1", -Furthest, Furthest, absent: 0) ?? 0;
            return p0 != 0 || p1 != 0 || processing?.Code("PH_mod", absent: 0) == 1
                ? new Phase(Math.IEEERemainder(p0, 360), p1)
                : null;
        }
    }

    public NmrAxis Describe(int points, int position)
    {
        var observe = Acquisition.Number("SFO1", min: 0.01, max: 1e4);
        var carrier = (Acquisition.Number("O1", min: -1e8, max: 1e8) + (1e6 * (Basic - Reference))) / Reference;

        // An indirect SW_h can be left over from an earlier setting, and SW is the one that TopSpin keeps up.
        const double Rounding = 1e-3;
        var hertz = Acquisition.Number("SW_h", min: 0, max: 1e8, absent: 0);
        var fromPpm = Acquisition.Number("SW", min: 0, max: 1e6, absent: 0) * observe;
        var sweepWidth =
            fromPpm > 0 && Math.Abs(fromPpm - hertz) > Rounding * hertz
                ? fromPpm
                : Acquisition.Number("SW_h", min: 1e-3, max: 1e8);
        var axis = new NmrAxis(Label, AxisDomain.Time, points, sweepWidth, observe, carrier)
        {
            Slot = NmrAxis.SlotAt(position),
            StoredPhase = StoredPhase,
            IsMagnitude = WantsMagnitude,
        };
        // A magnitude-mode experiment selects the echo, which turns the other way in t1.
        var isEcho = position > 0 && Mode == QuadratureOff;
        return axis with { History = axis.History.WithSigns(negated: IsReversed != isEcho) };
    }
}
