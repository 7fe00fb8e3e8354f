namespace FidNet;

/// <summary>A choice that a message can advise. Each host has its own name for it: see <see cref="Wording"/>.</summary>
public enum Setting
{
    /// <summary>Takes a warning, by its code, as known.</summary>
    Accept,

    /// <summary>Makes any warning a fault.</summary>
    Strict,

    /// <summary>What is done to the input: <c>process</c> or <c>nus</c>.</summary>
    Task,

    /// <summary>The file that lists a NUS experiment's increments.</summary>
    Schedule,

    /// <summary>The NUS grid.</summary>
    Grid,

    /// <summary>What a schedule counts from.</summary>
    Offset,

    /// <summary>The order of a 3D schedule's columns.</summary>
    SwapColumns,

    /// <summary>The order of a 3D NUS point's rows.</summary>
    SwapRows,

    /// <summary>The number of experiments that were recorded in turn.</summary>
    Interleaved,

    /// <summary>How an indirect axis was sampled.</summary>
    Mode,

    /// <summary>An axis's nucleus.</summary>
    Nucleus,

    /// <summary>An axis's carrier: a shift in ppm, or <c>water</c>.</summary>
    Carrier,

    /// <summary><c>FT -alt</c>.</summary>
    Alternate,

    /// <summary><c>FT -neg</c>.</summary>
    Negate,

    /// <summary>A magnitude spectrum.</summary>
    Magnitude,

    /// <summary>
    /// The phases of the axes that a task works on. A value is p0, or p0 and p1 with a space between.
    /// </summary>
    Phase,

    /// <summary>The phase of a raw direct axis, with a value of the same form.</summary>
    DirectPhase,

    /// <summary>The shifts of the direct axis to keep.</summary>
    Region,

    /// <summary>The solvent filter.</summary>
    Solvent,

    /// <summary>The baseline correction.</summary>
    Baseline,

    /// <summary>An axis to leave as FIDs.</summary>
    Keep,

    /// <summary>The zero fill.</summary>
    ZeroFills,

    /// <summary>The window's power.</summary>
    WindowPower,

    /// <summary>True heights for weak peaks.</summary>
    Quantitative,

    /// <summary>The factors that lengthen the indirect axes.</summary>
    Extend,

    /// <summary>The window's stride.</summary>
    Stride,

    /// <summary>The model.</summary>
    Model,

    /// <summary>Where the model runs.</summary>
    Device,

    /// <summary>One share of a run.</summary>
    Shard,

    /// <summary>Going on with a stopped run.</summary>
    Resume,

    /// <summary>The output of FIDs.</summary>
    Fids,

    /// <summary>The output of a finished spectrum.</summary>
    Spectrum,

    /// <summary>The output of error bounds.</summary>
    Errors,

    /// <summary>The output of a confidence map.</summary>
    Confidence,

    /// <summary>The output of a series' delays.</summary>
    Delays,

    /// <summary>The output for TopSpin.</summary>
    Procno,

    /// <summary>The output of a peak list.</summary>
    Peaks,

    /// <summary>A list of positions to measure at.</summary>
    At,
}

/// <summary>A setting, as a message advises it.</summary>
/// <param name="Setting">Which.</param>
/// <param name="Value">
/// What to set it to, if that is known: a word, numbers with commas between, or <c>true</c> or <c>false</c>.
/// </param>
/// <param name="Axis">The axis to set it for, as <see cref="AxisOverride.Axis"/> takes it.</param>
public sealed record Remedy(Setting Setting, string? Value = null, string? Axis = null);
