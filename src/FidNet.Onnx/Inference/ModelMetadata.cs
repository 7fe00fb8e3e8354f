using System.Globalization;

namespace FidNet;

/// <summary>Turns a <see cref="ModelInfo"/> into ONNX metadata and back.</summary>
internal static class ModelMetadata
{
    public const int FormatVersion = 1;
    private const string Prefix = "fidnet.";

    public static string Word<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static Dictionary<string, string> Write(ModelInfo info)
    {
        static string List(params IEnumerable<double> values) => string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        static string Range(ValueRange? range) => range is { } r ? List(r.Min, r.Max) : "";
        (string Key, string Value)[] entries =
        [
            ("format", List(FormatVersion)), ("name", info.Name), ("task", Word(info.Task)), ("origin", info.Origin),
            ("design", Word(info.Design)), ("width", List(info.WindowWidth)), ("length", List(info.WindowLength)),
            ("phased", List(info.NeedsPhase ? 1 : 0)), ("batch", List(info.Batch)), ("stages", List(info.Stages)),
            ("state", List(info.StateChannels)), ("oversampling", List(info.Oversampling)), ("margin", List(info.Margin)),
            ("filters", List(info.FilterCouplings)), ("schedule", List(info.Schedule.Select(point => (double)point))),
            ("points", Range(info.Points)), ("sampling", Range(info.Sampling)),
            ("seconds", Range(info.AcquisitionTime)), ("coupling", Range(info.Coupling)),
        ];
        return entries.Where(entry => entry.Value.Length > 0).ToDictionary(entry => Prefix + entry.Key, entry => entry.Value);
    }

    public static ModelInfo Read(IReadOnlyDictionary<string, string> metadata, string source)
    {
        if (!metadata.ContainsKey(Prefix + "format"))
        {
            throw new InputException($"{source} is an ONNX file without FID-Net metadata. Make one with `fidnet export`.");
        }

        string Text(string key) => metadata.GetValueOrDefault(Prefix + key, "");
        InputException Bad(string key) => new($"{source}: the model's {Prefix}{key} is '{SafeText.Clean(Text(key))}', which is not valid. Export it again.");
        double[] List(string key, double min, double max) =>
        [
            .. Text(key).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max ? value : throw Bad(key)),
        ];
        double One(string key, double min, double max) => List(key, min, max) is [var value] ? value : throw Bad(key);
        ValueRange? Range(string key) => List(key, 0, 1e9) switch { [] => null, [var min, var max] => new(min, max), _ => throw Bad(key) };
        T Choice<T>(string key)
            where T : struct, Enum => Enum.GetValues<T>().Where(value => Word(value) == Text(key)).ToArray() is [var found] ? found : throw Bad(key);

        if (One("format", 1, int.MaxValue) > FormatVersion)
        {
            throw new InputException($"{source} has model format {Text("format")}, and this release reads format {FormatVersion}. Update FID-Net.");
        }

        var info = new ModelInfo(SafeText.Clean(Text("name")), Choice<ModelTask>("task"), SafeText.Clean(Text("origin")))
        {
            Design = Choice<ModelDesign>("design"),
            WindowWidth = (int)One("width", 1, 16),
            WindowLength = (int)One("length", 0, 2 * Limits.Grid),
            NeedsPhase = One("phased", 0, 1) > 0,
            Batch = (int)One("batch", 1, 256),
            Stages = (int)One("stages", 0, 64),
            StateChannels = (int)One("state", 0, 512),
            Oversampling = One("oversampling", 1, 4),
            Margin = (int)One("margin", 0, 256),
            FilterCouplings = List("filters", 0, 1000),
            Schedule = [.. List("schedule", 0, Limits.Grid).Select(point => (int)point)],
            Points = Range("points"),
            Sampling = Range("sampling"),
            AcquisitionTime = Range("seconds"),
            Coupling = Range("coupling"),
        };
        var consistent = info.Design switch
        {
            ModelDesign.Window => info is { WindowLength: > 1, Task: not ModelTask.Nus3D },
            ModelDesign.Posterior => info is { Stages: > 0, StateChannels: > 0, Oversampling: >= 2, Task: ModelTask.Nus or ModelTask.Nus3D },
            ModelDesign.Filters => info is { FilterCouplings.Count: > 0 and <= 64, Oversampling: >= 2, Task: not (ModelTask.Nus or ModelTask.Nus3D) } && info.FilterCouplings.Count % 2 == 0,
            _ => info is { WindowWidth: 1, Task: ModelTask.Nus },
        };
        return consistent ? info : throw Bad("design");
    }
}
