using System.Globalization;
using FidNet.Messages;

namespace FidNet.Models;

/// <summary>A model's metadata, each entry checked as it is read.</summary>
internal sealed class MetadataReader(IReadOnlyDictionary<string, string> entries, string source)
{
    public const string Prefix = "fidnet.";

    public string Text(string key) => entries.GetValueOrDefault(Prefix + key, "");

    public double[] Numbers(string key, double min, double max)
    {
        double Parse(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= min
            && value <= max
                ? value
                : throw Bad(key);
        return [.. Text(key).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
    }

    public double Number(string key, double min, double max) =>
        Numbers(key, min, max) is [var value] ? value : throw Bad(key);

    public int Whole(string key, int min, int max) => (int)Number(key, min, max);

    public ValueRange? Range(string key) =>
        Numbers(key, min: 0, max: 1e9) switch
        {
            [] => null,
            [var min, var max] => new(min, max),
            _ => throw Bad(key),
        };

    public InputException Bad(string key) =>
        new(
            $"{source}: the model's {Prefix}{key} is '{SafeText.Clean(Text(key))}', which is not valid. "
                + $"Export it again."
        );
}
