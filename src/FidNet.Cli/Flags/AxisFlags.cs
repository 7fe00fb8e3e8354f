using System.Globalization;

namespace FidNet.Cli.Flags;

/// <summary>The flags that correct what an input says of its axes.</summary>
/// <param name="verb">The command.</param>
/// <param name="hasOwnAlt">Whether it declares --alt itself.</param>
internal sealed class AxisFlags(Verb verb, bool hasOwnAlt = false)
{
    private readonly Func<bool?> alternate = hasOwnAlt
        ? () => null
        : verb.Switch(
            "alt",
            "The indirect FIDs need FT -alt, as States-TPPI data do: without it they are shifted by half their width."
        );
    private readonly Func<bool?> negate = verb.Switch(
        "neg",
        "The indirect FIDs need FT -neg: without it they are mirrored."
    );
    private readonly Func<string?> alternateAxis = verb.Optional<string>(
        "--alt-axis",
        "As --alt, for one axis: its label, or F1 to F3."
    );
    private readonly Func<string?> negateAxis = verb.Optional<string>("--neg-axis", "As --neg, for one axis.");
    private readonly Func<bool?> magnitude = verb.Switch(
        "magnitude",
        "Take the magnitude, which needs no phase. By default, as the file says."
    );
    private readonly Func<string?> carriers = verb.Optional<string>(
        "--carrier",
        "Set carriers in ppm, as 15N=118.5 or direct=4.77,F1=118.5."
    );

    public AxisOverride[] Overrides()
    {
        AxisOverride?[] given =
        [
            alternate() is null && negate() is null
                ? null
                : new AxisOverride() { Alternate = alternate(), Negate = negate() },
            alternateAxis() is { } shifted ? new AxisOverride(shifted) { Alternate = true } : null,
            negateAxis() is { } mirrored ? new AxisOverride(mirrored) { Negate = true } : null,
            magnitude() is null ? null : new AxisOverride("direct") { Magnitude = magnitude() },
            magnitude() is null ? null : new AxisOverride("indirect") { Magnitude = magnitude() },
        ];
        return [.. given.OfType<AxisOverride>(), .. carriers()?.Split(',').Select(Carrier) ?? []];
    }

    private static AxisOverride Carrier(string setting) =>
        setting.Split('=') is [var axis, var text]
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var ppm)
            ? new AxisOverride(axis) { Carrier = ppm }
            : throw new InputException(
                $"--carrier: '{setting}' is not AXIS=PPM. Write it as 15N=118.5, with commas between axes."
            );
}
