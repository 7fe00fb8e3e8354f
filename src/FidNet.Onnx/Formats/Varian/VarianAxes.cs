using FidNet.Messages;
using FidNet.Spectra;

namespace FidNet.Formats.Varian;

/// <summary>The nuclei, sweep widths and shifts of a Varian experiment's axes.</summary>
internal sealed class VarianAxes(Procpar procpar)
{
    // A reference further than this share from its channel's frequency is left over from another magnet or nucleus.
    private const double FurthestReference = 2e-3;

    // Water's shift in ppm at 0 °C, and its change with each degree.
    private const double WaterAtZero = 5.012;
    private const double WaterPerDegree = -0.00955;

    // Amide nitrogens are recorded over about this many ppm.
    private static readonly ValueRange AmideWidth = new(12, 60);

    // Each channel's frequency and nucleus, with its letter in the parameter "axis".
    private static readonly Channel[] Channels =
    [
        new("sfrq", "tn", 'p'),
        new("dfrq", "dn", 'd'),
        new("dfrq2", "dn2", '2'),
        new("dfrq3", "dn3", '3'),
    ];

    /// <summary>An axis, and what had to be guessed of it.</summary>
    /// <param name="dimension">0 for the direct axis, 1 for that of ni, and 2 for that of ni2.</param>
    /// <param name="points">Its points.</param>
    /// <param name="position">Its place in the data.</param>
    public (NmrAxis Axis, string[] Doubts) Describe(int dimension, int points, int position)
    {
        var suffix = dimension == 0 ? "" : Invariant($"{dimension}");
        var sweepWidth = procpar.Number("sw" + suffix, min: 1e-3, max: 1e8);
        var named = dimension == 0 ? Channels[0] : NamedChannel(dimension, suffix);
        var channel = named ?? GuessChannel(sweepWidth);
        var observe = procpar.Number(channel.Frequency, min: 0.01, max: 1e4);
        var stored = StoredCarrier(suffix, sweepWidth, observe);
        var label = Label(channel);
        var axis = new NmrAxis(
            label,
            AxisDomain.Time,
            points,
            sweepWidth,
            observe,
            stored ?? CarrierFromWater(label, observe)
        )
        {
            Slot = NmrAxis.SlotAt(position),
        };

        string?[] doubts =
        [
            named is null
                ? Invariant(
                    $"{procpar.Path} does not say which nucleus sw{suffix} belongs to. "
                        + $"It was taken to be {label}, from its width and the pulse sequence's name."
                )
                : null,
            stored is null
                ? Invariant(
                    $"{procpar.Path} has no valid referencing for {label}. "
                        + $"Its carrier was put at {axis.Carrier:0.###} ppm, "
                        + $"as if the proton carrier were on water: set it with --carrier."
                )
                : null,
        ];
        return (
            axis with
            {
                StoredPhase = dimension == 0 ? DirectPhase() : null,
                SignOrigin = SignOrigin.Guessed,
            },
            [.. doubts.OfType<string>()]
        );
    }

    /// <summary>VnmrJ counts its first-order phase from the other edge. The overall sign is its own.</summary>
    private Phase? DirectPhase()
    {
        const double Furthest = 1e6;
        var left = procpar.Number("lp", -Furthest, Furthest, absent: 0);
        return procpar.Has("rp")
            ? new Phase(Math.IEEERemainder(procpar.Number("rp", -Furthest, Furthest) + left, 360), -left)
            : null;
    }

    /// <summary>The nucleus as NMRPipe's users write it: C13 becomes 13C.</summary>
    private string Label(Channel channel)
    {
        var name = SafeText.Clean(procpar.Text(channel.Nucleus), longest: 8);
        return string.Concat(name.Where(char.IsAsciiDigit).Concat(name.Where(letter => !char.IsAsciiDigit(letter))));
    }

    private Channel? NamedChannel(int dimension, string suffix)
    {
        var source = procpar.Text("refsource" + suffix);
        var letter = procpar.Text("axis").ElementAtOrDefault(dimension);
        return Array.Find(Channels, channel => channel.Frequency == source)
            ?? Array.Find(Channels, channel => channel.Letter == letter && procpar.Has(channel.Frequency));
    }

    private Channel GuessChannel(double sweepWidth)
    {
        var present = Channels
            .Where(channel => procpar.Number(channel.Frequency, min: 0, max: 1e4, absent: 0) > 1)
            .ToArray();
        var sequence = procpar.Text("seqfil");
        bool Named(char element) =>
            sequence.Replace("NOE", "", StringComparison.Ordinal).Contains(element, StringComparison.Ordinal);
        var nitrogen = Array.Find(present, channel =>
            Label(channel) == Nuclei.Nitrogen
            && AmideWidth.Contains(sweepWidth / procpar.Number(channel.Frequency, min: 0, max: 1e4))
        );
        if (nitrogen is not null && Named('N'))
        {
            return nitrogen;
        }

        var isHomonuclear = sweepWidth == procpar.Number("sw", min: 1e-3, max: 1e8);
        return isHomonuclear ? Channels[0] : present.ElementAtOrDefault(1) ?? Channels[0];
    }

    private double? StoredCarrier(string suffix, double sweepWidth, double observe)
    {
        const double Furthest = 1e12;
        var reference = procpar.Number("reffrq" + suffix, -Furthest, Furthest, absent: observe);
        var offset =
            (sweepWidth / 2)
            - procpar.Number("rfl" + suffix, -Furthest, Furthest, absent: 0)
            + procpar.Number("rfp" + suffix, -Furthest, Furthest, absent: 0);

        // An indirect axis that nobody referenced has no reffrq of its own, and an rfl from another experiment.
        var isSet = suffix.Length == 0 || procpar.Has("reffrq" + suffix);
        return
            isSet
            && Math.Abs((reference / observe) - 1) < FurthestReference
            && Math.Abs(offset / reference) < 1e6 * FurthestReference
            ? offset / reference
            : null;
    }

    /// <summary>
    /// By IUPAC's frequency ratios from the protons' carrier, which is on water unless it has been referenced.
    /// </summary>
    private double CarrierFromWater(string label, double observe)
    {
        var protons = procpar.Number("sfrq", min: 0.01, max: 1e4);
        var water = WaterAtZero + (WaterPerDegree * procpar.Number("temp", min: -200, max: 400, absent: 25));
        var protonCarrier = StoredCarrier("", procpar.Number("sw", min: 1e-3, max: 1e8), protons) ?? water;
        var zero = protons / (1 + (1e-6 * protonCarrier)) * Nuclei.Ratio(label);
        return Label(Channels[0]) == Nuclei.Proton && zero is { } frequency ? 1e6 * ((observe / frequency) - 1) : 0;
    }

    private sealed record Channel(string Frequency, string Nucleus, char Letter);
}
