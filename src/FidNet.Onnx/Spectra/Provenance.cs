namespace FidNet.Spectra;

/// <summary>What is known of a data set besides its axes and values. It passes to all that is made from it.</summary>
internal sealed record Provenance
{
    /// <summary>What messages call the data.</summary>
    public string Name { get; init; } = "The data";

    /// <summary>The NMRPipe header that they came with, so that words we do not know pass through.</summary>
    public float[]? Header { get; init; }

    /// <summary>The mode's name, if the file says that the indirect axes have no quadrature pairs.</summary>
    public string? UnsupportedMode { get; init; }

    /// <summary>The solvent, as the spectrometer recorded it.</summary>
    public string Solvent { get; init; } = "";

    public IReadOnlyList<string> Steps { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
