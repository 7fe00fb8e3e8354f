using FidNet;

if (args is not [var folder, var outfile])
{
    Console.Error.WriteLine("usage: FolderToSpectrum NUS_FOLDER OUT.ft2");
    return 2;
}

try
{
    using var experiment = Experiment.Open(folder);
    using var reconstructor = new NusReconstructor();
    var plan = reconstructor.Plan(experiment.Prepare(ModelTask.Nus), experiment.ReadSchedule());

    // With scratch space the FIDs stay on the disk, so a 3D need not fit in memory.
    using var scratch = new ScratchSpace(Path.GetTempPath());
    var spectrum = plan.Run(scratch).Finish();

    using var outputs = new OutputFiles(experiment.Files);
    outputs.Add(outfile, spectrum);
    outputs.Commit();

    foreach (var line in spectrum.Steps.Concat(spectrum.Warnings.Select(warning => $"warning: {warning}")))
    {
        Console.Error.WriteLine(line);
    }

    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
