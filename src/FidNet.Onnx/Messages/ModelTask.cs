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

    /// <summary>Removal of a methyl's 13C–13C splitting from an indirect axis, with sharpening.</summary>
    Methyl13C,

    /// <summary>Sharpening of a methyl's 1H line.</summary>
    Methyl1H,

    /// <summary>NUS reconstruction along three indirect axes.</summary>
    Nus4D,

    /// <summary>Reconstruction along one indirect axis, and removal of its Cα–Cβ splitting, in one solve.</summary>
    Hnca2D,

    /// <summary>The same along two indirect axes, of which one is split.</summary>
    Hnca3D,

    /// <summary>Decoupling and sharpening of an aromatic 1H–13C spectrum, from two planes.</summary>
    Aromatic,
}
