using FidNet.Messages;
using FidNet.Models.Designs.Filters;
using FidNet.Models.Designs.FixedWindow;
using FidNet.Models.Designs.Fourier;
using FidNet.Models.Designs.FourierPlane;
using FidNet.Models.Designs.Lines;
using FidNet.Models.Designs.Plane;
using FidNet.Models.Designs.Posterior;
using FidNet.Models.Designs.WholePlanes;
using FidNet.Spectra;

namespace FidNet.Models;

/// <summary>Reads a <see cref="ModelInfo"/> from ONNX metadata.</summary>
internal static class ModelMetadata
{
    public const int FormatVersion = 4;

    private static readonly Dictionary<string, Func<MetadataReader, GraphDesign>> Designs = new()
    {
        [FixedWindowDesign.Word] = FixedWindowDesign.Read,
        [PosteriorDesign.Word] = PosteriorDesign.Read,
        [FilterDesign.Word] = FilterDesign.Read,
        [FourierDesign.Word] = FourierDesign.Read,
        [PlaneDesign.Word] = PlaneDesign.Read,
        [FourierPlaneDesign.Word] = FourierPlaneDesign.Read,
        [LineDesign.Word] = LineDesign.Read,
        [WholePlanesDesign.Word] = WholePlanesDesign.Read,
    };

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

        var task = Words.Parse<ModelTask>(metadata.Text("task"), Words.Of) ?? throw metadata.Bad("task");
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
        var isPaired = task != ModelTask.Aromatic || design is WholePlanesDesign;
        return isPaired && design.Suits(info) && task.TimeAxes() <= design.MostAxes
            ? info
            : throw metadata.Bad("design");
    }
}
