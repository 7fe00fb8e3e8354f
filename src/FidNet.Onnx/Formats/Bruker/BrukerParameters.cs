using System.Globalization;

namespace FidNet;

/// <summary>The single-valued parameters of a JCAMP file such as <c>acqus</c>.</summary>
internal sealed class BrukerParameters
{
    private readonly Dictionary<string, string> values = [];

    public BrukerParameters(string path)
    {
        Path = path;
        foreach (var line in InputFile.ReadLines(path).Select(line => line.Trim()).Where(line => line.StartsWith("##$", StringComparison.Ordinal)))
        {
            if (line[3..].Split('=', 2) is [var name, var value])
            {
                values[name.Trim()] = value.Split("$$")[0].Trim().Trim('<', '>');
            }
        }
    }

    public string Path { get; }

    public string Text(string name) => SafeText.Clean(values.GetValueOrDefault(name, ""), 40);

    public double Number(string name, double min, double max, double? absent = null) => !values.TryGetValue(name, out var text)
        ? absent ?? throw new InputException($"{Path} has no {name}. Copy the experiment's folder from the spectrometer again.")
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max ? value : throw Bad(name, Invariant($"a number from {min} to {max}"));

    public int Whole(string name, int min, int max, int? absent = null) => Number(name, min, max, absent) is var value && double.IsInteger(value) ? (int)value : throw Bad(name, "a whole number");

    private InputException Bad(string name, string expected) => new($"{Path}: {name} is '{Text(name)}', and should be {expected}. Copy the experiment's folder from the spectrometer again.");
}
