using System.Globalization;
using System.Text.RegularExpressions;

namespace FidNet.Formats.NmrPipe;

/// <summary>A name such as <c>test%03d.ft1</c>, which stands for a 3D data set's planes.</summary>
internal static partial class PlanePattern
{
    public static bool Matches(string path) => Number().IsMatch(path) && !File.Exists(path);

    public static string Remove(string path) => Number().Replace(path, "");

    /// <summary>The file of a plane that is counted from 0. Files count from 1.</summary>
    public static string PathOf(string pattern, int plane) =>
        Number()
            .Replace(pattern, match => (plane + 1).ToString("D" + match.Groups[1].Value, CultureInfo.InvariantCulture));

    [GeneratedRegex("%(?:0([1-9]))?d")]
    private static partial Regex Number();
}
