using FidNet.Cli.Plots;
using FidNet.Lab.Inspection;

namespace FidNet.Cli.Batches;

/// <summary>Gives one experiment what it needs, unless its results are up to date.</summary>
/// <param name="verb">The command.</param>
/// <param name="settings">A job with the choices that every experiment shares.</param>
/// <param name="reconstructor">Is loaded when it is first needed.</param>
internal sealed class ExperimentRun(Verb verb, Job settings, Lazy<NusReconstructor> reconstructor)
{
    private const string Report = "report.json";

    private static readonly string[] Extensions = [".ft1", ".ft2", ".ft3", ".ft4", ".ucsf"];

    public required bool IsForSparky { get; init; }

    /// <summary>The flags that change a result.</summary>
    public required string Flags { get; init; }

    public Row Run(string input, Row row, string folder, bool isUnpacked)
    {
        using var experiment = Experiment.Open(input, settings.Experiment);
        if (isUnpacked && settings.Outputs.Procno is not null)
        {
            throw new InputException($"{row.Source} is in a zip, so --procno has nowhere to write. Unpack it first.");
        }

        var facts = ExperimentFacts.Of(experiment);
        row = row with { Title = facts.Title, PulseProgram = facts.PulseProgram };
        var recipe = ExperimentFacts.Fingerprint(
            [Flags, facts.Title],
            experiment.Files.Concat(settings.Protected).Append(settings.At ?? "")
        );
        var earlier = Row.In(folder);
        if (earlier?.Recipe == recipe && earlier.HasFilesIn(folder) && HasProcessedData(experiment, folder))
        {
            verb.Terminal.Note("Up to date");
            verb.Terminal.Tell(earlier.Warnings.Select(doubt => $"warning: {doubt.Message} [{doubt.Code}]"));
            ResultsFolder.ClearTemporaries(folder);
            return earlier with { WasUpToDate = true };
        }

        // From here until all is written, the folder is ours and holds no result.
        ResultsFolder.ClearTemporaries(Directory.CreateDirectory(folder).FullName);
        EditedList.SetAside(earlier?.PeakList, folder, settings.At, verb.Terminal);
        (row with { Reason = "Its last run did not finish." }).Save(folder);
        try
        {
            var job = JobFor(experiment, facts, input, folder);
            var result = TerminalHost.Finish(verb, job);
            row = Described(row, result, experiment) with
            {
                Recipe = recipe,
                PeakList = EditedList.Of(job.Outputs.Peaks),
            };
        }
        catch when (earlier is null)
        {
            Directory.Delete(folder, recursive: true);
            throw;
        }

        // An earlier run's error bounds, or its spectrum in another format, would pass for this one's.
        foreach (var file in AllFiles(row.Name).Except(row.Files.Keys))
        {
            File.Delete(Path.Combine(folder, file));
        }

        row.Save(folder);
        return row;
    }

    private static string Errors(string name) => name + "_errors";

    private static string Delays(string name) => name + ".delays";

    private static string[] AllFiles(string name) =>
        [Delays(name), .. Extensions.SelectMany(extension => (string[])[name + extension, Errors(name) + extension])];

    private Row Described(Row row, JobResult result, Experiment experiment)
    {
        Doubt[] warnings =
        [
            .. from notice in result.Data.Notices
            where notice.Severity == Severity.Warning
            select new Doubt(notice.Code, notice.Describe(verb.Terminal.Wording)),
        ];
        var extended = result.Plan is not null && settings.Processing.Extend.Count > 0 ? ", extended" : "";
        return row with
        {
            Status = warnings.Length > 0 ? Status.Doubtful : Status.Done,
            Sampling = ExperimentFacts.Sampling(result.Data, experiment) + extended,
            Quality = result.Fids?.Quality is { } quality
                ? $"{quality.ErrorToNoise:0.00}, {100 * quality.ErrorToSignal:0}%"
                : "",
            Warnings = warnings,
            Files = result
                .Written.Where(File.Exists)
                .Select(file => new FileInfo(file))
                .ToDictionary(file => file.Name, file => file.Length),
        };
    }

    private Job JobFor(Experiment experiment, ExperimentFacts facts, string input, string folder)
    {
        var name = Path.GetFileName(folder);
        string Beside(string file) => Path.Combine(folder, file);

        // A series of 1Ds has nothing to extend or to pick, and Sparky cannot show it.
        var hasIndirect = facts.FrequencyAxes > 1;
        var reconstructs = experiment.IsNus || (hasIndirect && settings.Processing.Extend.Count > 0);
        var extension = IsForSparky && hasIndirect ? ".ucsf" : $".ft{facts.FrequencyAxes}";
        return settings with
        {
            Task = reconstructs ? JobTask.Reconstruct(reconstructor.Value) : JobTask.Process,
            Inputs = [input],
            At = hasIndirect || settings.Outputs.Peaks is null ? settings.At : null,
            Processing = reconstructs ? settings.Processing : settings.Processing with { Extend = [] },
            Outputs = settings.Outputs with
            {
                Spectrum = Beside(name + extension),

                // A 4D's would double its gigabytes, and --peaks gives each peak's bound.
                Errors = facts.FrequencyAxes < 4 ? Beside(Errors(name) + extension) : null,
                Peaks = hasIndirect && settings.Outputs.Peaks is { } list ? Beside(list) : null,
                Delays = Beside(Delays(name)),
                Report = Beside(Report),
                Others = Figure.Output(Beside(name + ".png"), result =>
                    reconstructs
                        ? BeforeAndAfter.Of(result, verb.Terminal)
                        : Contours.Of(result.Data, name, verb.Terminal, peaks: result.Peaks)
                ),
                AddsUsualFiles = false,
                SkipsMissing = true,
            },
        };
    }

    /// <summary>Another run may have written that folder since, so its report must be this result's.</summary>
    private bool HasProcessedData(Experiment experiment, string folder) =>
        settings.Outputs.Procno is not { } procno
        || ExperimentFacts.HasProcessed(experiment, procno, File.ReadAllText(Path.Combine(folder, Report)));
}
