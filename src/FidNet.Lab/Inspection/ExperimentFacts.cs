using System.Security.Cryptography;
using System.Text;
using FidNet.Files;
using FidNet.Formats.Bruker;
using FidNet.Formats.Varian;
using FidNet.Jobs;
using FidNet.Messages;

namespace FidNet.Lab.Inspection;

/// <summary>What a list of experiments says of each.</summary>
/// <param name="Title">Its user's words, on one line.</param>
/// <param name="PulseProgram">As recorded.</param>
/// <param name="FrequencyAxes">The axes that have shifts once it is finished.</param>
public sealed record ExperimentFacts(string Title, string PulseProgram, int FrequencyAxes)
{
    /// <summary>Whether a folder is a Bruker or Varian experiment, sound or not.</summary>
    public static bool IsExperiment(string folder) =>
        BrukerFolder.Holds(folder)
        || VarianFolder.Holds(folder)
        || ((string[])["ser", "fid"]).Any(name => File.Exists(Path.Combine(folder, name)));

    public static ExperimentFacts Of(Experiment experiment) =>
        new(
            SafeText.Clean(string.Join(" / ", experiment.Description.Title)),
            experiment.Description.Origin.Program.Name,
            1 + experiment.Description.Sampled.Length
        );

    /// <summary>
    /// A checksum of this release, some words, and some files' contents. Copying a data set changes its files' times,
    /// and running it again may not.
    /// </summary>
    public static string Fingerprint(IEnumerable<string> words, IEnumerable<string> files)
    {
        var contents = Checksums.OfFiles(files).Select(file => $"{Path.GetFileName(file.Name)} {file.Checksum.Value}");
        var text = string.Join('\n', [RunReport.Release, .. words, .. contents]);
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    /// <inheritdoc cref="ProcessedOutput.Holds"/>
    public static bool HasProcessed(Experiment experiment, int procno, string report) =>
        ProcessedOutput.Holds(experiment.Description, procno, report);

    /// <summary>Its axes, and how they were sampled, as in "1H × 15N, NUS 25% (32 of 128)".</summary>
    public static string Sampling(NmrData spectrum, Experiment experiment)
    {
        var axes = spectrum.Shape.Select(axis => axis.IsSeries ? Invariant($"{axis.Points} planes") : axis.Label);
        var schedule = experiment.IsNus ? experiment.ReadSchedule().OfPlane(0) : null;
        var points = schedule is null
            ? "uniform"
            : Invariant($"NUS {100 * schedule.Density:0.#}% ({schedule.Distinct.Length} of {schedule.GridCells})");
        return $"{string.Join(" × ", axes)}, {points}";
    }
}
