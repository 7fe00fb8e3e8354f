namespace FidNet.Formats;

/// <summary>An experiment as the spectrometer leaves it.</summary>
internal interface IRawFolder : ISpectrumReader
{
    /// <summary>The maker's name, in lower case.</summary>
    string Format { get; }

    /// <summary>How the indirect axes were sampled in quadrature.</summary>
    string Mode { get; }

    /// <summary>Complex points of the NUS grid, or null if sampling was uniform.</summary>
    int[]? Grid { get; }

    /// <summary>Where a NUS experiment keeps its schedule.</summary>
    string SchedulePath { get; }

    /// <summary>The digital filter's delay in points, which the FIDs still have.</summary>
    double FilterDelay { get; }

    string Solvent { get; }
}
