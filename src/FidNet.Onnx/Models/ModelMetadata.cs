using FidNet.Messages;
using FidNet.Models.Designs.Filters;
using FidNet.Models.Designs.FixedWindow;
using FidNet.Models.Designs.Fourier;
using FidNet.Models.Designs.FourierPlane;
using FidNet.Models.Designs.Lines;
using FidNet.Models.Designs.Plane;
using FidNet.Models.Designs.Posterior;
using FidNet.Spectra;

namespace FidNet.Models;

/// <summary>Turns a <see cref="ModelInfo"/> into ONNX metadata and back.</summary>
internal static class ModelMetadata
{
    public const int FormatVersion = 3;

    private static readonly Dictionary<string, Func<MetadataReader, GraphDesign>> Designs = new()
    {
        [FixedWindowDesign.Word] = FixedWindowDesign.Read,
        [PosteriorDesign.Word] = PosteriorDesign.Read,
        [FilterDesign.Word] = FilterDesign.Read,
        [FourierDesign.Word] = FourierDesign.Read,
        [PlaneDesign.Word] = PlaneDesign.Read,
        [FourierPlaneDesign.Word] = FourierPlaneDesign.Read,
        [LineDesign.Word] = LineDesign.Read,
    };

    public static Dictionary<string, string> Write(ModelInfo info)
    {
        var design = (GraphDesign)info.Design;
        var entries = new OrderedDictionary<string, string>
        {
            ["format"] = List(Math.Max(design.Format, info.Task.IsMethyl() ? 2 : 1)),
            ["name"] = info.Name,
            ["task"] = Words.Of(info.Task),
            ["origin"] = info.Origin,
            ["design"] = design.Name,
            ["width"] = List(info.WindowWidth),
            ["length"] = List(info.WindowLength),
            ["phased"] = List(info.NeedsPhase ? 1 : 0),
            ["batch"] = List(info.Batch),

            // The first release asks every design for these four.
            ["stages"] = "0",
            ["state"] = "0",
            ["oversampling"] = "2",
            ["margin"] = "0",

            ["schedule"] = List(info.Schedule.Select(point => (double)point)),
            ["points"] = Range(info.Points),
            ["sampling"] = Range(info.Sampling),
            ["seconds"] = Range(info.AcquisitionTime),
            ["coupling"] = Range(info.Coupling),
        };
        foreach (var (key, values) in design.Settings)
        {
            entries[key] = List(values);
        }

        return entries
            .Where(entry => entry.Value.Length > 0)
            .ToDictionary(entry => MetadataReader.Prefix + entry.Key, entry => entry.Value);
    }

    public static ModelInfo Read(IReadOnlyDictionary<string, string> entries, string source)
    {
        if (!entries.ContainsKey(MetadataReader.Prefix + "format"))
        {
            throw new InputException(
                $"{source} is an ONNX file without FID-Net metadata. Make one with `fidnet export`."
            );
        }

        var metadata = new MetadataReader(entries, source);
        if (metadata.Number("format", min: 1, int.MaxValue) > FormatVersion)
        {
            throw new InputException(
                $"{source} has model format {metadata.Text("format")}, "
                    + $"and this release reads formats up to {FormatVersion}. Update FID-Net."
            );
        }

        var task = Words.Parse<ModelTask>(metadata.Text("task")) ?? throw metadata.Bad("task");
        var readDesign = Designs.GetValueOrDefault(metadata.Text("design")) ?? throw metadata.Bad("design");
        var design = readDesign(metadata);
        var info = new ModelInfo(SafeText.Clean(metadata.Text("name")), task, SafeText.Clean(metadata.Text("origin")))
        {
            Design = design,
            WindowWidth = metadata.Whole("width", min: 1, max: design.Overlap > 0 ? 256 : 16),
            WindowLength = metadata.Whole("length", min: 0, 2 * Limits.Grid),
            NeedsPhase = metadata.Number("phased", min: 0, max: 1) > 0,
            Batch = metadata.Whole("batch", min: 1, max: 256),
            Schedule = [.. metadata.Numbers("schedule", min: 0, Limits.Grid).Select(point => (int)point)],
            Points = metadata.Range("points"),
            Sampling = metadata.Range("sampling"),
            AcquisitionTime = metadata.Range("seconds"),
            Coupling = metadata.Range("coupling"),
        };
        return design.Suits(info) && design.IsSparse == (task == ModelTask.Nus4D) ? info : throw metadata.Bad("design");
    }

    private static string List(params IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => Invariant($"{value}")));

    private static string Range(ValueRange? range) => range is { } given ? List(given.Min, given.Max) : "";
}
