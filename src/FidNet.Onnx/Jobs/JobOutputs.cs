using FidNet.Formats;
using FidNet.Messages;
using FidNet.Models;

namespace FidNet;

/// <summary>A file that a host makes of a result, such as a plot.</summary>
/// <param name="Path">Its name.</param>
/// <param name="Write">Writes it, while the result's values can still be read.</param>
public sealed record HostOutput(string Path, Action<JobResult, Stream> Write);

/// <summary>The files that a <see cref="Job"/> writes. Whatever is null is left out.</summary>
public sealed record JobOutputs
{
    /// <summary>A model's FIDs, as NMRPipe data.</summary>
    public string? Fids { get; init; }

    /// <summary>The finished spectrum: for Sparky if the name ends in <c>.ucsf</c>.</summary>
    public string? Spectrum { get; init; }

    /// <summary>The spectrum's 95% error bounds.</summary>
    public string? Errors { get; init; }

    /// <summary>The confidence map.</summary>
    public string? Confidence { get; init; }

    /// <summary>A <see cref="PeakList"/>: <c>.csv</c>, Sparky's <c>.list</c> or NMRPipe's <c>.tab</c>.</summary>
    public string? Peaks { get; init; }

    /// <summary>A series' delays, one to a line.</summary>
    public string? Delays { get; init; }

    /// <summary>The <see cref="RunReport"/>.</summary>
    public string? Report { get; init; }

    /// <summary>
    /// The N of a <c>pdata/N</c> in the input's Bruker folder, where the finished spectrum goes for TopSpin. One that
    /// this library did not write is refused, and files that have changed since are set aside.
    /// </summary>
    public int? Procno { get; init; }

    /// <inheritdoc cref="OutputFiles.SealedFolder"/>
    public string? SealedFolder { get; init; }

    /// <summary>The host's own files.</summary>
    public IReadOnlyList<HostOutput> Others { get; init; } = [];

    /// <summary>
    /// Whether those that are not named go beside the first, if the run has them: the confidence map, a series' delays,
    /// and the spectrum of a raw NUS experiment.
    /// </summary>
    public bool AddsUsualFiles { get; init; }

    /// <summary>Whether error bounds and delays that the run cannot give are left out, and are no fault.</summary>
    public bool SkipsMissing { get; init; }

    /// <summary>The output that others go beside.</summary>
    internal string? Main => Fids ?? Spectrum ?? Peaks ?? Others.Select(other => other.Path).FirstOrDefault();

    internal bool NeedsSpectrum => (Spectrum ?? Errors) is not null || Procno is not null;

    internal IEnumerable<string> All =>
        new[] { Report, Fids, Confidence, Spectrum, Errors, Peaks, Delays }
            .OfType<string>()
            .Concat(Others.Select(other => other.Path));

    /// <summary>With the usual files named, once it has been seen that the run can give them all.</summary>
    internal JobOutputs For(Experiment experiment, RunPlan? plan)
    {
        if (SkipsMissing)
        {
            var possible = this with
            {
                Errors = plan?.HasErrorBounds == true ? Errors : null,
                Delays = experiment.SeriesValues.Count > 0 ? Delays : null,
                SkipsMissing = false,
            };
            return possible.For(experiment, plan);
        }

        if (Fault(experiment, plan) is { } fault)
        {
            throw InputException.Of(fault);
        }

        string? Usual(bool exists, Func<string, string> name) =>
            AddsUsualFiles && exists && (Fids ?? Spectrum) is { } first ? OutputFiles.Beside(first, name) : null;
        var isReconstruction = plan?.Model.Task.IsReconstruction() == true;
        var task = plan?.Model.Task.Decoupling() ?? (isReconstruction ? ModelTask.Nus : plan?.Model.Task ?? default);
        return this with
        {
            Spectrum = Spectrum
                ?? Usual((isReconstruction || experiment.IsNus) && experiment.IsRaw, name => SpectrumName(name, plan!)),
            Confidence = Confidence
                ?? Usual(plan is { HasSpread: true, Model.Task: not ModelTask.Nus4D }, _ =>
                    Invariant($"{Words.Of(task)}_std{FileFormats.Ending(writer: null, plan!.Layout.Axes.Length)}")
                ),
            Delays = Delays ?? Usual(experiment.SeriesValues.Count > 0, name => name + ".delays"),
        };
    }

    private static string SpectrumName(string fids, RunPlan plan)
    {
        var extension = FileFormats.Ending(writer: null, plan.ShiftAxes);
        var isTaken = fids.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
        return Path.GetFileNameWithoutExtension(fids) + (isTaken ? "_spectrum" : "") + extension;
    }

    private Sentence? Fault(Experiment experiment, RunPlan? plan) =>
        this switch
        {
            { Delays: not null } when experiment.SeriesValues.Count == 0 => Sentence.Of(
                $"The input lists no delays. Leave out {Setting.Delays}."
            ),
            _ when plan is null && (Fids ?? Errors ?? Confidence) is not null => Sentence.Of(
                $"With no model, or a methyl or aromatic one, a run writes a spectrum alone. Name only {Setting.Spectrum}."
            ),
            { Errors: not null } when !plan!.HasErrorBounds => Sentence.Of(
                $"{Setting.Errors} needs a model that bounds its error, and data that are not magnitudes. "
                    + $"Leave out {Setting.Model}, or {Setting.Errors}."
            ),
            { Confidence: not null } when !plan!.HasSpread => Sentence.Of(
                $"{Setting.Confidence} needs error bounds, or more than one estimate of each FID. "
                    + $"Use a stride below 4, a model with a window, and data that are not magnitudes."
            ),
            { Fids: { } fids } when FileFormats.ForOutput(fids) is { Writer.HoldsFids: false } format => Sentence.Of(
                $"{fids} would hold FIDs, and {format.Phrase} holds only a finished spectrum. "
                    + $"Name it with {Setting.Spectrum}, or use {Setting.Task.To("process")} afterwards."
            ),
            { Fids: { } fids } when plan!.Layout.Axes.Length < 3 && PlanePattern.Matches(fids) => Sentence.Of(
                $"{fids} names planes, and the result is not 3D or 4D. Name one file."
            ),
            _ => null,
        };
}
