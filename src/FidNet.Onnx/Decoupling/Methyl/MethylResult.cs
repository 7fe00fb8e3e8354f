namespace FidNet;

/// <summary>A methyl spectrum before and after, each with 13C as its first axis.</summary>
public sealed class MethylResult
{
    internal MethylResult(NmrData before, NmrData spectrum)
    {
        Before = before;
        Spectrum = spectrum;
    }

    /// <summary>The same steps with neither network.</summary>
    public NmrData Before { get; }

    /// <summary>Decoupled and sharpened. Its steps and warnings say what was done.</summary>
    public NmrData Spectrum { get; }
}
