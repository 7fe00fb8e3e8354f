namespace FidNet.Tests;

/// <summary>Runs the tool on the inputs that once gave a wrong result.</summary>
internal static class Fault
{
    public static (NmrData Spectrum, string Told) Process(string inputAndFlags) =>
        Run($"process --outfile @out.ft --infile ~faults/{inputAndFlags}");

    public static (NmrData Spectrum, string Told) Reconstruct(string inputAndFlags) =>
        Run($"reconstruct --outfile @out.fid --spectrum @out.ft --no-plot --infile ~faults/{inputAndFlags}");

    private static (NmrData Spectrum, string Told) Run(string command)
    {
        using var folder = new Folder();
        var told = folder.Run(command).Error;
        return (folder.Read("out.ft"), told);
    }
}
