namespace FidNet;

/// <summary>An aromatic spectrum before and after, each of 512 points of 1H by 400 of 13C.</summary>
public sealed class AromaticResult
{
    internal AromaticResult(NmrData before, NmrData spectrum, NmrData deviations)
    {
        Before = before;
        Spectrum = spectrum;
        Deviations = deviations;
    }

    /// <summary>The first plane under the same windows, with no network.</summary>
    public NmrData Before { get; }

    /// <summary>Decoupled and sharpened. Its steps and warnings say what was done.</summary>
    public NmrData Spectrum { get; }

    /// <summary>The standard deviation that the network estimates for each point of that.</summary>
    public NmrData Deviations { get; }
}
