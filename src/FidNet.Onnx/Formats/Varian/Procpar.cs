using System.Globalization;
using System.Text.RegularExpressions;
using FidNet.Files;
using FidNet.Messages;

namespace FidNet.Formats.Varian;

/// <summary>
/// Varian's parameters. Each has a line that describes it, a count and its values, and a list of allowed values.
/// </summary>
internal sealed partial class Procpar
{
    private const string Remedy = "Copy the experiment's folder from the spectrometer again.";

    // The describing line is a name and ten numbers, of which the ninth says whether the parameter is in use.
    private const int DescriptionFields = 11;
    private const int ActiveField = 9;

    private readonly Dictionary<string, string[]> values = [];

    public Procpar(string path)
    {
        Path = path;
        var lines = InputFile.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line)).Select(Tokens).ToArray();
        for (var i = 0; i + 1 < lines.Length; i++)
        {
            if (
                lines[i] is { Length: DescriptionFields } fields
                && !fields[0].StartsWith('"')
                && !char.IsAsciiDigit(fields[0][0])
                && fields[ActiveField] != "0"
            )
            {
                values[fields[0]] = ValuesAt(lines, i + 1, fields[0]);
            }
        }
    }

    public string Path { get; }

    /// <summary>Whether a parameter is there and in use.</summary>
    public bool Has(string name) => values.ContainsKey(name);

    /// <summary>How many values a parameter has: more than one if it is arrayed.</summary>
    public int Count(string name) => values.GetValueOrDefault(name, []).Length;

    public string Text(string name) => SafeText.Clean(values.GetValueOrDefault(name, []).FirstOrDefault(""));

    /// <summary>A parameter's values, or none if any is not a number.</summary>
    public double[] Numbers(string name)
    {
        double?[] parsed = [.. values.GetValueOrDefault(name, []).Select(Parse)];
        return parsed.Contains(null) ? [] : [.. parsed.Select(value => value!.Value)];
    }

    public double Number(string name, double min, double max, double? absent = null)
    {
        if (!Has(name))
        {
            return absent ?? throw new InputException($"{Path} has no {name}. {Remedy}");
        }

        return Parse(Text(name)) is { } value && value >= min && value <= max
            ? value
            : throw InputException.Of(
                $"{Path}: {name} is '{SafeText.Clean(Text(name), longest: 40)}', "
                    + $"and should be a number from {min} to {max}. {Remedy}"
            );
    }

    public int Whole(string name, int min, int max, int? absent = null)
    {
        var value = Number(name, min, max, absent);
        return double.IsInteger(value)
            ? (int)value
            : throw InputException.Of($"{Path}: {name} is {value}, and should be a whole number. {Remedy}");
    }

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static string[] Tokens(string line) => [.. Token().Matches(line).Select(match => match.Value)];

    [GeneratedRegex(
        """
            "(?:[^"\\]|\\.)*"|\S+
            """,
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Token();

    /// <summary>Numbers share the count's line, and each string after the first has its own.</summary>
    private string[] ValuesAt(string[][] lines, int first, string name)
    {
        if (
            !int.TryParse(lines[first].FirstOrDefault(), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        )
        {
            throw new InputException(
                $"{Path} is damaged: {SafeText.Clean(name, longest: 40)} has no count of its values. {Remedy}"
            );
        }

        var later = lines.Skip(first + 1).TakeWhile(line => line is [['"', ..]]).Select(line => line[0]);
        return [.. lines[first].Skip(1).Concat(later).Take(count).Select(value => value.Trim('"'))];
    }
}
