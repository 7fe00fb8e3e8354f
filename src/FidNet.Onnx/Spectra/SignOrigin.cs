namespace FidNet.Spectra;

/// <summary>What chose a spectrum's overall sign.</summary>
internal enum SignOrigin
{
    /// <summary>The user, or whoever processed the axis before.</summary>
    Given,

    /// <summary>Stored phases whose sign convention is known.</summary>
    Stored,

    Guessed,
}
