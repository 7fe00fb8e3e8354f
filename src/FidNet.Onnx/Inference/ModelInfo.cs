namespace FidNet;

/// <summary>What a model does.</summary>
public enum ModelTask
{
    /// <summary>NUS reconstruction along one indirect axis.</summary>
    Nus,

    /// <summary>Removal of the Cα–Cβ splitting from an indirect axis.</summary>
    Hnca,

    /// <summary>Removal of the CO–Cα splitting from the direct axis.</summary>
    Con,

    /// <summary>Removal of a side-chain splitting from the direct axis.</summary>
    CtCp,

    /// <summary>Removal of the antiphase CO and in-phase Cβ splittings from a Cα-detected axis.</summary>
    Ca,

    /// <summary>NUS reconstruction along two indirect axes.</summary>
    Nus3D,
}

/// <summary>How the runtime feeds a graph. docs/model-format.md gives each design's inputs and outputs.</summary>
internal enum ModelDesign
{
    /// <summary>A window of fixed length in, the same out.</summary>
    Window,

    /// <summary>One stage that proposes a Gaussian prior, which the runtime solves against the data.</summary>
    Posterior,

    /// <summary>Spectra of the FID under several coupling filters in, the singlet spectrum out.</summary>
    Filters,

    /// <summary>A FID of any length with its mask and Fourier matrix in, the FID out.</summary>
    Fourier,
}

/// <summary>A closed interval.</summary>
/// <param name="Min">The lowest value.</param>
/// <param name="Max">The highest value.</param>
public readonly record struct ValueRange(double Min, double Max)
{
    /// <summary>Whether the value lies in the interval.</summary>
    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>The interval in words.</summary>
    public override string ToString() => Invariant($"{Min:0.###} to {Max:0.###}");
}

/// <summary>What a model file says about itself.</summary>
public sealed record ModelInfo
{
    internal ModelInfo(string name, ModelTask task, string origin) => (Name, Task, Origin) = (name, task, origin);

    /// <summary>A short name.</summary>
    public string Name { get; internal init; }

    /// <summary>What it does.</summary>
    public ModelTask Task { get; }

    /// <summary>Whose weights these are.</summary>
    public string Origin { get; internal init; }

    /// <summary>Neighbouring FIDs in a window.</summary>
    public int WindowWidth { get; internal init; } = 4;

    /// <summary>Interleaved values in a window's FID, or 0 if any length serves.</summary>
    public int WindowLength { get; internal init; }

    /// <summary>Complex points per axis that it was trained for, if stated.</summary>
    public ValueRange? Points { get; internal init; }

    /// <summary>Sampled share of the grid that it was trained for, if stated.</summary>
    public ValueRange? Sampling { get; internal init; }

    /// <summary>Acquisition time in seconds that it was trained for, if stated.</summary>
    public ValueRange? AcquisitionTime { get; internal init; }

    /// <summary>The main coupling in Hz that it was trained for, if stated.</summary>
    public ValueRange? Coupling { get; internal init; }

    internal ModelDesign Design { get; init; }

    /// <summary>Whether FIDs must be phased before the model sees them.</summary>
    internal bool NeedsPhase { get; init; }

    /// <summary>Windows per run that suit a CPU.</summary>
    internal int Batch { get; init; } = 4;

    internal int Stages { get; init; }

    internal int StateChannels { get; init; }

    /// <summary>Spectrum points per complex point, at least.</summary>
    internal double Oversampling { get; init; } = 2;

    /// <summary>Points wrapped round each end of a spectrum, since graphs cannot pad circularly.</summary>
    internal int Margin { get; init; }

    /// <summary>The antiphase and in-phase coupling of each filter in turn, in Hz; 0 for none.</summary>
    internal IReadOnlyList<double> FilterCouplings { get; init; } = [];

    /// <summary>The only schedule that the model takes, or empty.</summary>
    internal IReadOnlyList<int> Schedule { get; init; } = [];
}
