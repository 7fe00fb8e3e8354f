using System.Globalization;
using FidNet;

if (args is not [var infile, var nuslist, var grid, var outfile])
{
    Console.Error.WriteLine("usage: Reconstruct IN.ft1 NUSLIST GRID OUT.ft1");
    return 2;
}

try
{
    // Load once, and reuse from any number of threads.
    using var reconstructor = new NusReconstructor();
    var schedule = SamplingSchedule.Read(nuslist, int.Parse(grid, CultureInfo.InvariantCulture));
    var result = reconstructor.Reconstruct(NmrPipe.Read(infile), schedule);
    NmrPipe.Write(outfile, result.Data);

    Console.WriteLine($"Ran on {reconstructor.Device.Device}. Process with {result.Phases[0]}.");
    foreach (var warning in result.Warnings)
    {
        Console.Error.WriteLine($"warning: {warning}");
    }

    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
